namespace TurboCoupling;

/// <summary>What a file of received values holds: either <see cref="Bits"/> or <see cref="Llrs"/>.</summary>
public sealed class ReceivedValues
{
    internal ReceivedValues(byte[] bits) => Bits = bits;

    internal ReceivedValues(float[] llrs) => Llrs = llrs;

    /// <summary>0, 1 or <see cref="Bit.Erased"/> for each code bit; empty if the file holds LLRs.</summary>
    public ReadOnlyMemory<byte> Bits { get; }

    /// <summary>An LLR for each code bit, where positive means 0; empty if the file holds bits.</summary>
    public ReadOnlyMemory<float> Llrs { get; }

    internal bool IsSignStated { get; init; }
}
