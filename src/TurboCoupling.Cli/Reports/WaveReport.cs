using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>Shows the decoding wave: a row for each block to programs, a strip for each iteration to people.</summary>
internal sealed class WaveReport(string title, IReadOnlyList<WaveSnapshot> snapshots)
{
    private const int StripWidth = 50;

    // A block counts as decoded below this erasure probability. It is a choice that only affects the table.
    private const double Decoded = 1e-9;
    private const string Bars = "▁▂▃▄▅▆▇█";

    public string ToText(JsonObject settings, ReportFormat format)
    {
        if (format == ReportFormat.Table)
        {
            Column<WaveSnapshot>[] summary =
            [
                new("iteration", snapshot => snapshot.Iteration, "iteration"),
                new("decoded", snapshot => snapshot.Erasures.Count(erasure => erasure < Decoded), "decoded"),
                new("mean", snapshot => snapshot.Erasures.Average(), "mean", "F5"),
                new("wave", Strip, "erasure probability along the chain"),
            ];
            const string Notes = "█ is ε and · a decoded block. --format csv lists every block.";
            var table = new Report<WaveSnapshot>(settings, summary, snapshots) { Title = title, Notes = Notes };
            return table.ToText(format);
        }

        Column<(WaveSnapshot Snapshot, int Block)>[] columns =
        [
            new("iteration", row => row.Snapshot.Iteration),
            new("block", row => row.Block),
            new("erasure", row => row.Snapshot.Erasures[row.Block]),
        ];
        var rows = snapshots.SelectMany(snapshot => snapshot.Erasures.Select((_, block) => (snapshot, block)));
        return new Report<(WaveSnapshot, int)>(settings, columns, [.. rows]).ToText(format);
    }

    // A character shows the worst of the blocks that it stands for.
    private string Strip(WaveSnapshot snapshot)
    {
        double epsilon = snapshots[0].Erasures[0];
        char Bar(double erasure) =>
            erasure < Decoded ? '·' : Bars[(int)Math.Round(erasure / epsilon * (Bars.Length - 1))];
        int blocksPerBar = (snapshot.Erasures.Count + StripWidth - 1) / StripWidth;
        return string.Concat(snapshot.Erasures.Chunk(blocksPerBar).Select(blocks => Bar(blocks.Max())));
    }
}
