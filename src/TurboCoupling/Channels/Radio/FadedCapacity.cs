using System.Numerics.Tensors;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>How the <see cref="BicmCapacity"/> is distributed over Rayleigh fades. Immutable.</summary>
internal sealed class FadedCapacity
{
    // |h|² is taken on this grid. It is exponentially distributed, so it lies below the grid with a probability of
    // 1e-13, and above it with e^−39.8. The step is a choice between time and accuracy.
    private const double DeepestDb = -130, HighestDb = 16, StepDb = 0.05;

    // The distribution of the mean capacity of up to so many fades is found by convolving histograms of so many bins.
    // That of more fades is taken as normal. Both numbers are choices: a convolution takes time in proportion to the
    // square of the bins, and each fade blurs the result by a fraction of a bin.
    private const int MostFades = 512, Bins = 2048;

    private static readonly double[] FadesDb = Generate.LinearRange(DeepestDb, StepDb, HighestDb);

    // The probability of each point of the grid: the density e^−x of x = |h|², times the width x · ln 10 / 10 of a dB.
    private static readonly double[] Probabilities =
        [.. FadesDb.Select(db => Math.Pow(10, db / 10)).Select(x => x * Math.Exp(-x) * StepDb * Math.Log(10) / 10)];

    private readonly double[] _capacities;

    public FadedCapacity(Modulation modulation, double esN0Db)
    {
        var capacity = BicmCapacity.Of(modulation);
        _capacities = Array.ConvertAll(FadesDb, fade => capacity.At(esN0Db + fade));
        Mean = Math.Min(1, Expectation(value => value));
    }

    /// <summary>The ergodic capacity.</summary>
    public double Mean { get; }

    /// <summary>The probability that symbols which start with a new fade meet less capacity than is needed.</summary>
    /// <param name="symbols">Their number.</param>
    /// <param name="coherence">The symbols in a fade.</param>
    /// <param name="needed">Bits per code bit, above 0.</param>
    /// <param name="deviation">How much that need varies, as a normal variable.</param>
    public double Outage(long symbols, int coherence, double needed, double deviation = 0)
    {
        (long fades, long rest) = Math.DivRem(symbols, coherence);
        if (fades > MostFades)
        {
            double variance = Expectation(value => (value - Mean) * (value - Mean)) * coherence / symbols;
            return Normal.CDF(Mean, Math.Sqrt(variance + (deviation * deviation)) + double.Epsilon, needed);
        }

        // The bins reach up to the most capacity that may be needed. A sum that has passed that can only grow, and is
        // no outage, so it is dropped. The fades are added by repeated squaring, starting from the last, incomplete
        // one.
        double width = (needed + (6 * deviation)) / (Bins - 1);
        double[] sum = Histogram((double)rest / symbols / width);
        double[] power = Histogram((double)coherence / symbols / width);
        for (; fades > 0; fades /= 2)
        {
            sum = fades % 2 == 1 ? Convolve(sum, power) : sum;
            power = fades > 1 ? Convolve(power, power) : power;
        }

        // With a fixed need, the last bin is centred on it, so half of that bin is an outage.
        double Failure(int bin) =>
            deviation > 0 ? Normal.CDF(bin * width, deviation, needed) : bin < Bins - 1 ? 1 : 0.5;
        return Math.Min(1, sum.Select((probability, bin) => probability * Failure(bin)).Sum());
    }

    private static double[] Convolve(double[] left, double[] right)
    {
        // Products of smaller probabilities would be subnormal, which is slow.
        const double Least = 1e-100;
        double[] sum = new double[Bins];
        for (int shift = 0; shift < Bins; shift++)
        {
            if (left[shift] > 0)
            {
                TensorPrimitives.MultiplyAdd(right.AsSpan(..^shift), left[shift], sum.AsSpan(shift), sum.AsSpan(shift));
            }
        }

        return Array.ConvertAll(sum, probability => probability < Least ? 0 : probability);
    }

    private double Expectation(Func<double, double> function)
    {
        double sum = 0;
        for (int i = 0; i < Probabilities.Length; i++)
        {
            sum += Probabilities[i] * function(_capacities[i]);
        }

        return sum;
    }

    // A value is shared between the two nearest bins in proportion to its nearness, which keeps the mean exact.
    private double[] Histogram(double binsPerBit)
    {
        double[] histogram = new double[Bins + 1];
        for (int i = 0; i < Probabilities.Length; i++)
        {
            if (_capacities[i] * binsPerBit is var place and < Bins)
            {
                histogram[(int)place] += Probabilities[i] * (1 - (place % 1));
                histogram[(int)place + 1] += Probabilities[i] * (place % 1);
            }
        }

        return histogram[..Bins];
    }
}
