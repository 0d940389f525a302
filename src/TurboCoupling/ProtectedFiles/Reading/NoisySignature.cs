using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Finds the starts of packets in spite of flipped bits, by the 43 bits that all have in common: the signature, and the
/// high bits of the version and the length.
/// </summary>
internal static class NoisySignature
{
    /// <summary>The distance that noise comes within at one byte in six million.</summary>
    public const int Strict = 6;

    /// <summary>At one byte in 1500; and so do three packets in four at a crossover of 0.2.</summary>
    public const int Loose = 13;

    /// <summary>For the one place where a packet is expected.</summary>
    public const int Expected = 20;

    private const ulong Common = 0x00F8_00FC_FFFF_FFFF, Ones = 0x4343_5489;

    // For each half of each byte of the signature, the distance of its 16 values.
    private static readonly Vector128<byte>[] Nibbles =
    [
        .. Enumerable.Range(0, 2 * sizeof(uint)).Select(nibble => Vector128.Create(Enumerable.Range(0, 16)
            .Select(value => (byte)Distance((Ones & ~(15UL << (4 * nibble))) | ((ulong)value << (4 * nibble))))
            .ToArray())),
    ];

    /// <summary>The bits that differ. A missing one counts twice, so that a hole of zeros is far away.</summary>
    public static int Distance(ReadOnlySpan<byte> bytes) =>
        bytes.Length < sizeof(ulong) ? int.MaxValue : Distance(BinaryPrimitives.ReadUInt64LittleEndian(bytes));

    /// <summary>
    /// The first start from <paramref name="from"/> on that is within the distance or has the exact signature; failing
    /// that, the first that is too near the end to tell.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int Find(ReadOnlySpan<byte> bytes, int from, int distance)
    {
        for (; (from = Skim(bytes, from, distance)) <= bytes.Length - sizeof(ulong); from++)
        {
            ulong word = BinaryPrimitives.ReadUInt64LittleEndian(bytes[from..]);
            if (Distance(word) <= distance || (uint)word == Ones)
            {
                break;
            }
        }

        return from;
    }

    /// <summary>Passes over starts, 16 at a time, whose signature alone is too far away.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int Skim(ReadOnlySpan<byte> bytes, int from, int distance)
    {
        ReadOnlySpan<Vector128<byte>> nibbles = Nibbles;
        for (; Vector128.IsHardwareAccelerated && from <= bytes.Length - 16 - sizeof(ulong); from += 16)
        {
            Vector128<byte> sum = default;
            for (int i = 0; i < sizeof(uint); i++)
            {
                Vector128<byte> some = Vector128.Create(bytes[(from + i)..]);
                sum += Vector128.ShuffleNative(nibbles[2 * i], some & Vector128.Create((byte)15))
                    + Vector128.ShuffleNative(nibbles[(2 * i) + 1], some >>> 4);
            }

            uint near = Vector128.LessThanOrEqual(sum, Vector128.Create((byte)distance)).ExtractMostSignificantBits();
            if (near != 0)
            {
                return from + (int)uint.TrailingZeroCount(near);
            }
        }

        return from;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Distance(ulong word) =>
        (int)(ulong.PopCount((word ^ Ones) & Common) + ulong.PopCount(~word & Ones));
}
