using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Finds the starts of packets in spite of flipped bits, by the 43 bits that all have in common: the signature, and the
/// high bits of the version and the length.
/// </summary>
/// <remarks>
/// The limits on the <see cref="Distance(ReadOnlySpan{byte})"/> trade missed packets against false alarms. Their rates
/// follow from the binomial distribution, and the calibration `PreambleDetection` measures them.
/// </remarks>
internal static class NoisySignature
{
    /// <summary>
    /// For a search in what may be no protected file. Random bytes pass at one start in six million, and two packets in
    /// three pass at a crossover of 0.1.
    /// </summary>
    public const int Strict = 6;

    /// <summary>
    /// For a search where packets are known to be about. Random bytes pass at one start in 1600, and three packets in
    /// four pass at a crossover of 0.2.
    /// </summary>
    public const int Loose = 13;

    /// <summary>
    /// For the one place where a packet is expected. Random bytes pass once in 17 times, and 99% of packets pass at a
    /// crossover of 0.2.
    /// </summary>
    public const int Expected = 20;

    // Both describe a packet's first 8 bytes as a little-endian word. The common bits outside the signature are zeros.
    private const ulong CommonMask = 0x00F8_00FC_FFFF_FFFF, SignatureBits = 0x4343_5489;

    // A table for each half of each byte of the signature, which gives the distance that each of its 16 values adds. A
    // byte shuffle looks up 16 starts in such a table at once.
    private static readonly Vector128<byte>[] NibbleDistances =
    [
        .. Enumerable.Range(0, 2 * sizeof(uint)).Select(nibble => Vector128.Create(Enumerable.Range(0, 16)
            .Select(value => (byte)Distance((SignatureBits & ~(15UL << (4 * nibble))) | ((ulong)value << (4 * nibble))))
            .ToArray())),
    ];

    /// <summary>
    /// The Hamming distance from the common bits, except that a one that has become a zero counts twice. Only 12 of
    /// them are ones, so a zeroed hole would otherwise be within the limits.
    /// </summary>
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
            if (Distance(word) <= distance || (uint)word == SignatureBits)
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
        ReadOnlySpan<Vector128<byte>> nibbles = NibbleDistances;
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
        (int)(ulong.PopCount((word ^ SignatureBits) & CommonMask) + ulong.PopCount(~word & SignatureBits));
}
