using System.Numerics;

namespace TurboCoupling.Tests;

/// <summary>3GPP TS 36.211, section 7.1, and the LLRs of whole symbols, as a textbook writes them.</summary>
internal static class PlainModem
{
    // By their size; bit i of a symbol is bit i of its index.
    private static readonly Dictionary<int, Complex[]> Points = new[] { 1, 2, 4, 6, 8 }.ToDictionary(
        size => size,
        size => Enumerable.Range(0, 1 << size)
            .Select(label => Map([.. Enumerable.Range(0, size).Select(bit => (byte)((label >> bit) & 1))]))
            .ToArray());

    public static TheoryData<string> Names => [.. Modulation.All.Select(modulation => modulation.Name)];

    public static Complex Map(byte[] bits)
    {
        int S(int i) => 1 - (2 * bits[i]);
        return bits.Length switch
        {
            1 => new Complex(S(0), S(0)) / Math.Sqrt(2),
            2 => new Complex(S(0), S(1)) / Math.Sqrt(2),
            4 => new Complex(S(0) * (2 - S(2)), S(1) * (2 - S(3))) / Math.Sqrt(10),
            6 => new Complex(S(0) * (4 - (S(2) * (2 - S(4)))), S(1) * (4 - (S(3) * (2 - S(5))))) / Math.Sqrt(42),
            _ => new Complex(
                S(0) * (8 - (S(2) * (4 - (S(4) * (2 - S(6)))))),
                S(1) * (8 - (S(3) * (4 - (S(5) * (2 - S(7))))))) / Math.Sqrt(170),
        };
    }

    public static IEnumerable<double> Demap(Complex received, Complex gain, double density, int size)
    {
        double[] logs = Array.ConvertAll(Points[size], x => -Math.Pow((received - (gain * x)).Magnitude, 2) / density);
        double LogSum(int bit, int value)
        {
            double most = double.NegativeInfinity, sum = 0;
            for (int label = 0; label < logs.Length; label++)
            {
                most = ((label >> bit) & 1) == value ? Math.Max(most, logs[label]) : most;
            }

            for (int label = 0; label < logs.Length; label++)
            {
                sum += ((label >> bit) & 1) == value ? Math.Exp(logs[label] - most) : 0;
            }

            return most + Math.Log(sum);
        }

        return Enumerable.Range(0, size).Select(bit => LogSum(bit, 0) - LogSum(bit, 1));
    }

    /// <summary>
    /// Single precision rounds a received value by a share of the amplitude, and so an LLR by one of the SNR.
    /// </summary>
    public static void ShouldBe(this float[] llrs, IEnumerable<double> exact, double esN0Db)
    {
        llrs.Should().HaveSameCount(exact = [.. exact]);
        llrs.Zip(exact, (llr, expected) => Math.Abs(llr - expected) - (2e-6 * Math.Abs(expected))).Max()
            .Should().BeLessThan(1e-5 + (2e-6 * Math.Pow(10, esN0Db / 10)));
    }
}
