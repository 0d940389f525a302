namespace TurboCoupling;

/// <summary>A threshold of iterative MAP decoding with BPSK on AWGN, by density evolution. Immutable.</summary>
public sealed record AwgnThreshold
{
    internal AwgnThreshold(double ebN0Db, double uncertaintyDb, bool isStabilityLimit) =>
        (EbN0Db, UncertaintyDb, IsStabilityLimit) = (ebN0Db, uncertaintyDb, isStabilityLimit);

    /// <summary>
    /// The Eb/N0, in dB, above which errors vanish as the blocks grow. It is at the rate of the chain as terminated, or
    /// at the design rate if the chain is endless.
    /// </summary>
    public double EbN0Db { get; }

    /// <summary>
    /// How far the true threshold may be from <see cref="EbN0Db"/>, in dB: what the search leaves open, three standard
    /// deviations of the sampling, and an allowance for what it cuts off.
    /// </summary>
    public double UncertaintyDb { get; }

    /// <summary>
    /// Whether the threshold is where the last few errors stop dying out. The waterfall then lies at a lower Eb/N0,
    /// and ends in a floor that longer blocks do not lower.
    /// </summary>
    public bool IsStabilityLimit { get; }
}
