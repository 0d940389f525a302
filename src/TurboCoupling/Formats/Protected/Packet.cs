using System.Buffers.Binary;
using System.IO.Hashing;

namespace TurboCoupling;

/// <summary>
/// One packet: signature, version, length, index, body and CRC-32. All but the index and the body keep their place in
/// every version of the format, so that a reader can tell a newer file from a damaged one.
/// </summary>
internal readonly ref struct Packet(ReadOnlySpan<byte> bytes)
{
    public const byte CurrentVersion = 1;

    /// <summary>The bytes before the body.</summary>
    public const int HeadLength = 9;

    public const int ChecksumLength = sizeof(uint);
    public const int MaxLength = 2048;

    private const int VersionAt = 4, LengthAt = 5, IndexAt = 7;

    /// <summary>The first byte is not ASCII, and cannot start a UTF-8 character.</summary>
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'T', (byte)'C', (byte)'C'];

    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public byte Version => Bytes[VersionAt];

    /// <summary>The packet's place among those of its span.</summary>
    public int Index => BinaryPrimitives.ReadUInt16LittleEndian(Bytes[IndexAt..]);

    /// <summary>The <see cref="SpanHeader"/>, followed by the symbols.</summary>
    public ReadOnlySpan<byte> Body => Bytes[HeadLength..^ChecksumLength];

    /// <summary>Whether the bytes from a signature on make a whole packet with the right checksum.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out Packet packet)
    {
        int length = bytes.Length < HeadLength ? 0 : BinaryPrimitives.ReadUInt16LittleEndian(bytes[LengthAt..]);
        bool whole = length is >= HeadLength + ChecksumLength and <= MaxLength && length <= bytes.Length;
        packet = new Packet(whole ? bytes[..length] : default);
        return whole && Crc32.HashToUInt32(packet.Bytes[..^ChecksumLength])
            == BinaryPrimitives.ReadUInt32LittleEndian(packet.Bytes[^ChecksumLength..]);
    }

    /// <summary>Writes the head and the checksum around a body that is already in place.</summary>
    public static void Seal(Span<byte> packet, int index)
    {
        Signature.CopyTo(packet);
        packet[VersionAt] = CurrentVersion;
        BinaryPrimitives.WriteUInt16LittleEndian(packet[LengthAt..], (ushort)packet.Length);
        BinaryPrimitives.WriteUInt16LittleEndian(packet[IndexAt..], (ushort)index);
        uint checksum = Crc32.HashToUInt32(packet[..^ChecksumLength]);
        BinaryPrimitives.WriteUInt32LittleEndian(packet[^ChecksumLength..], checksum);
    }
}
