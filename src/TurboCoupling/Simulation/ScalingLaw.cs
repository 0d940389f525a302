namespace TurboCoupling;

/// <summary>
/// Where a code's waterfall lies and how wide it is, in bits of channel capacity: at the threshold of its chain, and as
/// wide as the capacity that one block meets varies (Amraoui, Montanari, Richardson and Urbanke). Immutable.
/// </summary>
internal sealed class ScalingLaw(CoupledCode code, SimulationOptions options)
{
    // On a noisy channel the deviation is larger, and the threshold of equal capacity is a little hopeful.
    private const double NoisyDeviation = 1.65, NoisyMargin = 0.04;

    // A window over SC-PCC leaves a floor that may be high; the waterfall is the fall above it.
    private const double WindowLoss = 1e-2;

    private const double Extreme = 1e-6;

    public bool IsNoisy => options.Channel != ChannelKind.Bec;

    /// <summary>Keeps a capacity off the useless and the perfect channel.</summary>
    public static double Inside(double capacity) => Math.Clamp(capacity, Extreme, 1 - Extreme);

    /// <summary>The variance of what one use of an erasure channel of this capacity carries.</summary>
    public static double Variance(double capacity) => capacity * (1 - capacity);

    public double ErasureThreshold(double tolerance, CancellationToken cancellationToken)
    {
        ThresholdOptions chain = ThresholdOptions.For(code.Ensemble, code.ChainLength, options.Decoder) with
        {
            Tolerance = tolerance,
            WindowLoss = WindowLoss,
        };
        return DensityEvolution.Threshold(code.Ensemble, chain, cancellationToken: cancellationToken);
    }

    /// <summary>The standard deviation of the capacity that a block meets on the erasure channel.</summary>
    public double ErasureDeviation(double capacity) => Math.Sqrt(Variance(capacity) / code.BlockCodewordLength(0));

    /// <summary>The same on the channel that is simulated.</summary>
    public double Deviation(double capacity) => ErasureDeviation(capacity) * (IsNoisy ? NoisyDeviation : 1);

    /// <summary>How much more capacity the simulated channel needs than the erasure channel does.</summary>
    public double Margin(double capacity) => IsNoisy ? NoisyMargin * Variance(capacity) : 0;
}
