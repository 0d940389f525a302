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

    /// <summary>
    /// A partial sum above this cannot fall to zero again, so the word's other bits need not be drawn.
    /// </summary>
    public abstract double SafeSum { get; }

    /// <summary>The erasure probability of the erasure channel with the same capacity.</summary>
    public abstract double ErasureEquivalent { get; }

    /// <summary>Whether it is another than the erasure channel.</summary>
    public bool IsNoisy => this is not Erasures;

    /// <exception cref="ArgumentOutOfRangeException">The channel is the BSC, or its parameter out of range.</exception>
    public static WordChannel Of(ChannelKind channel, double parameter, double rate) => channel switch
    {
        ChannelKind.Bec => new Erasures(new ErasureChannel(parameter).Epsilon),
        ChannelKind.Awgn => new Gaussian(AwgnChannel.FromEbN0(parameter, rate)),
        _ => throw Require.OutOfRange(nameof(channel), $"Floors are predicted on the BEC and AWGN, not on {channel}."),
    };

    /// <summary>The chance that a word of this weight occurs.</summary>
    public abstract double Chance(int weight);

    /// <summary>
    /// The factor by which a word becomes less likely if one more trellis gives an extrinsic for one of its bits. That
    /// extrinsic carries as much information as one that is erased with the given probability.
    /// </summary>
    public abstract double ChanceToMiss(double erased);

    /// <summary>The value of a bit, from a uniform random number.</summary>
    public abstract double Value(ulong random);

    /// <summary>Draws the values of a word's bits, given that it occurs.</summary>
    public abstract void DrawOccurring(Span<double> values, ref Rng rng);

    private sealed class Erasures(double epsilon) : WordChannel
    {
        public override double WorstBer => epsilon;

        public override double SafeSum => 0;

        public override double ErasureEquivalent => epsilon;

        public override double ChanceToMiss(double erased) => erased;

        public override double Chance(int weight) => Math.Pow(epsilon, weight);

        public override double Value(ulong random) => (long)(random >> 11) < epsilon * (1L << 53) ? 0 : 1;

        public override void DrawOccurring(Span<double> values, ref Rng rng) => values.Clear();
    }

    private sealed class Gaussian(AwgnChannel channel) : WordChannel
    {
        private const int QuantileBits = 12;

        private static readonly double[] Quantiles =
            [.. Enumerable.Range(0, 1 << QuantileBits).Select(i => InverseQ((i + 0.5) / (1 << QuantileBits)))];

        private readonly double _sigma = channel.Sigma;

        public override double WorstBer => 0.5;

        public override double ErasureEquivalent => Math.Clamp(1 - channel.Capacity, 0, 1);

        // This is the Bhattacharyya parameter of the Gaussian channel with that capacity.
        public override double ChanceToMiss(double erased) =>
            Math.Exp(-Math.Pow(10, AwgnChannel.WithCapacity(Math.Clamp(1 - erased, 1e-9, 1 - 1e-9)).EsN0Db / 10));

        public override double SafeSum => double.PositiveInfinity;

        public override double Chance(int weight) => SpecialFunctions.Erfc(Math.Sqrt(weight / 2.0) / _sigma) / 2;

        public override double Value(ulong random) => 1 + (_sigma * Quantiles[random >> (64 - QuantileBits)]);

        // For Gaussian values, their differences from their mean are independent of their sum. So the sum is drawn from
        // the tail below zero, the values are drawn freely, and all are then shifted alike to have that sum.
        public override void DrawOccurring(Span<double> values, ref Rng rng)
        {
            double tail = InverseQ(Math.Max(double.Epsilon, (1 - rng.NextDouble()) * Chance(values.Length)));
            double excess = (_sigma * Math.Sqrt(values.Length) * tail) - values.Length;
            foreach (ref double value in values)
            {
                value = Value(rng.Next());
                excess += value;
            }

            foreach (ref double value in values)
            {
                value -= excess / values.Length;
            }
        }

        private static double InverseQ(double tail) => Math.Sqrt(2) * SpecialFunctions.ErfcInv(2 * tail);
    }
}
