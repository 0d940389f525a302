using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>The erasure probability of each block after some iterations.</summary>
internal sealed record WaveSnapshot(long Iteration, double[] Erasures);

/// <summary>Shows the decoding wave: a row for each block to programs, and a strip for each iteration to people.</summary>
internal sealed class WaveReport(string title, IReadOnlyList<WaveSnapshot> snapshots)
{
    private const int StripWidth = 50;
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
            return new Report<WaveSnapshot>(settings, summary, snapshots) { Title = title, Notes = Notes }.ToText(format);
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

    public Chart ToChart()
    {
        const string YLabel = "erasure probability";
        if (snapshots[0].Erasures.Length == 1)
        {
            ChartPoint[] points = [.. snapshots.Select(snapshot => new ChartPoint(snapshot.Iteration, snapshot.Erasures[0]))];
            return new Chart(title, "iteration", YLabel, [new Curve("the one block", points)]);
        }

        var curves = snapshots.Select(snapshot =>
            new Curve($"iteration {snapshot.Iteration}", [.. snapshot.Erasures.Select((erasure, block) => new ChartPoint(block, erasure))])
            {
                Markers = false,
            });
        return new Chart(title, "block", YLabel, [.. curves]);
    }

    // A character shows the worst of the blocks that it stands for.
    private string Strip(WaveSnapshot snapshot)
    {
        double epsilon = snapshots[0].Erasures[0];
        var cells = snapshot.Erasures.Chunk((snapshot.Erasures.Length + StripWidth - 1) / StripWidth).Select(blocks => blocks.Max());
        return string.Concat(cells.Select(worst => worst < Decoded ? '·' : Bars[(int)Math.Round(worst / epsilon * (Bars.Length - 1))]));
    }
}
