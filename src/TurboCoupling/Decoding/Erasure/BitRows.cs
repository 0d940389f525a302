global using Row = System.Runtime.Intrinsics.Vector256<ulong>;

using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Rows of 256 one-bit lanes, aligned for vector loads. The width is the same on every machine.</summary>
internal readonly struct BitRows
{
    public const int Lanes = 256;
    public const int WordsPerRow = Lanes / 64;
    public const int BytesPerRow = Lanes / 8;

    private readonly ulong[] _words;
    private readonly int _first;

    public unsafe BitRows(int count)
    {
        _words = GC.AllocateArray<ulong>((count + 1) * WordsPerRow, pinned: true);
        _first = (int)(-(nint)Unsafe.AsPointer(ref _words[0]) & (BytesPerRow - 1)) / sizeof(ulong);
        Count = count;
    }

    public int Count { get; }

    public Span<Row> All
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => MemoryMarshal.CreateSpan(ref Unsafe.As<ulong, Row>(ref _words[_first]), Count);
    }

    /// <summary>How many lanes of the rows are set.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int CountSet(Span<Row> rows)
    {
        ulong count = 0;
        foreach (ref Row row in rows)
        {
            ref ulong word = ref Unsafe.As<Row, ulong>(ref row);
            count += ulong.PopCount(word) + ulong.PopCount(Unsafe.Add(ref word, 1))
                + ulong.PopCount(Unsafe.Add(ref word, 2)) + ulong.PopCount(Unsafe.Add(ref word, 3));
        }

        return (int)count;
    }

    /// <summary>The rows as words; a one-lane cell c is bit c % 64 of word c / 64.</summary>
    public static Span<ulong> Words(Span<Row> rows) => MemoryMarshal.Cast<Row, ulong>(rows);

    public static int Get(ReadOnlySpan<ulong> words, int cell) => (int)(words[cell >> 6] >> cell) & 1;

    /// <summary>Sets or clears a cell of 1, 32 or 256 lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Set(Span<Row> rows, int cell, int lanes, bool value)
    {
        if (lanes == Lanes)
        {
            rows[cell] = value ? Row.AllBitsSet : Row.Zero;
            return;
        }

        ulong mask = ((1UL << lanes) - 1) << (cell * lanes);
        ref ulong word = ref Words(rows)[(int)(((long)cell * lanes) >> 6)];
        word = (word & ~mask) | (mask & (ulong)-(long)Unsafe.BitCast<bool, byte>(value));
    }

    /// <summary>Makes new rows unless there are just so many already.</summary>
    public static void Resize(ref BitRows rows, int count) =>
        rows = rows._words is not null && rows.Count == count ? rows : new BitRows(count);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Row> Slice(int start, int count) => All.Slice(start, count);
}
