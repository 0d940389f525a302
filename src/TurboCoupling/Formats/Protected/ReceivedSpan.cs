using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>The packets that have arrived of one span. Its memory grows with them, whatever the header claims.</summary>
internal sealed class ReceivedSpan(SpanHeader header, long position)
{
    // What the runtime spends on keeping a packet, besides its symbols.
    private const int BookkeepingBytes = 64;

    private readonly Dictionary<int, uint[]> _packets = [];

    public SpanHeader Header => header;

    /// <summary>Where in the input the first packet was found.</summary>
    public long Position => position;

    public int PacketCount => _packets.Count;

    public long BytesHeld => (long)PacketCount * ((header.PacketSymbols * sizeof(uint)) + BookkeepingBytes);

    /// <summary>The symbols received for each symbol of the message. Below 1 no code could restore the span.</summary>
    public double Coverage => (double)PacketCount * header.PacketSymbols / header.Message.Symbols;

    /// <summary>Keeps the packet's symbols unless it is a duplicate.</summary>
    public void Add(Packet packet) => _packets.TryAdd(
        packet.Index, MemoryMarshal.Cast<byte, uint>(packet.Body[^(header.PacketSymbols * sizeof(uint))..]).ToArray());

    /// <summary>Puts the symbols back in the order of the codeword. Erased ones are zero.</summary>
    public void Gather(Span<uint> codeword, Span<bool> erased)
    {
        codeword.Clear();
        erased.Fill(true);
        int[] indices = [.. _packets.Keys];
        uint[][] payloads = [.. _packets.Values];
        var scatter = new Scatter(header, codeword.Length);
        for (int round = 0; round < header.PacketSymbols; round++)
        {
            ReadOnlySpan<int> symbols = scatter.NextRound();
            for (int i = 0; i < indices.Length; i++)
            {
                int symbol = symbols[indices[i]];
                codeword[symbol] = payloads[i][round];
                erased[symbol] = false;
            }
        }
    }
}
