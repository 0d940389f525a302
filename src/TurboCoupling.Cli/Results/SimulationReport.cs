using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>The fields and the table of simulation results.</summary>
internal static class SimulationReport
{
    public static Report<ErrorCounts> Of(SimulationRun run)
    {
        var axis = ChannelAxis.Of(run.Channel);
        double rate = run.Rate;
        var settings = (JsonObject)run.Settings.DeepClone();
        settings[axis.Field] = new JsonArray([.. run.Counts.Select(point => (JsonNode)point.Parameter)]);
        List<Column<ErrorCounts>> columns =
        [
            new(axis.Field, point => point.Parameter, axis.Heading, $"F{Decimals(run.Counts)}"),
            new("rate", _ => rate),
            new("frames", point => point.Frames, "frames"),
            new("bits", point => point.Bits),
            new("bitErrors", point => point.BitErrors),
            new("blockErrors", point => point.BlockErrors),
            new("frameErrors", point => point.FrameErrors, "failed"),
            .. RateColumns("ber", "BER", point => point.Ber),
            .. RateColumns("fer", "FER", point => point.Fer),
            new("seconds", point => point.Seconds),
            new("infoBitsPerSecond", point => point.Seconds > 0 ? point.Bits / point.Seconds : 0, "Mbit/s", "0,,.0"),
            new("blocks", point => point.Blocks),
            .. RateColumns("bler", heading: null, point => point.Bler),
            new("squaredBitErrors", point => point.SquaredBitErrors),
            new("squaredBlockErrors", point => point.SquaredBlockErrors),
        ];
        if (run.Channel == ChannelKind.Awgn)
        {
            double EsN0Db(ErrorCounts point) => AwgnChannel.FromEbN0(point.Parameter, rate).EsN0Db;
            columns.Insert(1, new("esN0Db", point => EsN0Db(point), "Es/N0", "F2"));
        }

        string notes = "low, high: the 95% interval of the rate to their left.";
        if (run.Channel != ChannelKind.Bec)
        {
            static double PerBlock(ErrorCounts point) => point.Iterations / Math.Max(1.0, point.Blocks);
            columns.Add(new("iterations", point => point.Iterations));
            columns.Add(new("iterationsPerBlock", point => PerBlock(point)));
            string iterations = string.Join(", ", run.Counts.Select(p => p.Frames > 0 ? $"{PerBlock(p):F1}" : "-"));
            notes += $"\nTurbo iterations per block: {iterations}.";
        }

        return new Report<ErrorCounts>(settings, columns, run.Counts) { Title = Title(run), Notes = notes };
    }

    private static Column<ErrorCounts>[] RateColumns(
        string field, string? heading, Func<ErrorCounts, ErrorRate> rate) =>
    [
        new(field, point => point.Frames > 0 ? rate(point).Value : null, heading, "0.00e0;;0"),
        new($"{field}Low", point => rate(point).Low, heading is null ? null : "low", "0.0e0;;0"),
        new($"{field}High", point => rate(point).High, heading is null ? null : "high", "0.0e0;;0"),
    ];

    // The fewest that show every parameter in full, from 2 to 6.
    private static int Decimals(IReadOnlyList<ErrorCounts> counts) => Enumerable.Range(2, 4).FirstOrDefault(
        digits => counts.All(point => Math.Abs(Math.Round(point.Parameter, digits) - point.Parameter) < 1e-12), 6);

    private static string Title(SimulationRun run)
    {
        string lambda = run.Settings.Need<int>("memory") > 0
            ? $", true λ = {run.Settings.Need<double>("trueLambda"):G5}"
            : "";
        string shards = run.Shards.Length < run.ShardCount
            ? $"; shard {string.Join(", ", run.Shards)} of {run.ShardCount}"
            : "";
        return $"{run.Describe()}\n{Words.Of(run.Channel).ToUpperInvariant()}, true rate {run.Rate:F5}{lambda}{shards}";
    }
}
