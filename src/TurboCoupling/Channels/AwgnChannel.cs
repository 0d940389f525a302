using System.Diagnostics.CodeAnalysis;
using System.Numerics;
using System.Runtime.CompilerServices;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.RootFinding;

namespace TurboCoupling;

/// <summary>BPSK (0 is +1, 1 is −1) with additive white Gaussian noise. Immutable.</summary>
public sealed class AwgnChannel : IChannel
{
    private const double MaxDb = 100;

    private AwgnChannel(double esN0Db) => EsN0Db = esN0Db;

    /// <summary>The energy per code bit over the noise density, in dB.</summary>
    public double EsN0Db { get; }

    /// <summary>The standard deviation σ of the noise.</summary>
    public double Sigma => Math.Sqrt(0.5 * Math.Pow(10, -EsN0Db / 10));

    /// <summary>The capacity with BPSK, in bits per use.</summary>
    public double Capacity
    {
        get
        {
            double sigma = Sigma;
            double loss = IntegrateOverNoise(noise => Math.Exp(-noise * noise / 2) * InformationLoss(sigma, noise));
            return 1 - (loss / (Math.Sqrt(2 * Math.PI) * Math.Log(2)));
        }
    }

    /// <summary>The channel dispersion V: the variance of the information density, in bits squared.</summary>
    internal double Dispersion
    {
        get
        {
            double sigma = Sigma, meanLoss = 1 - Capacity;
            return IntegrateOverNoise(noise =>
            {
                double loss = InformationLoss(sigma, noise) / Math.Log(2);
                return Normal.PDF(0, 1, noise) * (loss - meanLoss) * (loss - meanLoss);
            });
        }
    }

    /// <summary>Makes the channel from the energy per information bit.</summary>
    /// <param name="ebN0Db">Eb/N0 in dB, from −100 to 100.</param>
    /// <param name="rate">The code's true rate, <see cref="CoupledCode.Rate"/>.</param>
    /// <returns>The channel.</returns>
    public static AwgnChannel FromEbN0(double ebN0Db, double rate) =>
        new(Require.InRange(ebN0Db, -MaxDb, MaxDb, "Eb/N0 in dB") + RateInDb(rate));

    /// <summary>Makes the channel from the energy per code bit.</summary>
    /// <param name="esN0Db">Es/N0 in dB, from −100 to 100.</param>
    /// <returns>The channel.</returns>
    public static AwgnChannel FromEsN0(double esN0Db) => new(Require.InRange(esN0Db, -MaxDb, MaxDb, "Es/N0 in dB"));

    /// <summary>Finds the channel that has a given capacity with BPSK.</summary>
    /// <param name="capacity">Bits per use, from 1e-9 to 1 − 1e-9.</param>
    /// <returns>The channel.</returns>
    public static AwgnChannel WithCapacity(double capacity)
    {
        Require.InRange(capacity, 1e-9, 1 - 1e-9, "The capacity");
        return new(Brent.FindRoot(db => new AwgnChannel(db).Capacity - capacity, -MaxDb, 20, accuracy: 1e-9));
    }

    /// <summary>The energy per information bit over the noise density.</summary>
    /// <param name="rate">The code's rate, above 0 and at most 1.</param>
    /// <returns>Eb/N0 in dB.</returns>
    public double EbN0Db(double rate) => EsN0Db - RateInDb(rate);

    /// <summary>Sends one codeword. The same seed gives the same noise again.</summary>
    /// <remarks>In a loop, pass a <see cref="Noise"/> instead, so that each frame gets its own.</remarks>
    /// <param name="codeword">Bits, one to a byte.</param>
    /// <param name="seed">Picks the noise.</param>
    /// <returns>An LLR for each bit; positive means 0.</returns>
    /// <exception cref="ArgumentException">A value is not 0 or 1.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Its default is released.")]
    public float[] Transmit(ReadOnlySpan<byte> codeword, long seed = 0) => this.TransmitOnce(codeword, seed);

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise)
    {
        ChannelExtensions.RequireArguments(bits, llrs, noise);

        // The LLR is 2/σ² · (±1 + σ · noise).
        double sigma = Sigma;
        float mean = (float)(2 / (sigma * sigma));
        GaussianNoise.Fill(llrs, (float)(2 / sigma), ref noise.Rng);

        int i = 0, n = Vector<float>.Count;
        for (; Vector.IsHardwareAccelerated && i <= bits.Length - (4 * n); i += 4 * n)
        {
            Vector.Widen(new Vector<byte>(bits[i..]), out Vector<ushort> low, out Vector<ushort> high);
            AddSignal(Vector.WidenLower(low), mean, llrs[i..]);
            AddSignal(Vector.WidenUpper(low), mean, llrs[(i + n)..]);
            AddSignal(Vector.WidenLower(high), mean, llrs[(i + (2 * n))..]);
            AddSignal(Vector.WidenUpper(high), mean, llrs[(i + (3 * n))..]);
        }

        for (; i < bits.Length; i++)
        {
            llrs[i] += mean * (1 - (2 * bits[i]));
        }
    }

    // By how much one use falls short of carrying a whole bit, in nats: ln(1 + e^−L) for the LLR L of a sent 0, written
    // so that it cannot overflow. The capacity is one bit less its mean. The noise is in standard deviations.
    private static double InformationLoss(double sigma, double noise)
    {
        double llr = 2 * (1 + (sigma * noise)) / (sigma * sigma);
        return Math.Max(0, -llr) + Math.Log(1 + Math.Exp(-Math.Abs(llr)));
    }

    // For a smooth function that dies away at both ends, the error of the trapezium rule falls exponentially with the
    // number of points. With these, finer steps change the capacity by less than 1e-14.
    private static double IntegrateOverNoise(Func<double, double> function) =>
        NewtonCotesTrapeziumRule.IntegrateComposite(function, -10, 10, numberOfPartitions: 400);

    // A bit that is shifted into the sign bit of a float turns +mean into −mean by an XOR.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSignal(Vector<uint> bits, float mean, Span<float> llrs) =>
        (new Vector<float>(llrs) + (Vector.AsVectorSingle(bits << 31) ^ new Vector<float>(mean))).CopyTo(llrs);

    private static double RateInDb(double rate) =>
        rate is > 0 and <= 1
            ? 10 * Math.Log10(rate)
            : throw Require.OutOfRange(nameof(rate), $"The rate must be above 0 and at most 1, not {rate}.");
}
