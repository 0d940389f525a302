namespace TurboCoupling;

/// <summary>
/// Describes a stripe: a stretch of the content that is coded and dealt to packets on its own. Every packet of the
/// stripe carries a copy, so that none is indispensable.
/// </summary>
/// <param name="File">The <paramref name="Tag"/> of the file's first stripe.</param>
/// <param name="Offset">Where the stripe starts in the content.</param>
/// <param name="Tag">The start of the stripe's <see cref="StripeDigest"/>.</param>
/// <param name="Length">The bytes of content.</param>
/// <param name="IsLast">Whether the content ends here.</param>
/// <param name="PacketCount">How many packets the stripe was sent in.</param>
/// <param name="PacketSymbols">The symbols in each packet.</param>
/// <param name="Code">The code.</param>
internal sealed record StripeHeader(
    uint File, long Offset, uint Tag, int Length, bool IsLast, int PacketCount, int PacketSymbols, CodeRecipe Code)
{
    public const int MaxLength = 1 << 24;
    public const int MaxPacketSymbols = 350;

    /// <summary>The most symbols in all packets of a stripe: 72 MiB.</summary>
    public const int MaxSymbols = 18 << 20;

    /// <summary>
    /// The most symbols sent, and the most trellis steps, for each symbol of the message. This keeps a reader's work
    /// in proportion to its input.
    /// </summary>
    public const int MaxExpansion = 64;

    private const long MaxOffset = 1L << 60;

    /// <summary>The format version that the stripe's packets state.</summary>
    public byte Version { get; init; } = Packet.SequentialVersion;

    public Message Message => new(Length);

    public long End => Offset + Length;

    /// <summary>
    /// The symbols in so many packets, divided by those of the message. Below 1 no code could restore it.
    /// </summary>
    public double Coverage(double packets) => packets * PacketSymbols / Message.Symbols;

    /// <summary>The length of the packets that this release writes.</summary>
    public int PacketLength() =>
        Packet.HeadLength + ToBytes().Length + (PacketSymbols * sizeof(uint)) + Packet.ChecksumLength;

    /// <summary>Reads a packet's header; null if it breaks a limit of the format.</summary>
    public static StripeHeader? TryRead(Packet packet)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(packet.Body.ToArray()));
            StripeHeader header = Read(reader) with { Version = packet.Version };
            return header.IsWithinLimits() ? header : null;
        }
        catch (Exception e) when (e is ArgumentException or EndOfStreamException or FormatException)
        {
            return null;
        }
    }

    /// <summary>Whether the header keeps the limits of the format, given the code that it describes.</summary>
    public bool Admits(CoupledCode code)
    {
        long frames = Message.Frames(code);
        return IsWithinLimits()
            && frames * code.CodewordLength <= PacketCount * PacketSymbols
            && frames * code.BlockLength * code.ChainLength <= MaxExpansion * Message.Symbols;
    }

    public byte[] ToBytes()
    {
        var bytes = new MemoryStream();
        using var writer = new BinaryWriter(bytes);
        writer.Write(File);
        writer.Write7BitEncodedInt64(Offset);
        if (Offset > 0)
        {
            writer.Write(Tag);
        }

        writer.Write7BitEncodedInt((2 * Length) + (IsLast ? 1 : 0));
        writer.Write7BitEncodedInt(PacketCount);
        Code.Write(writer);
        return bytes.ToArray();
    }

    private static StripeHeader Read(BinaryReader reader)
    {
        uint file = reader.ReadUInt32();
        long offset = reader.Read7BitEncodedInt64();
        uint tag = offset > 0 ? reader.ReadUInt32() : file;
        int lengthAndLast = reader.Read7BitEncodedInt(), packetCount = reader.Read7BitEncodedInt();
        CodeRecipe code = CodeRecipe.Read(reader);
        var (symbols, rest) = Math.DivRem(reader.BaseStream.Length - reader.BaseStream.Position, sizeof(uint));
        bool isLast = (lengthAndLast & 1) == 1;
        return new(file, offset, tag, lengthAndLast >> 1, isLast, packetCount, rest == 0 ? (int)symbols : 0, code);
    }

    private bool IsWithinLimits() =>
        Offset is >= 0 and <= MaxOffset
        && Length is >= 0 and <= MaxLength
        && (Length > 0 || IsLast)
        && PacketCount is > 0 and <= ushort.MaxValue
        && PacketSymbols is > 0 and <= MaxPacketSymbols
        && PacketCount * PacketSymbols <= Math.Min(MaxSymbols, MaxExpansion * Message.Symbols)
        && Code.BlockLength * Code.ChainLength <= MaxExpansion * Message.Symbols;
}
