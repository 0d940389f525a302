namespace TurboCoupling;

/// <summary>The packets that have arrived of one stripe. Memory grows with them, not with what they claim.</summary>
/// <remarks>
/// Every stripe of an interleaved file waits for the end of the input, so its packets are only noted as they pass, and
/// read again by <see cref="LoadAsync"/>.
/// </remarks>
/// <param name="preamble">Describes the stripe.</param>
/// <param name="position">Where in the input its first packet was found.</param>
/// <param name="spare">Arrays for full packets, which stripes pass on so that a long file makes no garbage.</param>
internal sealed class ReceivedStripe(Preamble preamble, long position, Stack<uint[]> spare)
{
    /// <summary>The buffer that <see cref="LoadAsync"/> needs.</summary>
    public const int MaxRunLength = 1 << 18;

    // What the runtime spends on keeping a packet, besides its symbols.
    private const int BookkeepingBytes = 64;

    // Two noisy copies of a file may make up for each other. Further damaged packets are dropped, to bound the memory.
    private const int MaxCopies = 2;

    private readonly List<ReceivedPacket> _packets = [];
    private readonly HashSet<int> _intact = [];
    private readonly List<Run> _runs = [];
    private readonly Dictionary<long, Wipes> _wipesByPosition = [];
    private long _noted;

    public Preamble Preamble => preamble;

    public StripeHeader Header => preamble.Header;

    public long Position => position;

    /// <summary>The packets in memory, in the order of their arrival, without intact duplicates.</summary>
    public IReadOnlyList<ReceivedPacket> Packets => _packets;

    public int IntactCount => _intact.Count;

    public int DamagedCount => _packets.Count - IntactCount;

    /// <summary>The packets in memory and those noted.</summary>
    public long FoundCount => _packets.Count + _noted;

    /// <summary>
    /// The <see cref="StripeHeader.Coverage"/> that those would give if all were intact and distinct.
    /// </summary>
    public double Coverage => Header.Coverage(FoundCount);

    public long BytesHeld => (long)_packets.Count * ((Header.PacketSymbols * sizeof(uint)) + BookkeepingBytes);

    public long BytesNoted => _noted * preamble.PacketLength;

    private bool HasFullPackets => Header.PacketSymbols == StripeHeader.MaxPacketSymbols;

    /// <summary>Keeps a packet's symbols, unless it is a duplicate or wholly wiped.</summary>
    public void Add(Packet packet, bool isIntact, bool isAtHole, Wipes? wipes)
    {
        if (wipes?.Bytes[0].Equals(..packet.Bytes.Length) == true)
        {
            return;
        }

        if (isIntact ? _intact.Add(packet.Index) : DamagedCount < MaxCopies * Header.PacketCount)
        {
            uint[] symbols = HasFullPackets && spare.Count > 0 ? spare.Pop() : new uint[Header.PacketSymbols];
            packet.Symbols(symbols.Length).CopyTo(symbols);

            // A packet without a preamble is taken to have met the noise that the one before it has.
            int errors = wipes?.Index is null ? preamble.Errors(packet.Bytes) : _packets.LastOrDefault().PreambleErrors;
            _packets.Add(
                new(symbols, wipes?.Index ?? packet.Index, packet.Checksum, isIntact, errors, isAtHole, wipes));
        }
    }

    /// <summary>Keeps only where a packet lies.</summary>
    public void Note(long packetPosition, bool isAtHole, Wipes? wipes)
    {
        _noted++;
        if (wipes is not null)
        {
            _wipesByPosition[packetPosition] = wipes;
        }

        if (_runs is [.., var last] && last.Position + last.Length == packetPosition
            && last.Length + preamble.PacketLength <= MaxRunLength)
        {
            _runs[^1] = new Run(last.Position, last.Length + preamble.PacketLength, isAtHole);
        }
        else
        {
            _runs.Add(new Run(packetPosition, preamble.PacketLength, isAtHole));
        }
    }

    /// <summary>Brings the noted packets into memory.</summary>
    public async ValueTask LoadAsync(InputWindow input, byte[] buffer)
    {
        foreach (Run run in _runs)
        {
            int length = await input.ReadAgainAsync(run.Position, buffer.AsMemory(0, run.Length)).ConfigureAwait(false);
            for (int end = preamble.PacketLength; end <= length; end += preamble.PacketLength)
            {
                var packet = new Packet(buffer.AsSpan((end - preamble.PacketLength)..end));
                bool belongs = packet.Index < Header.PacketCount && preamble.Errors(packet.Bytes) == 0;
                Wipes? wipes = _wipesByPosition.GetValueOrDefault(run.Position + end - preamble.PacketLength);
                Add(packet, belongs && packet.IsIntact, run.EndsAtHole && end == length, wipes);
            }
        }

        _runs.Clear();
        _wipesByPosition.Clear();
        _noted = 0;
    }

    /// <summary>The symbols of each intact packet, by its index.</summary>
    public uint[]?[] IntactSymbols()
    {
        var symbols = new uint[]?[Header.PacketCount];
        foreach (ReceivedPacket packet in _packets.Where(packet => packet.IsIntact))
        {
            symbols[packet.Index] = packet.Symbols;
        }

        return symbols;
    }

    /// <summary>Gives up the packets.</summary>
    public void Recycle()
    {
        foreach (ReceivedPacket packet in _packets.Where(_ => HasFullPackets))
        {
            spare.Push(packet.Symbols);
        }

        _packets.Clear();
        _intact.Clear();
    }

    /// <summary>Packets that lie end to end in the input.</summary>
    private readonly record struct Run(long Position, int Length, bool EndsAtHole);
}
