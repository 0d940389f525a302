using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Turns the messages of stripes into their packets, keeping its buffer between them.</summary>
internal sealed class StripeEncoder
{
    private byte[] _packets = [];

    /// <summary>The packets in the order of their indices, valid until the next call.</summary>
    public ReadOnlyMemory<byte> Encode(StripeHeader header, StripeCode code, ReadOnlyMemory<uint> message)
    {
        byte[] headerBytes = header.ToBytes();
        int packetLength = header.PacketLength(), length = header.PacketCount * packetLength;
        int symbolsAt = Packet.HeadLength + headerBytes.Length;

        // Later stripes have slightly longer headers, and some room to spare saves allocating again for them.
        _packets = _packets.Length < length ? GC.AllocateUninitializedArray<byte>(length + (length / 128)) : _packets;
        var encoders = new Workers<Encoder>(
            Environment.ProcessorCount, () => new(new(code.Layout), new uint[code.Layout.SentLength(0)]));
        encoders.ForEach(code.Frames, (own, frame) =>
        {
            for (int block = 0; block < code.Layout.BlockCount; block++)
            {
                int start = code.MessageStart(frame, block), count = code.Layout.InformationLength(block);
                Span<uint> sent = own.Sent.AsSpan(0, code.Layout.SentLength(block));
                own.Chain.EncodeBlock(block, message.Span.Slice(start, count), sent);
                foreach (Dealing.Run run in code.Find(frame, block, sent.Length))
                {
                    Span<byte> round = _packets.AsSpan(symbolsAt + (run.Round * sizeof(uint)));
                    Deal(sent[run.Start..], run.Packets.Span, round, packetLength);
                }
            }
        });

        for (int index = 0; index < header.PacketCount; index++)
        {
            Span<byte> packet = _packets.AsSpan(index * packetLength, packetLength);
            headerBytes.CopyTo(packet[Packet.HeadLength..]);
            Packet.Seal(packet, header.Version, index);
        }

        return _packets.AsMemory(0, length);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Deal(ReadOnlySpan<uint> symbols, ReadOnlySpan<ushort> packets, Span<byte> round, int stride)
    {
        for (int i = 0; i < packets.Length; i++)
        {
            MemoryMarshal.Write(round[(packets[i] * stride)..], in symbols[i]);
        }
    }

    private sealed record Encoder(ChainEncoder<uint> Chain, uint[] Sent);
}
