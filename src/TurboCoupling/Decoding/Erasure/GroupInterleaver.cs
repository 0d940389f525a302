using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// Carries a whole plane of single bits to its twins, for up to 32 paired blocks at once. All blocks have one
/// interleaver, so their planes are transposed into a word for each cell, and the words are moved.
/// </summary>
/// <remarks>Row j of 32 transposed rows holds, in its word w, cell 32·w + j of one row of the blocks.</remarks>
internal sealed class GroupInterleaver(LaneShape shape)
{
    public const int MaxBlocks = 32;

    private const int WordsPerRow = BitRows.Lanes / 32;

    // The row after the last says that everything is possible, to the cells without a twin.
    private readonly BitRows _source = new((MaxBlocks * shape.Rows) + 1), _target = new(MaxBlocks);

    // For each transposed word of both planes, that of its twin.
    private readonly int[] _twins = new int[2 * shape.Cells];

    [MethodImpl(AggressiveOptimization)]
    public void Follow(CellMap map)
    {
        ReadOnlySpan<int> twins = map.Twins;
        for (int cell = 0, cells = shape.Cells; cell < twins.Length; cell++)
        {
            int twin = twins[cell];
            _twins[Transposed(cell)] = twin == cell ? cells : Transposed(twin) - (cell < cells ? cells : 0);
        }

        _source.All[^1] = Row.AllBitsSet;
    }

    /// <summary>
    /// Keeps in the other input plane of each block only what <paramref name="plane"/> holds possible.
    /// </summary>
    /// <param name="blocks">From a layer of the first block on.</param>
    /// <param name="blockRows">The distance between blocks.</param>
    /// <param name="work">For each block; gets the other trellis if that learns something.</param>
    /// <param name="plane">0 or 1.</param>
    [MethodImpl(AggressiveOptimization)]
    public void Carry(Span<Row> blocks, int blockRows, Span<int> work, int plane)
    {
        int rows = shape.Rows, other = 1 - plane;
        Span<Row> source = _source.All, target = _target.All;
        for (int row = 0; row < rows; row++)
        {
            Span<Row> square = source.Slice(row * MaxBlocks, MaxBlocks);
            for (int block = 0; block < work.Length; block++)
            {
                square[block] = blocks[(block * blockRows) + (plane * rows) + row];
            }

            Transpose(square);
        }

        Span<Row> ruledOut = stackalloc Row[work.Length];
        for (int row = 0; row < rows; row++)
        {
            ReadOnlySpan<int> twins = _twins.AsSpan(((other * rows) + row) * BitRows.Lanes, BitRows.Lanes);
            Cells.Gather<uint>(MemoryMarshal.Cast<Row, uint>(source), twins, MemoryMarshal.Cast<Row, uint>(target), 1);
            Transpose(target);
            for (int block = 0; block < ruledOut.Length; block++)
            {
                ref Row possible = ref blocks[(block * blockRows) + (other * rows) + row];
                ruledOut[block] |= Vector256.AndNot(possible, target[block]);
                possible &= target[block];
            }
        }

        for (int block = 0; block < ruledOut.Length; block++)
        {
            work[block] |= ruledOut[block] == Row.Zero ? 0 : 1 << other;
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Transposed(int cell) =>
        (cell & -BitRows.Lanes) + ((cell & 31) * WordsPerRow) + ((cell >> 5) & 7);

    // This transposes eight squares of 32 × 32 bits side by side. A transposition exchanges the five binary digits of a
    // bit's row with those of its column. Each stage exchanges one pair of digits, by swapping the bits for which they
    // differ between two rows. The loops do the digits worth 8 and 16, then 1 and 2, and then 4.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Transpose(Span<Row> square)
    {
        ref Vector256<uint> rows = ref MemoryMarshal.Cast<Row, Vector256<uint>>(square[..MaxBlocks])[0];
        for (int first = 0; first < 8; first++)
        {
            SwapTwoStages(ref Unsafe.Add(ref rows, first), 8, 0x00FF00FF, 0x0000FFFF);
        }

        for (int first = 0; first < 32; first += 4)
        {
            SwapTwoStages(ref Unsafe.Add(ref rows, first), 1, 0x55555555, 0x33333333);
        }

        for (int first = 0; first < 32; first += (first & 3) == 3 ? 5 : 1)
        {
            Swap(ref Unsafe.Add(ref rows, first), ref Unsafe.Add(ref rows, first + 4), 4, 0x0F0F0F0F);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static void SwapTwoStages(ref Vector256<uint> rows, int distance, uint nearMask, uint farMask)
    {
        Vector256<uint> a = rows, b = Unsafe.Add(ref rows, distance);
        Vector256<uint> c = Unsafe.Add(ref rows, 2 * distance), d = Unsafe.Add(ref rows, 3 * distance);
        Swap(ref a, ref b, distance, nearMask);
        Swap(ref c, ref d, distance, nearMask);
        Swap(ref a, ref c, 2 * distance, farMask);
        Swap(ref b, ref d, 2 * distance, farMask);
        rows = a;
        Unsafe.Add(ref rows, distance) = b;
        Unsafe.Add(ref rows, 2 * distance) = c;
        Unsafe.Add(ref rows, 3 * distance) = d;
    }

    [MethodImpl(AggressiveInlining)]
    private static void Swap(ref Vector256<uint> low, ref Vector256<uint> high, int shift, uint mask)
    {
        Vector256<uint> differing = ((low >>> shift) ^ high) & Vector256.Create(mask);
        high ^= differing;
        low ^= differing << shift;
    }
}
