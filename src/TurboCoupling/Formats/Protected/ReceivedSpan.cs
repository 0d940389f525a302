using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>The packets that have arrived of one span. Memory grows with them, not with the header's claims.</summary>
/// <param name="header">Describes the span.</param>
/// <param name="position">Where in the input its first packet was found.</param>
/// <param name="spare">Arrays for full packets, which spans pass on so that a long file makes no garbage.</param>
internal sealed class ReceivedSpan(SpanHeader header, long position, Stack<uint[]> spare)
{
    // What the runtime spends on keeping a packet, besides its symbols.
    private const int BookkeepingBytes = 64;

    private readonly Dictionary<int, uint[]> _packets = [];

    public SpanHeader Header => header;

    public long Position => position;

    public int PacketCount => _packets.Count;

    public long BytesHeld => (long)PacketCount * ((header.PacketSymbols * sizeof(uint)) + BookkeepingBytes);

    /// <summary>The symbols received for each symbol of the message. Below 1 no code could restore the span.</summary>
    public double Coverage => (double)PacketCount * header.PacketSymbols / header.Message.Symbols;

    private bool HasFullPackets => header.PacketSymbols == SpanHeader.MaxPacketSymbols;

    /// <summary>Keeps the packet's symbols unless it is a duplicate.</summary>
    public void Add(Packet packet)
    {
        if (!_packets.ContainsKey(packet.Index))
        {
            uint[] symbols = HasFullPackets && spare.Count > 0 ? spare.Pop() : new uint[header.PacketSymbols];
            packet.Body[^(symbols.Length * sizeof(uint))..].CopyTo(MemoryMarshal.AsBytes(symbols.AsSpan()));
            _packets.Add(packet.Index, symbols);
        }
    }

    /// <summary>Gives up the packets.</summary>
    public void Recycle()
    {
        foreach (uint[] symbols in _packets.Values.Where(_ => HasFullPackets))
        {
            spare.Push(symbols);
        }

        _packets.Clear();
    }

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
