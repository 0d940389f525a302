using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>
/// The scaling law of stalls. Decoding stalls when a block meets too little capacity, so the chance is a normal tail
/// (Amraoui, Montanari, Richardson and Urbanke, "Finite-Length Scaling for Iteratively Decoded LDPC Ensembles").
/// </summary>
/// <remarks>
/// <see cref="Expected"/> is only what is known before any simulation. A <see cref="WaterfallFit"/> learns the real law
/// of a code from there.
/// </remarks>
/// <param name="Limit">The capacity that endless blocks need.</param>
/// <param name="Width">The tail's standard deviation, over that of the capacity which one block meets.</param>
internal readonly record struct StallLaw(double Limit, double Width)
{
    // Finite blocks stall a little before the limit even on an average channel; in the block's deviations.
    private const double Shift = 0.25;

    // The dispersion of BPSK on AWGN is about 2.7 times that of the erasure channel with the same capacity.
    private const double NoisyDeviation = 1.65;

    // A noisy channel needs a little more capacity than the erasure channel, by an amount that differs between codes.
    // These are shares of the variance.
    private const double NoisyOffset = 0.004, NoisyDoubt = 0.012, ErasureDoubt = 0.001;

    private const double Extreme = 1e-6;

    /// <summary>Keeps a capacity off the useless and the perfect channel.</summary>
    public static double Inside(double capacity) => Math.Clamp(capacity, Extreme, 1 - Extreme);

    /// <summary>The variance of what one use of an erasure channel of this capacity carries.</summary>
    public static double Variance(double capacity) => capacity * (1 - capacity);

    /// <summary>The standard deviation of the capacity that so many independent code bits meet.</summary>
    public static double BlockDeviation(double capacity, double codeBits, bool isNoisy) =>
        Math.Sqrt(Variance(capacity) / codeBits) * (isNoisy ? NoisyDeviation : 1);

    /// <summary>The standard deviation of the expected limit, as far as it is the threshold that is in doubt.</summary>
    public static double Doubt(double capacity, bool isNoisy) =>
        (isNoisy ? NoisyDoubt : ErasureDoubt) * Variance(capacity);

    /// <summary>
    /// The most that a noisy channel is likely to need beyond the erasure channel: three deviations more.
    /// </summary>
    public static double NoisyMargin(double capacity) => (NoisyOffset + (3 * NoisyDoubt)) * Variance(capacity);

    /// <param name="ensemble">The ensemble.</param>
    /// <param name="blocks">The blocks of its chain.</param>
    /// <param name="capacity">What density evolution needs on the erasure channel.</param>
    /// <param name="isNoisy">Whether the channel is another.</param>
    public static StallLaw Expected(Ensemble ensemble, long blocks, double capacity, bool isNoisy)
    {
        // A lone block has the widest tail. A wave averages over the luck of the blocks that it spans, which has been
        // measured up to m = 6.
        bool isWide = ensemble.Repetition > 1 || ensemble.Delay == 2;
        double width = !HasWaves(ensemble, blocks) ? 1.4
            : (isWide ? 1.05 : 0.92) * Math.Pow(2.0 / (Math.Min(ensemble.Memory, 6) + 1), 0.35);
        return new(capacity + (isNoisy ? NoisyOffset * Variance(capacity) : 0), width);
    }

    /// <summary>In a shorter chain all blocks feel both ends, and fail together as one block does.</summary>
    public static bool HasWaves(Ensemble ensemble, long blocks) =>
        ensemble.Memory > 0 && blocks >= 2 * (ensemble.Memory + 1);

    /// <summary>The capacity that lies so many of the tail's deviations out.</summary>
    public double Needs(double deviations, double blockDeviation) =>
        Limit + ((Shift + (deviations * Width)) * blockDeviation);

    /// <summary>The chance that one block stalls on a channel of some capacity.</summary>
    public double Chance(double capacity, double blockDeviation) =>
        Normal.CDF(0, 1, (Shift - ((capacity - Limit) / blockDeviation)) / Width);
}
