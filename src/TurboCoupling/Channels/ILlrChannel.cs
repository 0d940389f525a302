namespace TurboCoupling;

/// <summary>A channel whose output is an LLR for each bit.</summary>
internal interface ILlrChannel
{
    /// <summary>Sends bits that are known to be 0 or 1, without allocating.</summary>
    void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, ref Rng rng);
}
