using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// One packet: signature, version, length, index, body and CRC-32. All but the index and the body keep their place in
/// every version of the format, so that a reader can tell a newer file from a damaged one.
/// </summary>
internal readonly ref struct Packet(ReadOnlySpan<byte> bytes)
{
    /// <summary>The versions of the format, which differ only in the order of the packets.</summary>
    public const byte SequentialVersion = 1, InterleavedVersion = 2;

    /// <summary>The bytes before the body.</summary>
    public const int HeadLength = 9;

    public const int ChecksumLength = sizeof(uint);
    public const int MaxLength = 2048;

    public const int VersionAt = 4, LengthAt = 5, IndexAt = 7;

    /// <summary>The first byte is not ASCII, and cannot start a UTF-8 character.</summary>
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'T', (byte)'C', (byte)'C'];

    public ReadOnlySpan<byte> Bytes { get; } = bytes;

    public byte Version => Bytes[VersionAt];

    public bool HasKnownVersion => Version is SequentialVersion or InterleavedVersion;

    /// <summary>The packet's place among those of its stripe.</summary>
    public int Index => BinaryPrimitives.ReadUInt16LittleEndian(Bytes[IndexAt..]);

    /// <summary>The <see cref="StripeHeader"/>, followed by the symbols.</summary>
    public ReadOnlySpan<byte> Body => Bytes[HeadLength..^ChecksumLength];

    public uint Checksum => BinaryPrimitives.ReadUInt32LittleEndian(Bytes[^ChecksumLength..]);

    public bool IsIntact => Crc32.HashToUInt32(Bytes[..^ChecksumLength]) == Checksum;

    /// <summary>The length that a packet's head states; 0 if no packet can have it.</summary>
    public static int StatedLength(ReadOnlySpan<byte> bytes)
    {
        int length = bytes.Length < HeadLength ? 0 : BinaryPrimitives.ReadUInt16LittleEndian(bytes[LengthAt..]);
        return length is >= HeadLength + ChecksumLength and <= MaxLength ? length : 0;
    }

    /// <summary>Whether the bytes from a signature on make a whole packet with the right checksum.</summary>
    public static bool TryRead(ReadOnlySpan<byte> bytes, out Packet packet)
    {
        int length = StatedLength(bytes);
        packet = new Packet(length <= bytes.Length ? bytes[..length] : default);
        return !packet.Bytes.IsEmpty && packet.IsIntact;
    }

    /// <summary>The packet's last <paramref name="count"/> symbols, which are all if its header says so.</summary>
    public ReadOnlySpan<uint> Symbols(int count) => MemoryMarshal.Cast<byte, uint>(Body[^(count * sizeof(uint))..]);

    /// <summary>Writes the head and the checksum around a body that is already in place.</summary>
    public static void Seal(Span<byte> packet, byte version, int index)
    {
        Signature.CopyTo(packet);
        packet[VersionAt] = version;
        BinaryPrimitives.WriteUInt16LittleEndian(packet[LengthAt..], (ushort)packet.Length);
        BinaryPrimitives.WriteUInt16LittleEndian(packet[IndexAt..], (ushort)index);
        uint checksum = Crc32.HashToUInt32(packet[..^ChecksumLength]);
        BinaryPrimitives.WriteUInt32LittleEndian(packet[^ChecksumLength..], checksum);
    }
}
