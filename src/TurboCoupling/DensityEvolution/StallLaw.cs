using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>
/// The scaling law of stalls. Decoding stalls when a block meets too little capacity, so the chance is a normal tail
/// (Amraoui, Montanari, Richardson and Urbanke, "Finite-Length Scaling for Iteratively Decoded LDPC Ensembles").
/// </summary>
/// <remarks>
/// <para>
/// A block of n code bits meets the channel's capacity only on average. What it really gets is nearly normal, with the
/// standard deviation σ = √(V/n) on a channel of dispersion V. The law says that a block stalls with the probability
/// Φ((Limit + Shift·σ − capacity) / (Width·σ)). The code and its decoder add randomness of their own, and a wave
/// averages over several blocks, so the width is not 1.
/// </para>
/// <para>
/// <see cref="Expected"/> is only what is known before any simulation. A <see cref="WaterfallFit"/> learns the real law
/// of a code from there.
/// </para>
/// </remarks>
/// <param name="Limit">The capacity that endless blocks need.</param>
/// <param name="Width">The standard deviation of the tail, in units of σ.</param>
internal readonly record struct StallLaw(double Limit, double Width)
{
    // Half of all finite blocks stall on a channel that is still a little better than the limit: by this many σ. One
    // value serves all ensembles, though their own differ by several tenths. The calibration `StallWidth` fits it again
    // for each.
    private const double Shift = 0.25;

    // The widths of a lone block, of a wave at m = 1, and of such a wave in GSC-PCC or in HSC-BCC with δ = 2. A wave
    // averages over the blocks that it spans, so its width falls with a power of m + 1. That was fitted up to m = 6 and
    // is not extrapolated. The calibration `StallWidth` fits the widths again. It finds those of waves to about a
    // tenth, and a narrower one for a lone turbo block, so that forecast errs towards more stalls.
    private const double LoneWidth = 1.4, WaveWidth = 0.92, WideWaveWidth = 1.05, WidthExponent = 0.35;
    private const int MostFittedMemory = 6;

    // How far the limit on the erasure channel may be from the threshold that was computed, as a standard deviation in
    // units of Variance. The calibration `StallWidth` fits the limit again.
    private const double ErasureLimitError = 0.001;

    // At middle rates the dispersion of BPSK on AWGN is about 2.7 times that of the erasure channel with the same
    // capacity, and this is the square root. The calibration `NoisyStalls` computes it again.
    private const double NoisyDeviation = 1.65;

    // On a noisy channel a code needs about the capacity that it needs on the erasure channel, some codes a little more
    // and some less. These are the mean and the standard deviation of the excess, in units of Variance. The calibration
    // `NoisyStalls` measures them again, on a few ensembles, which fixes the mean only roughly.
    private const double NoisyOffset = 0.004, NoisyLimitError = 0.012;

    private const double Extreme = 1e-6;

    /// <summary>Keeps a capacity away from 0 and 1, where the variance vanishes and AWGN has no finite Es/N0.</summary>
    public static double ClampCapacity(double capacity) => Math.Clamp(capacity, Extreme, 1 - Extreme);

    /// <summary>
    /// The dispersion of the erasure channel of this capacity: the variance of the information that one use carries,
    /// which is one bit or none.
    /// </summary>
    public static double Variance(double capacity) => capacity * (1 - capacity);

    /// <summary>σ, the standard deviation of the mean capacity that so many independent code bits meet.</summary>
    public static double BlockDeviation(double capacity, double codeBits, bool isNoisy) =>
        Math.Sqrt(Variance(capacity) / codeBits) * (isNoisy ? NoisyDeviation : 1);

    /// <summary>
    /// The standard deviation of the error in the <see cref="Limit"/> of an <see cref="Expected"/> law.
    /// </summary>
    public static double LimitError(double capacity, bool isNoisy) =>
        (isNoisy ? NoisyLimitError : ErasureLimitError) * Variance(capacity);

    /// <summary>
    /// The most capacity that a noisy channel is likely to need beyond the erasure channel: the mean and three standard
    /// deviations.
    /// </summary>
    public static double NoisyMargin(double capacity) => (NoisyOffset + (3 * NoisyLimitError)) * Variance(capacity);

    /// <summary>The law of a typical code of an ensemble.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="blocks">The blocks of its chain.</param>
    /// <param name="capacity">What density evolution needs on the erasure channel.</param>
    /// <param name="isNoisy">Whether the channel is any other than the erasure channel.</param>
    public static StallLaw Expected(Ensemble ensemble, long blocks, double capacity, bool isNoisy)
    {
        double width = LoneWidth;
        if (HasWaves(ensemble, blocks))
        {
            bool isWide = ensemble.Repetition > 1 || ensemble.Delay == 2;
            int span = Math.Min(ensemble.Memory, MostFittedMemory) + 1;
            width = (isWide ? WideWaveWidth : WaveWidth) * Math.Pow(2.0 / span, WidthExponent);
        }

        return new(capacity + (isNoisy ? NoisyOffset * Variance(capacity) : 0), width);
    }

    /// <summary>
    /// Whether a chain is long enough to be decoded by a wave that travels along it. In a shorter one all blocks feel
    /// both ends, and fail together as one block does.
    /// </summary>
    public static bool HasWaves(Ensemble ensemble, long blocks) =>
        ensemble.Memory > 0 && blocks >= 2 * (ensemble.Memory + 1);

    /// <summary>
    /// The capacity at which the chance of a stall is that of a normal tail beyond so many standard deviations.
    /// </summary>
    public double Needs(double deviations, double blockDeviation) =>
        Limit + ((Shift + (deviations * Width)) * blockDeviation);

    /// <summary>The chance that one block stalls on a channel of some capacity.</summary>
    public double Chance(double capacity, double blockDeviation) =>
        Normal.CDF(0, 1, (Shift - ((capacity - Limit) / blockDeviation)) / Width);
}
