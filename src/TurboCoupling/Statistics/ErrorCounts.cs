namespace TurboCoupling;

/// <summary>What a simulation has counted at one channel parameter. Immutable.</summary>
/// <param name="Parameter">
/// The erasure probability, Eb/N0 in dB or crossover probability; see <see cref="ChannelKind"/>.
/// </param>
public sealed record ErrorCounts(double Parameter)
{
    // A variance means little with fewer failures, or fewer draws, than these.
    private const int FewestFailures = 10, FewestDraws = 5;

    // The rule of three: an event that n trials have not shown has a chance below 3/n, with 95% confidence.
    private const double UnseenStalls = 3;

    // The share of a settled BER that unseen stalls may add. It is a choice, like the counts above, between marking too
    // many points and trusting too many.
    private const double UnseenShare = 0.25;

    /// <summary>The frames simulated.</summary>
    public long Frames { get; init; }

    /// <summary>The information bits in those frames.</summary>
    public long Bits { get; init; }

    /// <summary>The blocks in those frames.</summary>
    public long Blocks { get; init; }

    /// <summary>The information bits left wrong or erased. An erased bit is never guessed.</summary>
    public long BitErrors { get; init; }

    /// <summary>The blocks with a bit error or, in a transport block, a failed CRC.</summary>
    public long BlockErrors { get; init; }

    /// <summary>The frames with such a block.</summary>
    public long FrameErrors { get; init; }

    /// <summary>Those of the <see cref="FrameErrors"/> that passed all their CRCs; 0 if frames have none.</summary>
    public long UndetectedErrors { get; init; }

    /// <summary>
    /// The frames in which decoding stalled, leaving far more than the few bits to a block that the floor costs.
    /// Null if some frames were counted without it.
    /// </summary>
    public long? StalledFrames { get; init; }

    /// <summary>
    /// How the errors fall on the draws of the code. Null if some frames were counted without it; the intervals then
    /// take frames as independent.
    /// </summary>
    public DrawCounts? Draws { get; init; }

    /// <summary>What stalls may cost that have not been seen; null if not known.</summary>
    public StallForecast? Forecast { get; init; }

    /// <summary>The sum over frames of the square of their bit errors, which tells how the errors cluster.</summary>
    public double SquaredBitErrors { get; init; }

    /// <summary>The sum over frames of the square of their block errors.</summary>
    public double SquaredBlockErrors { get; init; }

    /// <summary>The turbo iterations of a soft decoder, over all blocks and visits; 0 on the erasure channel.</summary>
    public long Iterations { get; init; }

    /// <summary>The wall time spent. Points that are simulated together share theirs equally.</summary>
    public double Seconds { get; init; }

    /// <summary>The speed of the simulation; 0 before any time is spent.</summary>
    public double InformationBitsPerSecond => Seconds > 0 ? Bits / Seconds : 0;

    /// <summary>The mean of <see cref="Iterations"/> over the blocks.</summary>
    public double IterationsPerBlock => Iterations / Math.Max(1.0, Blocks);

    /// <summary>
    /// The bit error rate. Its interval is as wide as the clustering of errors in frames and draws demands, and leaves
    /// room for stalls not yet seen. With no errors, the upper end is that of <see cref="Fer"/>.
    /// </summary>
    public ErrorRate Ber =>
        Raise(Rate(BitErrors, Bits, SquaredBitErrors, Draws?.SquaredBitErrors), UnseenBer);

    /// <summary>
    /// Whether the interval of <see cref="Ber"/> can be trusted. It cannot while a few frames or draws carry the
    /// errors, while stalls not yet seen could add a quarter to them, or without <see cref="Draws"/> and
    /// <see cref="Forecast"/>.
    /// </summary>
    public bool BerSettled => this is { Draws: { } draws, Forecast: not null, BitErrors: > 0 }
        && (double)BitErrors * BitErrors >= FewestFailures * SquaredBitErrors
        && (draws.Count >= FewestDraws || StalledFrames == Frames)
        && UnseenBer <= UnseenShare * BitErrors / Bits;

