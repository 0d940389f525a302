using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>The fields and the table of simulation results.</summary>
internal static class SimulationReport
{
    private const string RateFormat = "0.00e0;;0", EndFormat = "0.0e0;;0", Unsettled = "?";

    public static Report<ErrorCounts> Of(SimulationRun run)
    {
        var settings = (JsonObject)run.Settings.DeepClone();
        settings["formatVersion"] = ResultFile.FormatVersion;
        settings[ChannelAxis.Of(run.Channel).Field] =
            new JsonArray([.. run.Counts.Select(point => (JsonNode)point.Parameter)]);
        Column<ErrorCounts>[] fields = Fields(run);
        return new Report<ErrorCounts>(settings, fields, run.Counts)
        {
            Title = Title(run),
            Table = Table(run, fields),
            Notes = string.Join('\n', Notes(run)),
        };
    }

    private static Column<ErrorCounts>[] Fields(SimulationRun run)
    {
        var axis = ChannelAxis.Of(run.Channel);
        double rate = run.Rate;
        Column<ErrorCounts>[] esN0 =
            [new("esN0Db", point => AwgnChannel.FromEbN0(point.Parameter, rate).EsN0Db, "Es/N0", "F2")];
        Column<ErrorCounts>[] iterations =
            [new("iterations", point => point.Iterations), new("iterationsPerBlock", p => IterationsPerBlock(p))];
        return
        [
            new(axis.Field, point => point.Parameter, axis.Heading, $"F{Decimals(run.Counts)}"),
            .. run.Channel == ChannelKind.Awgn ? esN0 : [],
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
            .. RateColumns("bler", "BLER", point => point.Bler),
            new("squaredBitErrors", point => point.SquaredBitErrors),
            new("squaredBlockErrors", point => point.SquaredBlockErrors),
            .. run.Channel == ChannelKind.Bec ? [] : iterations,
            new("stalledFrames", point => point.Frames > 0 ? point.StalledFrames : 0, "stalled"),
            new("berSettled", point => point.BerSettled),
            new("stallProbability", point => point.Forecast?.Probability),
            new("stallLoss", point => point.Forecast?.Loss),
            new("draws", point => point.Draws?.Count),
            new("framesPerDraw", point => point.Draws?.Size),
            new("squaredDrawBitErrors", point => point.Draws?.SquaredBitErrors),
            new("squaredDrawBlockErrors", point => point.Draws?.SquaredBlockErrors),
            new("squaredDrawFrameErrors", point => point.Draws?.SquaredFrameErrors),
        ];
    }

    private static Column<ErrorCounts>[] RateColumns(
        string field, string heading, Func<ErrorCounts, ErrorRate> rate) =>
    [
        new(field, point => point.Frames > 0 ? rate(point).Value : null, heading, RateFormat),
        new($"{field}Low", point => rate(point).Low, "low", EndFormat),
        new($"{field}High", point => rate(point).High, "high", EndFormat),
    ];

    // Nearly every frame of a long chain touches the floor, so its stalls and lost blocks say more than its FER.
    private static Column<ErrorCounts>[] Table(SimulationRun run, Column<ErrorCounts>[] fields)
    {
        IEnumerable<Column<ErrorCounts>> Named(string names) =>
            names.Split(' ').SelectMany(name => fields.Where(column => column.Field == name));

        return
        [
            fields[0],
            .. Named($"esN0Db frames frameErrors {(IsChain(run) ? "stalledFrames " : "")}ber berLow berHigh"),
            new("berSettled", point => IsMarked(point) ? Unsettled : "", Heading: ""),
            .. Named($"{(IsChain(run) ? "bler fer" : "fer ferLow ferHigh")} infoBitsPerSecond"),
        ];
    }

    private static IEnumerable<string> Notes(SimulationRun run)
    {
        if (IsChain(run))
        {
            yield return "failed: frames with any bit lost. stalled: those where decoding stopped short; "
                + "the others lost a few bits to the error floor. BLER: the share of blocks lost.";
        }

        yield return "low, high: the 95% interval of the rate to their left.";
        if (run.Counts.Any(IsMarked))
        {
            yield return $"{Unsettled}: the BER is not settled; it needs more frames (--time, -n or -e).";
        }

        if (run.Counts.Any(point => point is { Frames: > 0, Draws: null }))
        {
            yield return "Some points were saved without their stalls and draws, so their intervals may be too "
                + "narrow. Resuming counts short points again; simulate long ones into a new file.";
        }

        if (run.Channel != ChannelKind.Bec)
        {
            var iterations = run.Counts.Select(point => point.Frames > 0 ? $"{IterationsPerBlock(point):F1}" : "-");
            yield return $"Turbo iterations per block: {string.Join(", ", iterations)}.";
        }
    }

    private static bool IsChain(SimulationRun run) => run.Settings.Need<int>("chainLength") > 1;

    private static bool IsMarked(ErrorCounts point) => point.Frames > 0 && !point.BerSettled;

    private static double IterationsPerBlock(ErrorCounts point) => point.Iterations / Math.Max(1.0, point.Blocks);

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
