using MathNet.Numerics.Distributions;

namespace TurboCoupling;

/// <summary>BPSK on AWGN. Its samples are evenly spaced quantiles, so they have no error of their own.</summary>
internal sealed class SampledAwgn : ISampledChannel
{
    private const int Bits = 16;

    private readonly float[] _noise = [.. Quantiles().Select(share => (float)Normal.InvCDF(0, 1, share))];

    /// <summary>Shares from 0 to 1 in bit-reversed order, which spreads any run of them evenly.</summary>
    public static IEnumerable<double> Quantiles() =>
        Enumerable.Range(0, 1 << Bits).Select(i => (RscCode.Reverse(i, Bits) + 0.5) / (1 << Bits));

    public float[] Llrs(double esN0Db)
    {
        float mean = (float)(4 * Math.Pow(10, esN0Db / 10)), deviation = MathF.Sqrt(2 * mean);
        return Array.ConvertAll(_noise, noise => mean + (deviation * noise));
    }

    public double EsN0DbAt(double bhattacharyya) => 10 * Math.Log10(-Math.Log(bhattacharyya));
}
