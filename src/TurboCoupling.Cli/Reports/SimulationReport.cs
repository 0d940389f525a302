namespace TurboCoupling.Cli;

/// <summary>Prints and draws the results of a simulation.</summary>
internal static class SimulationReport
{
    // The third section of a format is for zero, which is printed as a plain 0.
    private const string RateFormat = "0.00e0;;0", IntervalFormat = "0.0e0;;0", Unsettled = "?";
    private const int RowsShownLive = 15;

    public static void Write(SimulationResult result, TextWriter output, ReportFormat format) => output.Write(
        format switch
        {
            ReportFormat.Json => result.ToJson(),
            ReportFormat.Csv => result.ToCsv(),
            _ => (Table(result, result.Counts) with { Notes = string.Join('\n', Notes(result)) }).ToText(format),
        });

    /// <summary>The last rows that have frames, for the live display.</summary>
    public static string RowsSoFar(SimulationResult result) =>
        Table(result, [.. result.Counts.Where(point => point.Frames > 0).TakeLast(RowsShownLive)])
            .ToText(ReportFormat.Table);

    public static ResultChart Chart(SimulationResult result, ErrorRateCurve curve) =>
        ResultChart.OfErrorRates(
            IsModulated(result) ? $"{result}; {result.ChannelName}" : $"{result}",
            [curve with { Label = "" }],
            ChartMetric.Both);

    private static bool IsModulated(SimulationResult result) =>
        result.Channel == ChannelKind.Rayleigh || result.Modulation != Modulation.Bpsk;

    // Nearly every frame of a long chain loses a few bits to the error floor, so its FER says little. A chain's table
    // therefore shows the stalled frames and the BLER, and leaves out the FER's interval.
    private static Report<ErrorCounts> Table(SimulationResult result, IReadOnlyList<ErrorCounts> counts)
    {
        bool isChain = result.ChainLength > 1;
        Column<ErrorCounts>[] fer = Rate("FER", point => point.Fer);
        Column<ErrorCounts> bler = Rate("BLER", point => point.Bler)[0];
        Column<ErrorCounts>[] frameRates = isChain ? [bler, fer[0]] : result.HasCrc ? [bler, .. fer] : fer;
        Column<ErrorCounts>[] columns =
        [
            .. Parameter(result, $"F{Decimals(counts)}"),
            new("frames", point => point.Frames, "frames"),
            new("frameErrors", point => point.FrameErrors, "failed"),
            new("undetectedErrors", point => point.UndetectedErrors, result.HasCrc ? "undetected" : null),
            new("stalledFrames", point => point.Frames > 0 ? point.StalledFrames : 0, isChain ? "stalled" : null),
            .. Rate("BER", point => point.Ber),
            new("berSettled", point => IsUnsettled(point) ? Unsettled : "", Heading: ""),
            .. frameRates,

            // Each comma before the point of a format divides by 1000.
            new("infoBitsPerSecond", point => point.InformationBitsPerSecond, "Mbit/s", "0,,.0"),
        ];
        return new Report<ErrorCounts>([], columns, counts) { Title = Title(result) };
    }

    private static Column<ErrorCounts>[] Parameter(SimulationResult result, string format) => result.Channel switch
    {
        ChannelKind.Bec => [new("epsilon", point => point.Parameter, "ε", format)],
        ChannelKind.Bsc => [new("crossover", point => point.Parameter, "p", format)],
        ChannelKind.Custom => [new("parameter", point => point.Parameter, "parameter", format)],
        _ =>
        [
            new("ebN0Db", point => point.Parameter, "Eb/N0", format),
            new("esN0Db", point => EsN0Db(result, point.Parameter), "Es/N0", "F2"),
        ],
    };

    private static double EsN0Db(SimulationResult result, double ebN0Db) =>
        RadioChannel.FromEbN0(ebN0Db, result.Rate, result.Modulation).EsN0Db;

    private static Column<ErrorCounts>[] Rate(string heading, Func<ErrorCounts, ErrorRate> rate) =>
    [
        new(heading, point => point.Frames > 0 ? rate(point).Value : null, heading, RateFormat),
        new("low", point => rate(point).Low, "low", IntervalFormat),
        new("high", point => rate(point).High, "high", IntervalFormat),
    ];

    private static IEnumerable<string> Notes(SimulationResult result)
    {
        if (result.ChainLength > 1)
        {
            yield return "failed: frames with any bit lost. stalled: those where decoding stopped short; "
                + "the others lost a few bits to the error floor. BLER: the share of blocks lost.";
        }

        if (result.HasCrc)
        {
            yield return "failed: transport blocks that fail a CRC or are wrong. undetected: those that pass and are "
                + "wrong. BLER: the share of code blocks lost.";
        }

        yield return "low, high: the 95% interval of the rate to their left.";
        if (result.Counts.Any(IsUnsettled))
        {
            yield return $"{Unsettled}: the BER is not settled; it needs more frames (--time, -n or -e).";
        }

        if (result.Counts.Any(point => point is { Frames: > 0, Draws: null }))
        {
            yield return "Some points were saved without their stalls and draws, so their intervals may be too "
                + "narrow. Resuming counts short points again; simulate long ones into a new file.";
        }

        if (result.Channel != ChannelKind.Bec)
        {
            var iterations = result.Counts.Select(point => point.Frames > 0 ? $"{point.IterationsPerBlock:F1}" : "-");
            yield return $"Turbo iterations per block: {string.Join(", ", iterations)}.";
        }

        if (result.RevisionNote is { } note)
        {
            yield return note;
        }
    }

    private static bool IsUnsettled(ErrorCounts point) => point.Frames > 0 && !point.BerSettled;

    // The fewest decimals, from 2 to 6, that show every channel parameter in full.
    private static int Decimals(IReadOnlyList<ErrorCounts> counts) => Enumerable.Range(2, 4).FirstOrDefault(
        digits => counts.All(point => Math.Abs(Math.Round(point.Parameter, digits) - point.Parameter) < 1e-12), 6);

    private static string Title(SimulationResult result)
    {
        bool hasLambda = SchemeOption.Of(result.Ensemble.Scheme).DefaultLambda is not null;
        string lambda = hasLambda ? $", true λ = {result.Lambda:G5}" : "";
        string shards = result.Shards.Count < result.ShardCount
            ? $"; shard {string.Join(", ", result.Shards)} of {result.ShardCount}"
            : "";
        string order = IsModulated(result) ? $", {(result.HasBitInterleaver ? "" : "no ")}bit interleaver" : "";
        return $"{result}\n{result.ChannelName}{order}, true rate {result.Rate:F5}{lambda}{shards}";
    }
}
