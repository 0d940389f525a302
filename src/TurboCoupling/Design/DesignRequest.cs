namespace TurboCoupling;

/// <summary>
/// What a <see cref="CodeDesigner"/> is asked for. Any choice that is set is kept, and the others are searched.
/// Immutable.
/// </summary>
/// <example><code>new DesignRequest(rate: 0.5, latency: 64800) { Channel = ChannelKind.Awgn }</code></example>
public sealed record DesignRequest
{
    /// <summary>The lowest rate.</summary>
    public const double MinRate = 0.2;

    /// <summary>The highest rate.</summary>
    public const double MaxRate = 0.9;

    /// <summary>The shortest latency.</summary>
    public const int MinLatency = 4000;

    /// <summary>The longest latency.</summary>
    public const int MaxLatency = 1_000_000;

    /// <summary>The share of <see cref="Rate"/> that the true rate, with padding and tails, reaches at least.</summary>
    public const double LeastShareOfRate = 0.99;

    /// <summary>States the two things that must be given.</summary>
    /// <param name="rate">From <see cref="MinRate"/> to <see cref="MaxRate"/>.</param>
    /// <param name="latency">From <see cref="MinLatency"/> to <see cref="MaxLatency"/>.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public DesignRequest(double rate, long latency)
    {
        string range = Invariant($"Codes are designed for rates 1/5 to 9/10 and latencies of {MinLatency} to ")
            + Invariant($"{MaxLatency} code bits");
        Rate = rate is >= MinRate and <= MaxRate
            ? rate
            : throw Require.OutOfRange(nameof(rate), $"{range}, not for the rate {rate:G6}.");
        Latency = latency is >= MinLatency and <= MaxLatency
            ? (int)latency
            : throw Require.OutOfRange(nameof(latency), $"{range}, not for a latency of {latency}.");
    }

    /// <summary>The design rate. It is raised where the chain's end and the tails would cost over 1% of it.</summary>
    public double Rate { get; }

    /// <summary>The most code bits in the decoder's window.</summary>
    public int Latency { get; }

    /// <summary>The erasure channel, by default, or AWGN with BPSK.</summary>
    public ChannelKind Channel
    {
        get;
        init => field = value is ChannelKind.Bec or ChannelKind.Awgn
            ? value
            : throw Require.OutOfRange("channel", $"Codes are designed for the BEC or for AWGN, not for {value}.");
    }

    /// <summary>The scheme.</summary>
    public Scheme? Scheme { get; init; }

    /// <summary>The upper component code, and the lower one too unless <see cref="LowerCode"/> is set.</summary>
    public RscCode? UpperCode { get; init; }

    /// <summary>The lower component code.</summary>
    public RscCode? LowerCode { get; init; }

    /// <summary>λ; see <see cref="Ensemble.Lambda"/>.</summary>
    public double? Lambda { get; init; }

    /// <summary>The coupling memory m.</summary>
    public int? Memory { get; init; }

    /// <summary>δ, which makes the scheme HSC-BCC.</summary>
    public int? Delay { get; init; }

    /// <summary>q, which makes the scheme GSC-PCC.</summary>
    public int? Repetition { get; init; }

    /// <summary>The puncturing masks. λ and shortening then meet the rate.</summary>
    public PuncturingMask? Puncturing { get; init; }

    /// <summary>The upper code's share of the coupled parity, which makes the scheme PPC; 1/2 by default.</summary>
    public double? Split { get; init; }

    /// <summary>How the chain ends, which makes the scheme PPC; strongly by default.</summary>
    public Termination? Termination { get; init; }

    /// <summary>K.</summary>
    public int? BlockLength
    {
        get;
        init => field = value is int length
            ? Require.InRange(length, 1, CoupledCode.MaxBlockLength, "The block length", "blockLength")
            : null;
    }

    /// <summary>W, which makes the code a coupled one.</summary>
    public int? Window { get; init; }

    /// <summary>L. It is not searched: by default it is 100, or 1 if the turbo code is asked for.</summary>
    public int? ChainLength
    {
        get;
        init => field = value is int length
            ? Require.InRange(length, 1, CoupledCode.MaxChainLength, "The chain length", "chainLength")
            : null;
    }

    /// <summary>Whether the trellises are terminated, as they are by default.</summary>
    public bool HasTails { get; init; } = true;

    /// <summary>Picks the interleavers, positions and noise of the search.</summary>
    public long Seed { get; init; }

    /// <summary>
    /// The time after which the best design so far is taken. No limit by default. A search that it ends is not
    /// repeatable, and takes a few seconds more to draw its code.
    /// </summary>
    public TimeSpan? Time
    {
        get;
        init => field = value <= TimeSpan.Zero
            ? throw Require.OutOfRange("time", $"The time must be above 0, not {value.Value.TotalSeconds} s.")
            : value;
    }

    /// <summary>
    /// A factor on all the counted work. Only tests set it: it lets them run every step of a real search in seconds,
    /// and check the result against a simulation.
    /// </summary>
    internal double Effort { get; init; } = 1;

    internal int ChainLengthOrDefault => ChainLength ?? (Scheme == TurboCoupling.Scheme.Turbo ? 1 : 100);

    /// <summary>Whether a code keeps all the choices that are set.</summary>
    internal bool Allows(Ensemble ensemble, int blockLength, int? window) =>
        (Scheme ?? ensemble.Scheme) == ensemble.Scheme
        && (UpperCode ?? ensemble.UpperCode) == ensemble.UpperCode
        && (LowerCode ?? ensemble.LowerCode) == ensemble.LowerCode
        && (Memory ?? ensemble.Memory) == ensemble.Memory
        && (BlockLength ?? blockLength) == blockLength
        && (Window ?? window) == window
        && this is { Lambda: null, Delay: null, Repetition: null, Puncturing: null, Split: null, Termination: null };
}
