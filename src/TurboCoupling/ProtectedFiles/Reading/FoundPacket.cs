namespace TurboCoupling;

/// <summary>A packet as a <see cref="PacketScanner"/> found it.</summary>
internal readonly ref struct FoundPacket(Packet packet, Preamble? preamble, long position)
{
    public Packet Packet { get; } = packet;

    /// <summary>The preamble of its stripe; null for an intact packet that breaks a rule of the format.</summary>
    public Preamble? Preamble { get; } = preamble;

    /// <summary>Where it starts in the input.</summary>
    public long Position { get; } = position;

    public bool IsIntact { get; init; }

    /// <summary>Whether it is damaged and no packet follows it, so that a hole may well begin inside it.</summary>
    public bool IsAtHole { get; init; }

    public Wipes? Wipes { get; init; }
}
