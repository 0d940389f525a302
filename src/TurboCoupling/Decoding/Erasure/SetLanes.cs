using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// Lists the lanes that are set in some rows, in any order. A loop over the bits of each word would mispredict at
/// nearly every word, so both ways here do spare work instead of branching.
/// </summary>
[SkipLocalsInit]
internal static unsafe class SetLanes
{
    /// <summary>The most rows in a call.</summary>
    public const int MaxRows = 32;

    /// <summary>How far past its end a list may be overwritten.</summary>
    public const int Slack = 8;

    // For each mask of eight words, the indices of those that it keeps, a byte each.
    private static readonly ulong[] Packings = [.. Enumerable.Range(0, 256).Select(Packing)];

    /// <summary>Writes the number of each set lane, counted from <paramref name="first"/>, and gives the end.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int* List(Span<Row> rows, int first, int* list)
    {
        Debug.Assert(rows.Length <= MaxRows, "The list has no room for so many rows.");
        return Avx2.IsSupported ? ListByVectors(rows, first, list) : ListByWords(BitRows.Words(rows), first, list);
    }

    /// <summary>Lists the set bits of a word, four at a time whether or not it has that many.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int* List(ulong word, int first, int* list)
    {
        int* end = list + ulong.PopCount(word);
        do
        {
            list[0] = first + TakeLowest(ref word);
            list[1] = first + TakeLowest(ref word);
            list[2] = first + TakeLowest(ref word);
            list[3] = first + TakeLowest(ref word);
            list += 4;
        }
        while (list < end);
        return end;
    }

    [MethodImpl(AggressiveOptimization)]
    private static int* ListByWords(Span<ulong> words, int first, int* list)
    {
        for (int index = 0; index < words.Length; index++)
        {
            list = List(words[index], first + (64 * index), list);
        }

        return list;
    }

    // The 32-bit words that are not empty wait in a queue. Each round lists and clears the lowest set bit of every
    // word, eight words at a time, and packs those that still have bits to the front of the queue.
    [MethodImpl(AggressiveOptimization)]
    private static int* ListByVectors(Span<Row> rows, int first, int* list)
    {
        const int Room = (8 * MaxRows) + Slack, ExponentBias = 127;
        int* words = stackalloc int[2 * Room];
        int* starts = words + Room;
        fixed (ulong* packings = Packings)
        {
            nint count = 0;
            Vector256<int> start = Vector256.CreateSequence(first - ExponentBias, 32);
            foreach (Row row in rows)
            {
                count += Enqueue(row.AsInt32(), start, words + count, starts + count, packings);
                start += Vector256.Create(BitRows.Lanes);
            }

            for (nint left = 0; count > 0; (count, left) = (left, 0))
            {
                Vector256<int>.Zero.Store(words + count);
                for (nint at = 0; at < count; at += 8)
                {
                    // A word with the single bit n is 2^n, so converted to a float it has n in its exponent.
                    Vector256<int> word = Vector256.Load(words + at), lowest = word & -word;
                    start = Vector256.Load(starts + at);
                    (start + ((Vector256.ConvertToSingle(lowest).AsInt32() << 1) >>> 24)).Store(list + at);
                    left += Enqueue(word ^ lowest, start, words + left, starts + left, packings);
                }

                list += count;
            }
        }

        return list;
    }

    [MethodImpl(AggressiveInlining)]
    private static nint Enqueue(Vector256<int> word, Vector256<int> start, int* words, int* starts, ulong* packings)
    {
        uint kept = Vector256.IsZero(word).ExtractMostSignificantBits() ^ 0xFF;
        Vector256<int> packing = Avx2.ConvertToVector256Int32((byte*)(packings + kept));
        Avx2.PermuteVar8x32(word, packing).Store(words);
        Avx2.PermuteVar8x32(start, packing).Store(starts);
        return (nint)uint.PopCount(kept);
    }

    private static ulong Packing(int mask)
    {
        ulong packing = 0;
        for (int index = 7; index >= 0; index--)
        {
            packing = ((mask >> index) & 1) == 1 ? (packing << 8) | (uint)index : packing;
        }

        return packing;
    }

    [MethodImpl(AggressiveInlining)]
    private static int TakeLowest(ref ulong word)
    {
        int bit = (int)ulong.TrailingZeroCount(word);
        word &= word - 1;
        return bit;
    }
}
