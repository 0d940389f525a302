using System.Buffers;

namespace TurboCoupling;

/// <summary>Turns content into packed code bits, a block as soon as it is full. Not thread-safe.</summary>
internal sealed class ContentSender(Framing framing, IBufferWriter<byte> output)
{
    private readonly BlockEncoder _encoder = BlockEncoder.For(framing.Layout, framing.Rows);
    private readonly BitWriter _output = new(output);
    private readonly byte[] _bytes = new byte[framing.BlockBytes];
    private long _frame;
    private int _block, _filled;

    public void Push(ReadOnlySpan<byte> content)
    {
        for (int room; (room = framing.Capacity(_block) - _filled) <= content.Length; content = content[room..])
        {
            content[..room].CopyTo(_bytes.AsSpan(_filled));
            framing.Seal(_frame, _block, _bytes, _filled + room);
            Send();
        }

        content.CopyTo(_bytes.AsSpan(_filled));
        _filled += content.Length;
    }

    /// <summary>Sends the last block, which may hold nothing but its mark, and the zeros after it.</summary>
    public void Complete()
    {
        framing.Seal(_frame, _block, _bytes, _filled);
        for (int left = framing.SentBlocks(_block) - _block; left > 0; left--)
        {
            Send();
            Array.Clear(_bytes);
        }

        _output.Complete();
    }

    private void Send()
    {
        _encoder.Encode(_block, _bytes, _output);
        (_block, _filled) = ((_block + 1) % framing.Layout.BlockCount, 0);
        _frame += _block == 0 ? 1 : 0;
    }
}
