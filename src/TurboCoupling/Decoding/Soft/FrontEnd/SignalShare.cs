using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Estimates how good a Gaussian channel was from the shape of its output, on any scale. Let q be the share of the
/// power that is signal. The values then have a kurtosis of 3 − 2q², and 2√q/(1 − q) is the root mean square of their
/// true LLRs (Pauluzzi and Beaulieu, "A Comparison of SNR Estimation Techniques for the AWGN Channel").
/// </summary>
/// <param name="Size">
/// The root mean square of the values that are neither erased nor infinite; 0 if there is none.
/// </param>
/// <param name="Squared">The estimate of q². Noise, fading and QAM can make it negative.</param>
/// <param name="Count">The values that it rests on.</param>
internal readonly record struct SignalShare(double Size, double Squared, int Count)
{
    private const int MostSamples = 1 << 15;

    // This makes LLRs of about 64, which are certainties to a decoder.
    private const double Most = 0.97;

    /// <summary>Whether the values all have one magnitude, which hides their noise.</summary>
    public bool IsHard => Squared > 1 - 1e-9;

    /// <summary>The estimate of q.</summary>
    public double Value => Math.Sqrt(Math.Clamp(Squared, 0, 1));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static SignalShare Of(ReadOnlySpan<float> values)
    {
        (double squares, double fourths, int count, int zeros, int ones) = (0, 0, 0, 0, 0);

        // An odd step does not fall in with the symbols of a modulation.
        for (int i = 0, step = (values.Length / MostSamples) | 1; i < values.Length; i += step)
        {
            double square = float.IsFinite(values[i]) ? (double)values[i] * values[i] : 0;
            (squares, fourths) = (squares + square, fourths + (square * square));
            count += square > 0 ? 1 : 0;
            zeros += values[i] == 0 ? 1 : 0;
            ones += square == 1 ? 1 : 0;
        }

        // Rounding to integers makes about as many zeros as it makes values of +1. The other zeros are erasures.
        count += ones < count ? Math.Min(zeros, ones / 2) : 0;
        return count == 0
            ? default
            : new(Math.Sqrt(squares / count), (3 - (count * fourths / (squares * squares))) / 2, count);
    }

    /// <summary>The gain that makes the values true LLRs.</summary>
    public double Gain()
    {
        // The estimate of q² may be negative, but q² cannot. So it is replaced by about the mean of a normal
        // distribution that is cut off at 0: the estimate itself if that is large, and 0.8 standard errors if it is 0.
        double share = Math.Min(Most, Math.Sqrt((Squared + double.Hypot(Squared, 1.6 * Error(Value))) / 2));
        return 2 * Math.Sqrt(share) / (1 - share) / Size;
    }

    /// <summary>
    /// How badly the shape fits the claim that a gain gives true LLRs: χ², less the least that it can be.
    /// </summary>
    public double Misfit(double gain)
    {
        double size = gain * Size, share = Math.Pow((double.Hypot(1, size) - 1) / size, 2);
        double error = Error(Math.Min(share, Value)), miss = (share * share) - Squared, least = Math.Min(0, Squared);
        return IsHard || Size == 0 ? 0 : ((miss * miss) - (least * least)) / (error * error);
    }

    // The kurtosis of n values has a standard error of √(24/n) at q = 0, and of (1 − q)·√(32/n) near q = 1. The
    // estimate of q² has half of that, which puts 6 and 8 under the root. The second term allows for values that were
    // rounded or clipped, and so are never quite Gaussian.
    private double Error(double share) => (1 - share) * (Math.Sqrt(7.0 / Count) + (0.05 * share));
}
