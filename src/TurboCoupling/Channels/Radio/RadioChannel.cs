using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Bit-interleaved coded modulation: a bit interleaver, a <see cref="TurboCoupling.Modulation"/>, flat Rayleigh fading
/// if you ask for it, white Gaussian noise, and a demapper that gives exact LLRs. Immutable.
/// </summary>
/// <remarks>
/// Each call of <see cref="Transmit"/> is one block: it is interleaved within itself, and random bits fill its last
/// symbol. A fade lasts from call to call with the same <see cref="Noise"/>.
/// </remarks>
/// <example><code>RadioChannel.FromEbN0(6, code.Rate, Modulation.Qam16).WithRayleighFading(100)</code></example>
public sealed class RadioChannel : IChannel
{
    private readonly float _gain;

    private RadioChannel(double esN0Db, Modulation modulation, int? coherence, bool hasBitInterleaver)
    {
        (EsN0Db, Modulation, Coherence, HasBitInterleaver) = (esN0Db, modulation, coherence, hasBitInterleaver);
        _gain = (float)modulation.GainAt(esN0Db);
    }

    /// <summary>The mean energy per symbol over the noise density, in dB.</summary>
    public double EsN0Db { get; }

    /// <summary>The constellation.</summary>
    public Modulation Modulation { get; }

    /// <summary>The symbols that a fade lasts; null without fading.</summary>
    public int? Coherence { get; }

    /// <summary>
    /// Whether a block's bits are shuffled before they are mapped. By default they are, except for BPSK.
    /// </summary>
    public bool HasBitInterleaver { get; }

    /// <summary>
    /// The capacity for a decoder that takes the LLRs as independent (BICM), in bits per code bit. With fading it is
    /// the mean over all fades, the ergodic capacity; for a frame that meets few of them see <see cref="Outage"/>.
    /// </summary>
    public double Capacity => Coherence is null
        ? BicmCapacity.Of(Modulation).At(EsN0Db)
        : new FadedCapacity(Modulation, EsN0Db).Mean;

    /// <summary>Makes a channel without fading from the energy per information bit: Es = Qm · rate · Eb.</summary>
    /// <param name="ebN0Db">Eb/N0 in dB, from −100 to 100.</param>
    /// <param name="rate">The code's true rate, <see cref="CoupledCode.Rate"/>.</param>
    /// <param name="modulation">The constellation.</param>
    /// <returns>The channel.</returns>
    public static RadioChannel FromEbN0(double ebN0Db, double rate, Modulation modulation)
    {
        ArgumentNullException.ThrowIfNull(modulation);
        double perCodeBit = AwgnChannel.FromEbN0(ebN0Db, rate).EsN0Db;
        return Create(perCodeBit + (10 * Math.Log10(modulation.BitsPerSymbol)), modulation);
    }

    /// <summary>Makes a channel without fading from the energy per symbol.</summary>
    /// <param name="esN0Db">Es/N0 in dB, from −100 to 100.</param>
    /// <param name="modulation">The constellation.</param>
    /// <returns>The channel.</returns>
    public static RadioChannel FromEsN0(double esN0Db, Modulation modulation)
    {
        ArgumentNullException.ThrowIfNull(modulation);
        return Create(AwgnChannel.FromEsN0(esN0Db).EsN0Db, modulation);
    }

    /// <summary>Adds independent fades h with E|h|² = 1, which the receiver knows.</summary>
    /// <param name="coherence">The symbols that each lasts, at least 1.</param>
    /// <returns>A new channel.</returns>
    public RadioChannel WithRayleighFading(int coherence = 1) =>
        new(EsN0Db, Modulation, RequireCoherence(coherence), HasBitInterleaver);

    /// <summary>Switches the bit interleaver on or off. It is a random permutation, one for each length.</summary>
    /// <param name="enabled">Whether to interleave.</param>
    /// <returns>A new channel.</returns>
    public RadioChannel WithBitInterleaver(bool enabled = true) => new(EsN0Db, Modulation, Coherence, enabled);

    /// <summary>
    /// The chance that the fades of a frame leave it less capacity than its rate. A long code of that rate can have no
    /// lower frame error rate. It is computed on a grid, which blurs rates above 0.98.
    /// </summary>
    /// <param name="rate">The code's rate, from 1e-9 to 1.</param>
    /// <param name="codeBits">The code bits in a frame, which starts with a new fade.</param>
    /// <returns>The outage probability; 0 or 1 without fading.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public double Outage(double rate, long codeBits)
    {
        Require.InRange(rate, 1e-9, 1, "The rate");
        Require.InRange(codeBits, 1, long.MaxValue / 2, "The number of code bits");
        return Coherence is int coherence
            ? new FadedCapacity(Modulation, EsN0Db).Outage(Modulation.SymbolsFor(codeBits), coherence, rate)
            : Capacity < rate ? 1 : 0;
    }

    /// <inheritdoc/>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise)
    {
        ChannelExtensions.RequireArguments(bits, llrs, noise);
        ReadOnlySpan<int> order = SymbolOrder.For(bits.Length, Modulation, HasBitInterleaver);
        int padding = order.Length > bits.Length ? (int)noise.Rng.Next() : 0;
        Span<float> values = stackalloc float[Pam.Chunk], levels = stackalloc float[Pam.Chunk];
        Span<float> gains = stackalloc float[Pam.Chunk];
        gains.Fill(_gain);
        while (!order.IsEmpty)
        {
            int symbols = Math.Min(Modulation.SymbolsPerChunk, order.Length / Modulation.BitsPerSymbol);
            int count = symbols * Modulation.Axes;
            if (Coherence is int coherence)
            {
                RayleighFading.Fill(gains, symbols, coherence, _gain, noise);

                // The second axis of each symbol, if there is one, has the same fade as the first.
                gains[..(count - symbols)].CopyTo(gains[symbols..]);
            }

            ReadOnlySpan<int> chunk = order[..(symbols * Modulation.BitsPerSymbol)];
            Pam.Map(bits, padding, chunk, count, levels);
            GaussianNoise.Fill(values, deviation: 1, ref noise.Rng);
            AddSignal(Pam.Vectors(levels, count), Pam.Vectors(gains, count), Pam.Vectors(values, count));
            Pam.Demap(values, gains, chunk, count, llrs);
            order = order[chunk.Length..];
        }
    }

    internal static int RequireCoherence(int coherence) =>
        Require.InRange(coherence, 1, int.MaxValue, "The coherence in symbols");

    private static RadioChannel Create(double esN0Db, Modulation modulation) =>
        new(esN0Db, modulation, coherence: null, hasBitInterleaver: modulation != Modulation.Bpsk);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddSignal(Span<Vector<float>> levels, Span<Vector<float>> gains, Span<Vector<float>> values)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += gains[i] * levels[i];
        }
    }
}
