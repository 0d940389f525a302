using System.Buffers;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Turns the content of one span into its packets.</summary>
internal static class SpanEncoder
{
    /// <summary>Writes the packets and returns their total length.</summary>
    public static int Encode(
        SpanHeader header, CoupledCode code, ReadOnlySpan<byte> content, ReadOnlySpan<byte> digest, Stream output)
    {
        int frames = header.Message.Frames(code), k = (int)code.InformationLength, n = (int)code.CodewordLength;
        using IMemoryOwner<uint> message = MemoryPool<uint>.Shared.Rent(frames * k);
        using IMemoryOwner<uint> codeword = MemoryPool<uint>.Shared.Rent(frames * n);
        header.Message.Compose(content, digest, message.Memory.Span[..(frames * k)]);
        Parallel.For(
            0,
            frames,
            () => new ChainEncoder<uint>(code.Layout),
            (frame, _, encoder) =>
            {
                Span<uint> information = message.Memory.Span.Slice(frame * k, k);
                encoder.Encode(information, codeword.Memory.Span.Slice(frame * n, n), 0, code.ChainLength);
                return encoder;
            },
            _ => { });
        return WritePackets(header, codeword.Memory.Span[..(frames * n)], output);
    }

    private static int WritePackets(SpanHeader header, ReadOnlySpan<uint> codeword, Stream output)
    {
        byte[] headerBytes = header.ToBytes();
        int symbolsAt = Packet.HeadLength + headerBytes.Length;
        int packetLength = symbolsAt + (header.PacketSymbols * sizeof(uint)) + Packet.ChecksumLength;
        using IMemoryOwner<byte> buffer = MemoryPool<byte>.Shared.Rent(header.PacketCount * packetLength);
        Span<byte> packets = buffer.Memory.Span[..(header.PacketCount * packetLength)];

        var scatter = new Scatter(header, codeword.Length);
        for (int round = 0; round < header.PacketSymbols; round++)
        {
            int position = symbolsAt + (round * sizeof(uint));
            foreach (int symbol in scatter.NextRound())
            {
                MemoryMarshal.Write(packets[position..], in codeword[symbol]);
                position += packetLength;
            }
        }

        for (int index = 0; index < header.PacketCount; index++)
        {
            Span<byte> packet = packets.Slice(index * packetLength, packetLength);
            headerBytes.CopyTo(packet[Packet.HeadLength..]);
            Packet.Seal(packet, index);
        }

        output.Write(packets);
        return packets.Length;
    }
}
