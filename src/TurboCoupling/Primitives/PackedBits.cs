using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Converts between one bit to a byte and eight, of which the first is the top bit.</summary>
internal static class PackedBits
{
    // Multiplying by the diagonal adds up copies that are shifted by 0, 9, 18 and so on. Of eight bytes that hold a bit
    // each, the copies meet in the top byte, with the first bit highest. Of one byte, they put each bit in turn at the
    // top of a byte of its own.
    private const ulong Diagonal = 0x8040201008040201, LowBits = 0x0101010101010101;

    /// <summary>The first eight bits as a byte.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static byte PackEight(ReadOnlySpan<byte> bits) =>
        (byte)((BinaryPrimitives.ReadUInt64LittleEndian(bits) * Diagonal) >> 56);

    /// <summary>Packs all the bits, and fills the last byte with zeros.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Pack(ReadOnlySpan<byte> bits, Span<byte> bytes)
    {
        int whole = bits.Length / 8;
        for (int i = 0; i < whole; i++)
        {
            bytes[i] = PackEight(bits[(8 * i)..]);
        }

        if (bits.Length > 8 * whole)
        {
            Span<byte> rest = stackalloc byte[8];
            bits[(8 * whole)..].CopyTo(rest);
            bytes[whole] = PackEight(rest);
        }
    }

    /// <summary>Fills <paramref name="bits"/> from the first bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Unpack(ReadOnlySpan<byte> bytes, Span<byte> bits)
    {
        int i = 0;
        for (; i + 8 <= bits.Length; i += 8)
        {
            BinaryPrimitives.WriteUInt64LittleEndian(bits[i..], ((bytes[i / 8] * Diagonal) >> 7) & LowBits);
        }

        for (; i < bits.Length; i++)
        {
            bits[i] = (byte)((bytes[i / 8] >> (7 - (i % 8))) & 1);
        }
    }
}
