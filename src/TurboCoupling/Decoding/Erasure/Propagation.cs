using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>A <see cref="FanOut{TTarget}"/> whose targets have been turned into cells.</summary>
internal interface IRoutes
{
    ReadOnlySpan<int> Next { get; }

    nint Target(nint entry);
}

/// <summary>
/// Carries the values that were just ruled out in some cells to the other cells that hold the same bits. This is the
/// erasure decoder's interleaver, and its work follows the bits resolved, not the length of the block. Indices are
/// checked only in debug builds.
/// </summary>
[SkipLocalsInit]
internal static unsafe class Propagation
{
    /// <summary>Rules the values out of their targets, and says whether there were any.</summary>
    /// <param name="resolved">
    /// The values that were ruled out, in rows whose first cell is <paramref name="firstCell"/>.
    /// </param>
    /// <param name="firstCell">Its entry in the routes.</param>
    /// <param name="routes">The targets of every cell that can be resolved.</param>
    /// <param name="targets">The rows that those are counted in.</param>
    /// <param name="frames">The lanes of a cell: 1, 32 or 256.</param>
    public static bool Spread<TRoutes>(Span<Row> resolved, int firstCell, TRoutes routes, Span<Row> targets, int frames)
        where TRoutes : IRoutes, allows ref struct => frames switch
        {
            1 => SpreadBits(resolved, firstCell, routes, BitRows.Words(targets)),
            32 => SpreadWords(resolved, firstCell, routes, MemoryMarshal.Cast<Row, uint>(targets)),
            BitRows.Lanes => SpreadRows(resolved, firstCell, routes, targets),
            _ => throw new UnreachableException(),
        };

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static bool SpreadBits<TRoutes>(Span<Row> resolved, int firstCell, TRoutes routes, Span<ulong> targets)
        where TRoutes : IRoutes, allows ref struct
    {
        int* entries = stackalloc int[(SetLanes.MaxRows * BitRows.Lanes) + SetLanes.Slack];
        bool any = false;
        for (int start = 0; start < resolved.Length; start += SetLanes.MaxRows)
        {
            Span<Row> rows = resolved[start..Math.Min(start + SetLanes.MaxRows, resolved.Length)];
            int* end = SetLanes.List(rows, firstCell + (start * BitRows.Lanes), entries);
            any |= end > entries;
            for (; end > entries; end = routes.Next.IsEmpty ? entries : Advance(entries, end, routes.Next))
            {
                // Looking four targets up before the first store keeps the loads from waiting behind the stores.
                int* at = entries;
                for (; at + 4 <= end; at += 4)
                {
                    nint a = routes.Target(at[0]), b = routes.Target(at[1]);
                    nint c = routes.Target(at[2]), d = routes.Target(at[3]);
                    ClearBit(targets, a);
                    ClearBit(targets, b);
                    ClearBit(targets, c);
                    ClearBit(targets, d);
                }

                for (; at < end; at++)
                {
                    ClearBit(targets, routes.Target(*at));
                }
            }
        }

        return any;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static bool SpreadWords<TRoutes>(Span<Row> resolved, int firstCell, TRoutes routes, Span<uint> targets)
        where TRoutes : IRoutes, allows ref struct
    {
        const int CellsPerRow = BitRows.Lanes / 32, Rows = 64 / CellsPerRow;
        int* cells = stackalloc int[64 + SetLanes.Slack];
        Span<uint> ruledOut = MemoryMarshal.Cast<Row, uint>(resolved);
        bool any = false;
        for (int start = 0; start < resolved.Length; start += Rows)
        {
            ulong unchanged = ulong.MaxValue;
            for (int row = Math.Min(start + Rows, resolved.Length) - 1; row >= start; row--)
            {
                unchanged = (unchanged << CellsPerRow)
                    | Vector256.IsZero(resolved[row].AsUInt32()).ExtractMostSignificantBits();
            }

            any |= ~unchanged != 0;
            for (int* cell = cells, end = SetLanes.List(~unchanged, start * CellsPerRow, cells); cell < end; cell++)
            {
                int entry = firstCell + *cell;
                do
                {
                    targets[(int)routes.Target(entry)] &= ~ruledOut[*cell];
                }
                while (!routes.Next.IsEmpty && (entry = routes.Next[entry]) != 0);
            }
        }

        return any;
    }

    // Among 256 frames nearly every cell has changed, so searching for those that have would not pay.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static bool SpreadRows<TRoutes>(Span<Row> resolved, int firstCell, TRoutes routes, Span<Row> targets)
        where TRoutes : IRoutes, allows ref struct
    {
        Debug.Assert(routes.Next.IsEmpty, "Frames share rows only in uncoupled turbo codes.");
        Row any = Row.Zero;
        for (int cell = 0; cell < resolved.Length; cell++)
        {
            any |= resolved[cell];
            ref Row target = ref targets[(int)routes.Target(firstCell + cell)];
            target = Vector256.AndNot(target, resolved[cell]);
        }

        return any != Row.Zero;
    }

    /// <summary>Moves each entry on to the next of its cell, and drops without a branch those that have none.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static int* Advance(int* entries, int* end, ReadOnlySpan<int> next)
    {
        int* kept = entries;
        for (int* entry = entries; entry < end; entry++)
        {
            int following = *kept = next[*entry];
            kept += following != 0 ? 1 : 0;
        }

        return kept;
    }

    [MethodImpl(AggressiveInlining)]
    private static void ClearBit(Span<ulong> words, nint cell)
    {
        Debug.Assert(cell >= 0 && cell >> 6 < words.Length, "A target lies outside its rows.");
        Unsafe.Add(ref MemoryMarshal.GetReference(words), cell >> 6) &= ~(1UL << (int)cell);
    }
}
