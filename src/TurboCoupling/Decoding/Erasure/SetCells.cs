using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Says where else the bit in a cell stands.</summary>
internal interface ICellMap
{
    nint Target(nint cell);
}

/// <summary>
/// Finds the set cells of some rows. A loop over the bits of each word would mispredict at nearly every word, so this
/// skips empty words by a mask and lists four cells at a time, whether or not the word has that many.
/// </summary>
internal static class SetCells
{
    // As many rows as a 64-bit mask has words for.
    private const int RowsAtOnce = 64 / BitRows.WordsPerRow;

    /// <summary>Clears the target of every set cell, unchecked, and says whether there was one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    [SkipLocalsInit]
    public static unsafe bool ClearTargets<TMap>(Span<Row> rows, TMap map, Span<Row> targets)
        where TMap : ICellMap, allows ref struct
    {
        int* cells = stackalloc int[(RowsAtOnce * BitRows.Lanes) + 4];
        ref ulong words = ref MemoryMarshal.GetReference(BitRows.Words(rows));
        ref ulong targetWords = ref MemoryMarshal.GetReference(BitRows.Words(targets));
        bool any = false;
        for (int start = 0; start < rows.Length; start += RowsAtOnce)
        {
            int* end = cells;
            ulong occupied = OccupiedWords(rows[start..Math.Min(start + RowsAtOnce, rows.Length)]);
            for (any |= occupied != 0; occupied != 0; occupied &= occupied - 1)
            {
                int index = (start * BitRows.WordsPerRow) + (int)ulong.TrailingZeroCount(occupied), first = index * 64;
                ulong word = Unsafe.Add(ref words, (uint)index);
                int* next = end;
                end += ulong.PopCount(word);
                do
                {
                    next[0] = first + TakeLowest(ref word);
                    next[1] = first + TakeLowest(ref word);
                    next[2] = first + TakeLowest(ref word);
                    next[3] = first + TakeLowest(ref word);
                    next += 4;
                }
                while (next < end);
            }

            // Looking four targets up before the first store keeps the loads from waiting behind the stores.
            int* cell = cells;
            for (; cell + 4 <= end; cell += 4)
            {
                nint a = map.Target(cell[0]), b = map.Target(cell[1]), c = map.Target(cell[2]), d = map.Target(cell[3]);
                Clear(ref targetWords, a);
                Clear(ref targetWords, b);
                Clear(ref targetWords, c);
                Clear(ref targetWords, d);
            }

            for (; cell < end; cell++)
            {
                Clear(ref targetWords, map.Target(*cell));
            }
        }

        return any;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Clear(ref ulong words, nint cell) => Unsafe.Add(ref words, cell >> 6) &= ~(1UL << (int)cell);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ulong OccupiedWords(Span<Row> rows)
    {
        ulong empty = ulong.MaxValue;
        for (int row = rows.Length - 1; row >= 0; row--)
        {
            empty = (empty << BitRows.WordsPerRow) | Vector256.Equals(rows[row], Row.Zero).ExtractMostSignificantBits();
        }

        return ~empty;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TakeLowest(ref ulong word)
    {
        int bit = (int)ulong.TrailingZeroCount(word);
        word &= word - 1;
        return bit;
    }
}
