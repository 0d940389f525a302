namespace TurboCoupling;

/// <summary>What the <see cref="StallLaw"/> needs to know of a simulation's frames and channel. Immutable.</summary>
internal sealed class FrameScaling(FrameFormat format, SimulationOptions options)
{
    public ChannelModel Channel { get; } = ChannelModel.Of(options, format);

    public bool IsNoisy => options.Channel != ChannelKind.Bec;

    public double ErasureThreshold(double tolerance, CancellationToken cancellationToken) =>
        format.ErasureThreshold(options, tolerance, cancellationToken);

    /// <summary>
    /// The standard deviation of the capacity that a block meets, if the channel's uses are independent.
    /// </summary>
    public double Deviation(double capacity) => StallLaw.BlockDeviation(capacity, format.BlockCodewordLength, IsNoisy);

    /// <summary>How much more capacity the simulated channel may need than the erasure channel does.</summary>
    public double Margin(double capacity) => IsNoisy ? StallLaw.NoisyMargin(capacity) : 0;

    /// <summary>In block fading, the chance that a block's fades leave it less capacity than it needs.</summary>
    public double Outage(double ebN0Db, double needed, double deviation = 0) =>
        Channel.Outage(ebN0Db, format.Rate, format.BlockCodewordLength, needed, deviation);
}
