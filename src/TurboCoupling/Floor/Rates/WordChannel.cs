using MathNet.Numerics;

namespace TurboCoupling;

/// <summary>
/// A channel as the all-zero codeword meets it. Each sent bit gets a value, and a word <em>occurs</em> if the values of
/// its bits sum to zero or less: they are all erased, or it is more likely than the word that was sent.
/// </summary>
internal abstract class WordChannel
{
    /// <summary>The BER of a decoder that learns nothing.</summary>
    public abstract double WorstBer { get; }

    /// <summary>A sum above this cannot fall to zero again.</summary>
    public abstract double SafeSum { get; }

    /// <exception cref="ArgumentOutOfRangeException">The channel is the BSC, or its parameter out of range.</exception>
    public static WordChannel Of(ChannelKind channel, double parameter, double rate) => channel switch
    {
        ChannelKind.Bec => new Erasures(new ErasureChannel(parameter).Epsilon),
        ChannelKind.Awgn => new Gaussian(AwgnChannel.FromEbN0(parameter, rate).Sigma),
        _ => throw Require.OutOfRange(nameof(channel), $"Floors are predicted on the BEC and AWGN, not on {channel}."),
    };

    /// <summary>The chance that a word of this weight occurs.</summary>
    public abstract double Chance(int weight);

    /// <summary>The value of a bit, from a uniform random number.</summary>
    public abstract double Value(ulong random);

    /// <summary>Draws the values of a word's bits, given that it occurs.</summary>
    public abstract void DrawOccurring(Span<double> values, ref Rng rng);

    private sealed class Erasures(double epsilon) : WordChannel
    {
        public override double WorstBer => epsilon;

        public override double SafeSum => 0;

        public override double Chance(int weight) => Math.Pow(epsilon, weight);

        public override double Value(ulong random) => (long)(random >> 11) < epsilon * (1L << 53) ? 0 : 1;

        public override void DrawOccurring(Span<double> values, ref Rng rng) => values.Clear();
    }

    private sealed class Gaussian(double sigma) : WordChannel
    {
        private const int QuantileBits = 12;

        private static readonly double[] Quantiles =
            [.. Enumerable.Range(0, 1 << QuantileBits).Select(i => InverseQ((i + 0.5) / (1 << QuantileBits)))];

        public override double WorstBer => 0.5;

        public override double SafeSum => double.PositiveInfinity;

        public override double Chance(int weight) => SpecialFunctions.Erfc(Math.Sqrt(weight / 2.0) / sigma) / 2;

        public override double Value(ulong random) => 1 + (sigma * Quantiles[random >> (64 - QuantileBits)]);

        // The values' differences are independent of their sum, so only the sum is drawn from its tail.
        public override void DrawOccurring(Span<double> values, ref Rng rng)
        {
            double tail = InverseQ(Math.Max(double.Epsilon, (1 - rng.NextDouble()) * Chance(values.Length)));
            double excess = (sigma * Math.Sqrt(values.Length) * tail) - values.Length;
            foreach (ref double value in values)
            {
                excess += value = Value(rng.Next());
            }

            foreach (ref double value in values)
            {
                value -= excess / values.Length;
            }
        }

        private static double InverseQ(double tail) => Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * tail);
    }
}
