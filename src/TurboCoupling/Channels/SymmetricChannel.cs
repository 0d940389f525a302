using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>The binary symmetric channel (BSC), which flips each bit with probability p. Immutable.</summary>
/// <param name="crossover">The crossover probability, from 0 to 1/2.</param>
public sealed class SymmetricChannel(double crossover) : IChannel
{
    /// <summary>The crossover probability p.</summary>
    public double Crossover { get; } = Require.InRange(crossover, 0, 0.5, "The crossover probability");

    /// <summary>The capacity in bits per use: 1 − h(p).</summary>
    public double Capacity => Crossover == 0
        ? 1
        : 1 + (Crossover * Math.Log2(Crossover)) + ((1 - Crossover) * Math.Log2(1 - Crossover));

    /// <summary>The LLR of a received 0, ln((1 − p)/p); infinite when p is 0.</summary>
    public double Reliability => Math.Log((1 - Crossover) / Crossover);

    /// <summary>Finds the channel that has a given capacity.</summary>
    /// <param name="capacity">Bits per use, from 0 to 1.</param>
    /// <returns>The channel.</returns>
    public static SymmetricChannel WithCapacity(double capacity)
    {
        Require.InRange(capacity, 0, 1, "The capacity");
        return new(MathNet.Numerics.RootFinding.Bisection.FindRoot(
            p => new SymmetricChannel(p).Capacity - capacity, 0, 0.5, accuracy: 1e-12));
    }

    /// <summary>Sends one codeword. The same seed flips the same bits again.</summary>
    /// <remarks>In a loop, pass a <see cref="Noise"/> instead, so that each frame gets its own.</remarks>
    /// <param name="codeword">Bits, one to a byte.</param>
    /// <param name="seed">Picks the flips.</param>
    /// <returns>An LLR for each bit: plus <see cref="Reliability"/> for a received 0, minus for a 1.</returns>
    /// <exception cref="ArgumentException">A value is not 0 or 1.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = "Its default is released.")]
    public float[] Transmit(ReadOnlySpan<byte> codeword, long seed = 0) => this.TransmitOnce(codeword, seed);

    /// <inheritdoc/>
    public void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise)
    {
        ChannelExtensions.RequireArguments(bits, llrs, noise);

        // Looked up, since a branch on random bits is mispredicted half of the time.
        ReadOnlySpan<float> llrOf = [(float)Reliability, (float)-Reliability];
        for (int i = 0; i < bits.Length; i++)
        {
            llrs[i] = llrOf[bits[i] ^ (noise.NextDouble() < Crossover ? 1 : 0)];
        }
    }
}
