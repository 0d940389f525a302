namespace TurboCoupling;

/// <summary>Encodes the blocks of a chain from packed bits to packed bits. Not thread-safe.</summary>
internal abstract class BlockEncoder
{
    public static BlockEncoder For(Layout layout, RowGraph? rows) =>
        rows is null ? new BitByBit(layout) : new RowEncoder(layout, rows);

    /// <summary>Writes the code bits of block 0, or of the block after the last one.</summary>
    /// <param name="block">The block.</param>
    /// <param name="information">All the information bits of a block, with zeros for any padding.</param>
    /// <param name="output">Gets the code bits.</param>
    public abstract void Encode(int block, ReadOnlySpan<byte> information, BitWriter output);

    private sealed class BitByBit(Layout layout) : BlockEncoder
    {
        private readonly ChainEncoder<byte> _encoder = new(layout);
        private readonly byte[] _information = new byte[layout.InformationLength(0)];
        private readonly byte[] _sent = new byte[layout.SentLength(0)], _packed = new byte[layout.SentLength(0)];

        public override void Encode(int block, ReadOnlySpan<byte> information, BitWriter output)
        {
            Span<byte> bits = _information.AsSpan(0, layout.InformationLength(block));
            Span<byte> sent = _sent.AsSpan(0, layout.SentLength(block));
            PackedBits.Unpack(information, bits);
            _encoder.EncodeBlock(block, bits, sent);
            PackedBits.Pack(sent, _packed);
            output.Write(_packed, sent.Length);
        }
    }
}
