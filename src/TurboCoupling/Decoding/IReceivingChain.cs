namespace TurboCoupling;

/// <summary>A chain that takes what a channel delivered and gives information bits back.</summary>
internal interface IReceivingChain<TSymbol> : IChain
{
    /// <summary>Takes the next block's part of the codeword. Block 0 starts a new frame.</summary>
    void Load(int block, ReadOnlySpan<TSymbol> received);

    /// <summary>Writes a block's information bits as they now stand.</summary>
    void Read(int block, Span<byte> information);
}
