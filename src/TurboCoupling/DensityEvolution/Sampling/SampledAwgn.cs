using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>BPSK on AWGN. Its samples are evenly spaced quantiles, so they have no error of their own.</summary>
internal sealed class SampledAwgn : ISampledChannel
{
    private const int Bits = 16;

    private readonly float[] _noise = [.. Quantiles().Select(share => (float)Normal.InvCDF(0, 1, share))];

    /// <summary>
    /// Evenly spaced probabilities from 0 to 1. They are in bit-reversed order, so that any run of neighbours is spread
    /// evenly over the whole range too.
    /// </summary>
    public static IEnumerable<double> Quantiles() =>
        Enumerable.Range(0, 1 << Bits).Select(i => (RscCode.Reverse(i, Bits) + 0.5) / (1 << Bits));

    public float[] Llrs(double esN0Db)
    {
        // The LLR of BPSK on AWGN is normal, with a mean of 4·Es/N0 and a variance of twice that.
        float mean = (float)(4 * Math.Pow(10, esN0Db / 10)), deviation = MathF.Sqrt(2 * mean);
        return Array.ConvertAll(_noise, noise => mean + (deviation * noise));
    }

    public double EsN0DbAt(double bhattacharyya) => 10 * Math.Log10(-Math.Log(bhattacharyya));
}
