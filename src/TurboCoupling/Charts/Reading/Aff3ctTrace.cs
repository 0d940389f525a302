using System.Text.RegularExpressions;

namespace TurboCoupling;

/// <summary>
/// Reads the tables that the AFF3CT simulator prints, with or without the header of its reference files.
/// </summary>
internal sealed partial class Aff3ctTrace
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

    private readonly List<Sheet.Row> _rows = [];
    private string[] _headings;
    private string _section = "", _title = "", _channel = "";
    private int _run, _table;

    private Aff3ctTrace(string[] headings) => _headings = headings;

    /// <summary>
    /// The trace under our field names, with each row's <c>title</c> and <c>channel</c>, and the first title if any;
    /// null if the text is not a trace.
    /// </summary>
    public static (Sheet Sheet, string? Title)? TryRead(string text)
    {
        string[] lines = [.. ColourCodes().Replace(text, "").Split('\n').Select(line => line.Trim())];
        if (lines.Select(Cells).FirstOrDefault(AreHeadings) is not { } headings)
        {
            return null;
        }

        var trace = new Aff3ctTrace(headings);
        foreach (var (index, line) in lines.Index())
        {
            trace.Read(line, index + 1);
        }

        string? title = trace._rows.FirstOrDefault()?.Text("title");
        return (new Sheet(trace._rows), title is "" ? null : title);
    }

    [GeneratedRegex(@"\e\[[0-9;]*m")]
    private static partial Regex ColourCodes();

    // The list of parameters has sections such as "# * Channel ----", with lines such as "#    ** Type = AWGN".
    [GeneratedRegex(@"^#\s*\*\s+(\w+)")]
    private static partial Regex Section();

    [GeneratedRegex(@"^#\s*\*\*\s+Type\s*=\s*(\w+)")]
    private static partial Regex TypeParameter();

    [GeneratedRegex(@"^command=.*--chn-type\W+(\w+)")]
    private static partial Regex ChannelOption();

    private static bool AreHeadings(string[] cells) => cells.Contains("FRA") && cells.Contains("BER");

    private static string[] Cells(string line) =>
        line.TrimStart('#').Split('|', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries);

    private void Read(string line, int number)
    {
        if (AreHeadings(Cells(line)))
        {
            // With --sim-stats one run repeats its headings for every point.
            _headings = Cells(line);
            _table++;
        }
        else if (line.StartsWith("title=", StringComparison.Ordinal))
        {
            EndRun();
            _title = line["title=".Length..];
        }
        else if (ChannelOption().Match(line) is { Success: true } option)
        {
            EndRun();
            _channel = option.Groups[1].Value;
        }
        else if (Section().Match(line) is { Success: true } section)
        {
            EndRun();
            _section = section.Groups[1].Value;
        }
        else if (TypeParameter().Match(line) is { Success: true } type
            && (_section == "Channel" || type.Groups[1].Value is "BSC" or "RAYLEIGH"))
        {
            _channel = type.Groups[1].Value;
        }
        else if (line.StartsWith("# End of the simulation", StringComparison.Ordinal))
        {
            EndRun();
        }
        else if (line is [not '#', ..] && line.Contains("||", StringComparison.Ordinal))
        {
            AddRow(Cells(line), number);
        }
    }

    private void EndRun()
    {
        if (_rows.Count > 0 && _rows[^1].Run == _run)
        {
            (_run, _section, _title, _channel) = (_run + 1, "", "", "");
        }
    }

    private void AddRow(string[] cells, int number)
    {
        // AFF3CT calls both an erasure and a crossover probability "EP".
        bool bsc = _channel.EndsWith("BSC", StringComparison.Ordinal);
        string[] fields = Array.ConvertAll(_headings, heading =>
            heading == "EP" && bsc ? "crossover" : FieldOfHeading.GetValueOrDefault(heading, heading));
        var row = new Sheet.Row($"line {number}", [.. fields.Zip(cells), ("title", _title), ("channel", _channel)])
        {
            Run = _run,
            Table = _table,
        };

        // A captured terminal holds a point's interim lines too; its last one counts.
        if (_rows is [.., var last]
            && (last.Run, last.Table, last.Text(fields[0])) == (_run, _table, row.Text(fields[0]))
            && !(last.NumberOrNaN("frames") > row.NumberOrNaN("frames")))
        {
            _rows.RemoveAt(_rows.Count - 1);
        }

        _rows.Add(row);
    }
}
