using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The binary erasure channel (BEC), which loses each bit with probability ε. Immutable.</summary>
/// <param name="epsilon">The erasure probability, from 0 to 1.</param>
public sealed class ErasureChannel(double epsilon) : IChannel
{
    /// <summary>The erasure probability ε.</summary>
    public double Epsilon { get; } = Require.InRange(epsilon, 0, 1, "The erasure probability");

    /// <summary>The capacity in bits per use: 1 − ε.</summary>
    public double Capacity => 1 - Epsilon;

    /// <summary>Sends one codeword. The same seed erases the same bits again.</summary>
    /// <remarks>In a loop, pass a <see cref="Noise"/> instead, so that each frame gets its own.</remarks>
    /// <param name="codeword">Bits, one to a byte. Those already erased stay so.</param>
    /// <param name="seed">Picks the erasures.</param>
    /// <returns>The bits, some replaced by <see cref="Bit.Erased"/>.</returns>
    /// <exception cref="ArgumentException">A value is not a bit or an erasure.</exception>
    [OverloadResolutionPriority(1)]
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Its default is released.")]
    public byte[] Transmit(ReadOnlySpan<byte> codeword, long seed = 0) => Transmit(codeword, new Noise(seed));

    /// <summary>Sends the next bits into a new array.</summary>
    /// <param name="codeword">Bits, one to a byte. Those already erased stay so.</param>
    /// <param name="noise">Picks the erasures, and goes on from call to call.</param>
    /// <returns>The bits, some replaced by <see cref="Bit.Erased"/>.</returns>
    /// <exception cref="ArgumentException">A value is not a bit or an erasure.</exception>
    public byte[] Transmit(ReadOnlySpan<byte> codeword, Noise noise)
    {
        byte[] received = new byte[codeword.Length];
        Transmit(codeword, received, noise);
        return received;
    }

    /// <summary>Sends the next bits, without allocating.</summary>
    /// <param name="codeword">Bits, one to a byte. Those already erased stay so.</param>
    /// <param name="received">Receives them, some replaced by <see cref="Bit.Erased"/>. It may be the codeword.</param>
    /// <param name="noise">Picks the erasures, and goes on from call to call.</param>
    /// <exception cref="ArgumentException">The lengths differ, or a value is not a bit or an erasure.</exception>
    public void Transmit(ReadOnlySpan<byte> codeword, Span<byte> received, Noise noise)
    {
        ArgumentNullException.ThrowIfNull(noise);
        Require.Length(received.Length, codeword.Length, "values", nameof(received));
        Bit.RequireBitsOrErasures(codeword);
        codeword.CopyTo(received);
        foreach (ref byte bit in received)
        {
            bit = noise.NextDouble() < Epsilon ? Bit.Erased : bit;
        }
    }

    /// <inheritdoc/>
    public void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise)
    {
        ChannelExtensions.RequireArguments(bits, llrs, noise);

        // Looked up, since a branch on random bits is mispredicted half of the time.
        ReadOnlySpan<float> llrOf = [float.PositiveInfinity, float.NegativeInfinity, 0, 0];
        for (int i = 0; i < bits.Length; i++)
        {
            llrs[i] = llrOf[bits[i] | (noise.NextDouble() < Epsilon ? 2 : 0)];
        }
    }
}
