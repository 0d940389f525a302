using System.ComponentModel;

namespace TurboCoupling;

/// <summary>
/// What a <see cref="Simulator"/> sends over, and when it ends a point: at <see cref="FrameErrors"/>,
/// <see cref="Frames"/> or <see cref="Time"/>, whichever comes first. Immutable.
/// </summary>
public sealed record SimulationOptions
{
    private const long MaxFrames = 1_000_000_000_000_000;
    private const int MaxThreads = 4096, DefaultFrameErrors = 100;

    private readonly long? _frameErrors;

    /// <summary>
    /// The kind of channel; the erasure channel by default. It is <see cref="ChannelKind.Custom"/> whenever
    /// <see cref="CustomChannel"/> is set.
    /// </summary>
    public ChannelKind Channel
    {
        get => CustomChannel is null ? field : ChannelKind.Custom;
        init;
    }

    /// <summary>A channel of your own, in place of the built-in ones.</summary>
    public CustomChannel? CustomChannel { get; init; }

    /// <summary>The constellation on AWGN and in Rayleigh fading; BPSK by default.</summary>
    public Modulation Modulation
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = Modulation.Bpsk;

    /// <summary>
    /// The symbols that a Rayleigh fade lasts; 1 by default. A fade may span blocks, but each frame starts a new one.
    /// </summary>
    public int Coherence
    {
        get;
        init => field = RadioChannel.RequireCoherence(value);
    } = 1;

    /// <summary>
    /// Whether each block's bits are shuffled before they are mapped. By default they are for QPSK and QAM, unless
    /// rate matching orders them.
    /// </summary>
    public bool? BitInterleaver { get; init; }

    /// <summary>The decoder's schedule and effort.</summary>
    public DecoderOptions Decoder { get; init; } = new();

    /// <summary>
    /// Whether every frame uses the given code. By default interleavers and positions are redrawn as the run goes, so
    /// that the result is that of the ensemble.
    /// </summary>
    public bool FixedCode { get; init; }

    /// <summary>
    /// The frame errors that end a point, in each shard; 0 for no such limit. Unless it is set, it is 100 and
    /// <see cref="CountsOnlyStalls"/>.
    /// </summary>
    public long FrameErrors
    {
        get => _frameErrors ?? DefaultFrameErrors;
        init => _frameErrors = Require.InRange(value, 0, MaxFrames, "The number of frame errors", "frameErrors");
    }

    /// <summary>
    /// Whether <see cref="FrameErrors"/> is left unset, so that only <see cref="ErrorCounts.StalledFrames"/> count
    /// towards it, over at least 20 draws of the code unless every frame stalls. If <see cref="Frames"/> and
    /// <see cref="Time"/> are unset too, all frame errors count once a point has 5·10⁸ information bits on the erasure
    /// channel, or 5·10⁷ on another.
    /// </summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public bool CountsOnlyStalls => _frameErrors is null;

    /// <summary>The frames that end a point, over all shards together. No limit by default.</summary>
    public long? Frames
    {
        get;
        init => field = value is long n ? Require.InRange(n, 1, MaxFrames, "The number of frames", "frames") : null;
    }

    /// <summary>The time after which a point starts no more frames. No limit by default.</summary>
    public TimeSpan? Time
    {
        get;
        init => field = value <= TimeSpan.Zero
            ? throw Require.OutOfRange("time", $"The time must be above 0, not {value.Value.TotalSeconds} s.")
            : value;
    }

    /// <summary>
    /// The threads to use. By default one for each core, as far as memory allows. Counts do not depend on it.
    /// </summary>
    public int? Threads
    {
        get;
        init => field = value is int n ? Require.InRange(n, 1, MaxThreads, "The number of threads", "threads") : null;
    }

    /// <summary>The share of the frames to simulate; all by default.</summary>
    public Shard Shard { get; init; } = Shard.Whole;

    /// <summary>Checks the options against a code and a sweep, before any work is done.</summary>
    /// <param name="code">The code.</param>
    /// <param name="parameters">The values of the channel's parameter.</param>
    /// <exception cref="ArgumentException">
    /// A size or a parameter is out of range, an option does not apply to the channel, or a point would never end.
    /// </exception>
    public void Validate(CoupledCode code, IEnumerable<double> parameters) =>
        RequireFits(new FrameFormat(code), parameters);

    internal void RequireFits(FrameFormat format, IEnumerable<double> parameters)
    {
        ArgumentNullException.ThrowIfNull(parameters);
        var simulator = new Simulator(format, this);
        bool tunesSoftDecoder = Decoder is not { Algorithm: SoftAlgorithm.Map, EarlyStop: true, LlrScale: null };
        if (Channel == ChannelKind.Bec && tunesSoftDecoder)
        {
            throw Require.Invalid(
                "decoder", $"Erasures are always decoded exactly: the algorithm, early stop and scale are for LLRs.");
        }

        foreach (double parameter in parameters)
        {
            bool isPerfect = simulator.CapacityAt(parameter) == 1 && parameter == 0;
            if (Frames is null && Time is null && (isPerfect || FrameErrors == 0))
            {
                string cause = isPerfect ? "A perfect channel makes no errors" : "Errors are not limited";
                throw Require.Invalid(
                    "frames", $"{cause}, so the point {parameter} never ends; limit the frames or the time.");
            }
        }
    }
}
