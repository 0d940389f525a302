namespace TurboCoupling.Cli;

/// <summary>Reads the table that the AFF3CT simulator prints, with or without the header of its reference files.</summary>
internal static class Aff3ctTrace
{
    private static readonly Dictionary<string, string> FieldOfHeading = new()
    {
        ["Eb/N0"] = "ebN0Db",
        ["EP"] = "epsilon",
        ["FRA"] = "frames",
        ["FE"] = "frameErrors",
        ["BER"] = "ber",
        ["FER"] = "fer",
    };

    /// <summary>The trace under our field names and its title, if any; null if the text is not a trace.</summary>
    public static (Sheet Sheet, string? Title)? TryRead(string text)
    {
        string[] lines = [.. text.Split('\n').Select(line => line.Trim())];
        if (lines.Select(Cells).FirstOrDefault(cells => cells.Contains("FRA") && cells.Contains("BER")) is not { } headings)
        {
            return null;
        }

        // AFF3CT calls both an erasure and a crossover probability "EP"; its parameter list tells which.
        bool crossover = lines.Any(line => line.Contains("Type", StringComparison.Ordinal) && line.EndsWith("= BSC", StringComparison.Ordinal));
        string[] fields = Array.ConvertAll(headings, h => h == "EP" && crossover ? "crossover" : FieldOfHeading.GetValueOrDefault(h, h));
        IEnumerable<Sheet.Row> rows = lines.Index()
            .Where(line => line.Item is [not '#', ..] && line.Item.Contains("||", StringComparison.Ordinal))
            .Select(line => new Sheet.Row($"line {line.Index + 1}", fields.Zip(Cells(line.Item))));

        // A captured terminal holds a point's interim lines too; its last one counts.
        var sheet = new Sheet([.. rows.GroupBy(row => row.Text(fields[0]), (_, same) => same.Last())]);
        return (sheet, lines.FirstOrDefault(line => line.StartsWith("title=", StringComparison.Ordinal))?["title=".Length..]);
    }

    private static string[] Cells(string line) =>
        line.TrimStart('#').Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
