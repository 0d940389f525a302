namespace TurboCoupling;

/// <summary>
/// Describes a span: a stretch of the content that is coded and scattered on its own. Every packet of the span carries
/// a copy, so that none is indispensable.
/// </summary>
/// <param name="File">The <paramref name="Tag"/> of the file's first span.</param>
/// <param name="Offset">Where the span starts in the content.</param>
/// <param name="Tag">The start of the span's <see cref="SpanDigest"/>.</param>
/// <param name="Length">The bytes of content.</param>
/// <param name="IsLast">Whether the content ends here.</param>
/// <param name="PacketCount">How many packets the span was sent in.</param>
/// <param name="PacketSymbols">The symbols in each packet.</param>
/// <param name="Code">The code.</param>
internal sealed record SpanHeader(
    uint File, long Offset, uint Tag, int Length, bool IsLast, int PacketCount, int PacketSymbols, CodeRecipe Code)
{
    public const int MaxLength = 1 << 24;
    public const int MaxPacketSymbols = 350;

    /// <summary>The most symbols in all packets of a span: 72 MiB.</summary>
    public const int MaxSymbols = 18 << 20;

    /// <summary>
    /// The most symbols sent, and the most trellis steps, for each symbol of the message. This keeps a reader's work
    /// in proportion to its input.
    /// </summary>
    public const int MaxExpansion = 64;

    private const long MaxOffset = 1L << 60;

    public Message Message => new(Length);

    public long End => Offset + Length;

    /// <summary>Reads the header at the start of a packet's body; null if it breaks a limit of the format.</summary>
    public static SpanHeader? TryRead(ReadOnlySpan<byte> body)
    {
        try
        {
            using var reader = new BinaryReader(new MemoryStream(body.ToArray()));
            SpanHeader header = Read(reader);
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

    private static SpanHeader Read(BinaryReader reader)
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