    /// <summary>The block error rate, with an interval like that of <see cref="Ber"/>.</summary>
    public ErrorRate Bler => Blocks == Frames
        ? Fer
        : Raise(Rate(BlockErrors, Blocks, SquaredBlockErrors, Draws?.SquaredBlockErrors), UnseenStallRate / 2);

    /// <summary>The frame error rate. Its interval is Clopper–Pearson's, widened where frames share a draw.</summary>
    public ErrorRate Fer => Draws is { Size: > 1 } draws
        ? Rate(FrameErrors, Frames, FrameErrors, draws.SquaredFrameErrors)
        : ConfidenceIntervals.ClopperPearson(FrameErrors, Frames);

    private double UnseenStallRate => Forecast is { } forecast && BitErrors > 0 && (StalledFrames ?? 0) < FewestFailures
        ? Math.Min(forecast.Probability, UnseenStalls / Frames)
        : 0;

    private double UnseenBer => UnseenStallRate * (Forecast?.Loss ?? 0);

    /// <summary>Adds the counts of other frames of the same simulation, such as another shard's.</summary>
    /// <param name="other">Counts at the same parameter.</param>
    /// <returns>The sum.</returns>
    /// <exception cref="ArgumentException">The parameters differ.</exception>
    public ErrorCounts Add(ErrorCounts other)
    {
        ArgumentNullException.ThrowIfNull(other);
        return other.Parameter != Parameter
            ? throw Require.Invalid(
                nameof(other), $"Counts at {other.Parameter} cannot be added to counts at {Parameter}.")
            : new ErrorCounts(Parameter)
            {
                Frames = Frames + other.Frames,
                Bits = Bits + other.Bits,
                Blocks = Blocks + other.Blocks,
                BitErrors = BitErrors + other.BitErrors,
                BlockErrors = BlockErrors + other.BlockErrors,
                FrameErrors = FrameErrors + other.FrameErrors,
                UndetectedErrors = UndetectedErrors + other.UndetectedErrors,
                StalledFrames = Join(other, StalledFrames, other.StalledFrames, (a, b) => a + b),
                Draws = Join(other, Draws, other.Draws, (a, b) => a.Add(b)),
                Forecast = Forecast ?? other.Forecast,
                SquaredBitErrors = SquaredBitErrors + other.SquaredBitErrors,
                SquaredBlockErrors = SquaredBlockErrors + other.SquaredBlockErrors,
                Iterations = Iterations + other.Iterations,
                Seconds = Seconds + other.Seconds,
            };
    }

    /// <summary>The errors that count towards <see cref="SimulationOptions.FrameErrors"/>.</summary>
    internal long ErrorsTowardsLimit(bool onlyStalls) => (onlyStalls ? StalledFrames : null) ?? FrameErrors;

    private static ErrorRate Raise(ErrorRate rate, double more) => rate with { High = Math.Min(1, rate.High + more) };

    // What is not known of some frames is not known of the sum. Counts without any frames lack nothing.
    private T? Join<T>(ErrorCounts other, T? mine, T? theirs, Func<T, T, T> add)
        where T : struct => (mine, theirs) switch
        {
            ({ } a, { } b) => add(a, b),
            _ when Frames == 0 => theirs,
            _ when other.Frames == 0 => mine,
            _ => null,
        };

    private ErrorRate Rate(double errors, double trials, double squaredByFrame, double? squaredByDraw)
    {
        if (Draws is not { Size: > 1, Count: > 0 } draws)
        {
            return ConfidenceIntervals.Clustered(errors, squaredByFrame, trials, Frames);
        }

        // A floor differs between draws by about its own height, since a few light words make it. A waterfall hardly
        // differs. So the spread to expect grows with the share of lost frames that did not stall.
        double onFloor = 1 - ((StalledFrames ?? 0) / Math.Max(1.0, FrameErrors));
        var shared = new SharedDraws(draws.Count, squaredByDraw!.Value / draws.Size, Spread: onFloor * onFloor);
        return ConfidenceIntervals.Clustered(errors, squaredByFrame, trials, Frames, shared);
    }
}
