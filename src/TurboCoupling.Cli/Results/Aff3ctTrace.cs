using System.Text.RegularExpressions;

namespace TurboCoupling.Cli;

/// <summary>
/// Reads the table that the AFF3CT simulator prints, with or without the header of its reference files.
/// </summary>
internal static partial class Aff3ctTrace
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
        string[] lines = [.. ColourCodes().Replace(text, "").Split('\n').Select(line => line.Trim())];
        string[]? headings = lines.Select(Cells).FirstOrDefault(row => row.Contains("FRA") && row.Contains("BER"));
        if (headings is null)
        {
            return null;
        }

        // AFF3CT calls both an erasure and a crossover probability "EP"; its parameter list tells which.
        bool bsc = lines.Any(line =>
            line.Contains("Type", StringComparison.Ordinal) && line.EndsWith("= BSC", StringComparison.Ordinal));
        string[] fields = Array.ConvertAll(headings, heading =>
            heading == "EP" && bsc ? "crossover" : FieldOfHeading.GetValueOrDefault(heading, heading));
        IEnumerable<Sheet.Row> rows = lines.Index()
            .Where(line => line.Item is [not '#', ..] && line.Item.Contains("||", StringComparison.Ordinal))
            .Select(line => new Sheet.Row($"line {line.Index + 1}", fields.Zip(Cells(line.Item))));

        // A captured terminal holds a point's interim lines too; its last one counts.
        var sheet = new Sheet([.. rows.GroupBy(row => row.Text(fields[0]), (_, same) => same.Last())]);
        string? titleLine = lines.FirstOrDefault(line => line.StartsWith("title=", StringComparison.Ordinal));
        return (sheet, titleLine?["title=".Length..]);
    }

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex ColourCodes();

    private static string[] Cells(string line) =>
        line.TrimStart('#').Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);
}
