using System.Collections.Concurrent;
using MathNet.Numerics;
using MathNet.Numerics.Interpolation;
using MathNet.Numerics.RootFinding;

namespace TurboCoupling;

/// <summary>
/// The capacity of bit-interleaved coded modulation on AWGN: the mutual information between a code bit and its LLR, as
/// the mean over the bits of a symbol (Caire, Taricco and Biglieri, "Bit-interleaved coded modulation"). Its logarithm
/// is tabulated and interpolated, since fading asks for thousands of values. Immutable.
/// </summary>
internal sealed class BicmCapacity
{
    // The range of Es/N0 in the table. Below it the capacity is proportional to Es/N0. Above it the capacity is 1,
    // since even in 256-QAM a level is then more than 10 standard deviations of the noise from the nearest decision
    // boundary. The step is a choice between the time to make the table and the error of the interpolation.
    private const double LowestDb = -60, HighestDb = 40, StepDb = 0.5;

    // The noise is integrated over ±8 standard deviations by the trapezium rule, whose error falls exponentially with
    // the number of points. For BPSK these leave less than 1e-9.
    private const double NoiseStep = 0.2;
    private const int NoiseSteps = 40;

    private static readonly ConcurrentDictionary<Modulation, BicmCapacity> Known = new();

    private readonly CubicSpline _logarithm;

    private BicmCapacity(Modulation modulation)
    {
        double[] decibels = Generate.LinearRange(LowestDb, StepDb, HighestDb);
        double[] logarithms = Array.ConvertAll(
            decibels, db => Math.Log(Integrate(modulation.BitsPerAxis, modulation.GainAt(db))));
        _logarithm = CubicSpline.InterpolateNaturalSorted(decibels, logarithms);
    }

    public static BicmCapacity Of(Modulation modulation) => Known.GetOrAdd(modulation, static one => new(one));

    /// <summary>The Eb/N0 in dB at which the capacity, or in fading its mean, has a given value.</summary>
    public static double EbN0DbAt(double capacity, double rate, Modulation modulation, bool fades)
    {
        const double MostDb = 110;
        Require.InRange(capacity, 1e-9, 1 - 1e-9, "The capacity");
        double Excess(double db) => (fades ? new FadedCapacity(modulation, db).Mean : Of(modulation).At(db)) - capacity;
        double esN0Db = Brent.FindRoot(Excess, -MostDb, MostDb, accuracy: 1e-9);
        return esN0Db - RadioChannel.FromEbN0(0, rate, modulation).EsN0Db;
    }

    /// <summary>In bits per code bit.</summary>
    public double At(double esN0Db) => esN0Db switch
    {
        < LowestDb => At(LowestDb) * Math.Pow(10, (esN0Db - LowestDb) / 10),
        >= HighestDb => 1,
        _ => Math.Min(1, Math.Exp(_logarithm.Interpolate(esN0Db))),
    };

    // One plus the mean of log2 P(bit sent | value), over the bits of an axis, the levels and the noise. The negative
    // levels mirror the positive ones, so only those are sent: the first half of the labels.
    private static double Integrate(int bits, double gain)
    {
        double[] levels = [.. Enumerable.Range(0, 1 << bits).Select(label => gain * Pam.Level(label, bits))];
        Span<double> agreeing = stackalloc double[bits];
        double sum = 0, weights = 0;
        for (int sent = 0; sent < levels.Length / 2; sent++)
        {
            for (int step = -NoiseSteps; step <= NoiseSteps; step++)
            {
                double noise = step * NoiseStep, all = 0, product = 1;
                agreeing.Clear();
                for (int label = 0; label < levels.Length; label++)
                {
                    double distance = levels[sent] + noise - levels[label];
                    double density = Math.Exp(-distance * distance / 2);
                    all += density;
                    for (int bit = 0; bit < bits; bit++)
                    {
                        agreeing[bit] += (((label ^ sent) >> bit) & 1) == 0 ? density : 0;
                    }
                }

                foreach (double share in agreeing)
                {
                    product *= 2 * share / all;
                }

                double weight = Math.Exp(-noise * noise / 2);
                (sum, weights) = (sum + (weight * Math.Log2(product)), weights + weight);
            }
        }

        return sum / weights / bits;
    }
}
