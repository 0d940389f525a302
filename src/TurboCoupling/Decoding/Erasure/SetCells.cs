using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>What to do with each cell that <see cref="SetCells"/> finds.</summary>
internal interface ICellAction
{
    void Apply(nint cell);
}

/// <summary>
/// Finds the set cells of some rows. A loop over the bits of each word would mispredict at every word; this one takes
/// one bit from each word in turn and queues the word again without a branch.
/// </summary>
internal sealed class SetCells(int maxRows)
{
    private readonly Entry[] _queue = new Entry[(maxRows * BitRows.WordsPerRow) + 1];

    /// <summary>Applies the action to every set cell, in no particular order, and says whether there was one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool ForEach<TAction>(Span<Row> rows, TAction action)
        where TAction : ICellAction, allows ref struct
    {
        Span<ulong> words = BitRows.Words(rows);
        ref Entry queue = ref MemoryMarshal.GetReference(_queue.AsSpan(0, words.Length + 1));
        nint count = 0;
        for (int i = 0; i < words.Length; i++)
        {
            ulong word = words[i];
            Unsafe.Add(ref queue, count) = new Entry(word, (nint)i * 64);
            count += Unsafe.BitCast<bool, byte>(word != 0);
        }

        bool any = count > 0;
        while (count > 0)
        {
            nint kept = 0;
            for (nint i = 0; i < count; i++)
            {
                (ulong word, nint firstCell) = Unsafe.Add(ref queue, i);
                action.Apply(firstCell + (nint)ulong.TrailingZeroCount(word));
                word &= word - 1;
                Unsafe.Add(ref queue, kept) = new Entry(word, firstCell);
                kept += Unsafe.BitCast<bool, byte>(word != 0);
            }

            count = kept;
        }

        return any;
    }

    private readonly record struct Entry(ulong Word, nint FirstCell);
}
