namespace TurboCoupling;

/// <summary>
/// Where a code's waterfall lies and how wide it is, in bits of channel capacity: at the threshold of its chain, and as
/// wide as the capacity that one block meets varies (Amraoui, Montanari, Richardson and Urbanke). Immutable.
/// </summary>
internal sealed class ScalingLaw(FrameFormat format, SimulationOptions options)
{
    // On a noisy channel the deviation is larger, and the threshold of equal capacity is a little hopeful.
    private const double NoisyDeviation = 1.65, NoisyMargin = 0.04;

    private const double Extreme = 1e-6;

    public ChannelModel Channel { get; } = ChannelModel.Of(options, format);

    public bool IsNoisy => options.Channel != ChannelKind.Bec;

    /// <summary>Keeps a capacity off the useless and the perfect channel.</summary>
    public static double Inside(double capacity) => Math.Clamp(capacity, Extreme, 1 - Extreme);

    /// <summary>The variance of what one use of an erasure channel of this capacity carries.</summary>
    public static double Variance(double capacity) => capacity * (1 - capacity);

    public double ErasureThreshold(double tolerance, CancellationToken cancellationToken) =>
        format.ErasureThreshold(options, tolerance, cancellationToken);

    /// <summary>The standard deviation of the capacity that a block meets on the erasure channel.</summary>
    public double ErasureDeviation(double capacity) => Math.Sqrt(Variance(capacity) / format.BlockCodewordLength);

    /// <summary>The same on the channel that is simulated, if its uses are independent.</summary>
    public double Deviation(double capacity) => ErasureDeviation(capacity) * (IsNoisy ? NoisyDeviation : 1);

    /// <summary>How much more capacity the simulated channel needs than the erasure channel does.</summary>
    public double Margin(double capacity) => IsNoisy ? NoisyMargin * Variance(capacity) : 0;

    /// <summary>In block fading, the chance that a block's fades leave it less capacity than it needs.</summary>
    public double Outage(double ebN0Db, double needed, double deviation = 0) =>
        Channel.Outage(ebN0Db, format.Rate, format.BlockCodewordLength, needed, deviation);
}
