using System.Buffers;

namespace TurboCoupling;

/// <summary>Encodes one stream into another, whose code bits may be in any raw format.</summary>
internal sealed class SentStream(Framing framing, Stream codeBits, RawFormat format, CancellationToken cancellation)
{
    private const int BufferBytes = 1 << 16;

    private readonly ArrayBufferWriter<byte> _packed = new();
    private long _writtenBits;

    /// <returns>The content's length.</returns>
    public async Task<long> RunAsync(Stream content)
    {
        var sender = new ContentSender(framing, _packed);
        byte[] buffer = new byte[BufferBytes];
        long length = 0;
        while (await content.ReadAsync(buffer, cancellation).ConfigureAwait(false) is > 0 and int count)
        {
            sender.Push(buffer.AsSpan(0, count));
            length += count;

            // A NumPy array begins with its length.
            await WriteAsync(format == RawFormat.Npy ? 0 : 8L * _packed.WrittenCount).ConfigureAwait(false);
        }

        sender.Complete();
        await WriteAsync(framing.CodeBits(length) - _writtenBits).ConfigureAwait(false);
        return length;
    }

    private async Task WriteAsync(long count)
    {
        if (count > 0)
        {
            await codeBits.WriteAsync(Formatted(count), cancellation).ConfigureAwait(false);
            await codeBits.FlushAsync(cancellation).ConfigureAwait(false);
            _packed.ResetWrittenCount();
            _writtenBits += count;
        }
    }

    private ReadOnlyMemory<byte> Formatted(long count)
    {
        if (format == RawFormat.Packed)
        {
            return _packed.WrittenMemory;
        }

        byte[] bits = count <= Array.MaxLength
            ? new byte[count]
            : throw new IOException(Invariant($"{count} code bits are too many for one array; choose another format."));
        PackedBits.Unpack(_packed.WrittenSpan, bits);
        using var formatted = new MemoryStream();
        RawWriter.WriteBits(formatted, format, bits);
        return formatted.GetBuffer().AsMemory(0, (int)formatted.Length);
    }
}
