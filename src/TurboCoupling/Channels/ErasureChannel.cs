namespace TurboCoupling;

/// <summary>The binary erasure channel (BEC), which loses each bit with probability ε. Immutable.</summary>
/// <param name="epsilon">The erasure probability, from 0 to 1.</param>
public sealed class ErasureChannel(double epsilon)
{
    /// <summary>The erasure probability ε.</summary>
    public double Epsilon { get; } = Require.InRange(epsilon, 0, 1, "The erasure probability");

    /// <summary>The capacity in bits per use: 1 − ε.</summary>
    public double Capacity => 1 - Epsilon;

    /// <summary>Sends a codeword.</summary>
    /// <param name="codeword">Bits, one to a byte. Those already erased stay so.</param>
    /// <param name="seed">Picks the erasures.</param>
    /// <returns>The bits, some replaced by <see cref="Bit.Erased"/>.</returns>
    /// <exception cref="ArgumentException">A value is not a bit or an erasure.</exception>
    public byte[] Transmit(ReadOnlySpan<byte> codeword, long seed = 0)
    {
        Bit.RequireBitsOrErasures(codeword);
        var rng = new Rng(Rng.Derive(seed, RandomStream.Channel));
        byte[] received = codeword.ToArray();
        foreach (ref byte bit in received.AsSpan())
        {
            bit = rng.NextDouble() < Epsilon ? Bit.Erased : bit;
        }

        return received;
    }
}
