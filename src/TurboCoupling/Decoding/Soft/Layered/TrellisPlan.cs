using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>One step of one column of a <see cref="TrellisPlan{T}"/>. Offsets count values.</summary>
internal struct PlannedStep
{
    public const int Punctured = -1, Idle = -2;

    /// <summary>
    /// Where the totals of its inputs lie, and the shuffle that puts them into the order of its lanes.
    /// </summary>
    public int Input, Order;

    /// <summary>Where the totals of its parities lie, or one of the two constants.</summary>
    public int Parity;

    /// <summary>Whether the state metrics are normalised before it and after it, in the order of time.</summary>
    public bool StartsRun, EndsRun;
}

/// <summary>How a row of metrics moves from each segment to its neighbour.</summary>
/// <param name="Columns">For each column, the vector that it reads and its shuffle.</param>
/// <param name="HasNeighbour">A row with all bits set, except in the lanes at which the trellis begins or ends.</param>
internal sealed record HandOver<T>((int Offset, int Order)[] Columns, T[] HasNeighbour);

/// <summary>How vectors of one width reach the totals of one trellis. Immutable.</summary>
/// <remarks>
/// Where each vector's inputs lie together, a pass works on the totals in place. Otherwise they are <em>staged</em>:
/// gathered cell by cell before the pass, and put back after it. A trellis that reads a bit twice is always staged, by
/// rows if it can be, so that no step sees what another has just written and the order of the columns does not matter.
/// </remarks>
internal sealed class TrellisPlan<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly TrellisCells _cells;
    private readonly SoftLanes _lanes;
    private readonly LaneOrders<T> _orders;

    /// <param name="cells">The trellis.</param>
    /// <param name="lanes">The segments and frames.</param>
    /// <param name="width">The lanes of a vector.</param>
    /// <param name="bitsInRun">The most inputs and parities between two normalisations.</param>
    public TrellisPlan(TrellisCells cells, SoftLanes lanes, int width, int bitsInRun)
    {
        (_cells, _lanes, _orders) = (cells, lanes, new LaneOrders<T>(width, lanes.Frames));
        (Columns, Length) = (lanes.Lanes / width, cells.Parities.Length);
        Steps = new PlannedStep[Columns * Length];
        if (!cells.RepeatsBits && TryPlanInputs(cells.Inputs))
        {
            Staged = [];
        }
        else if (cells.RepeatsBits && cells.ReadsRows() && TryPlanInputs(Staging(keptBits: lanes.Segments - 1)))
        {
            int shift = int.Log2(lanes.Segments);
            Staged = [.. Enumerable.Range(0, cells.Rows).Select(row => cells.Inputs[row << shift] >> shift)];
            StagedSize = lanes.Lanes;
        }
        else
        {
            TryPlanInputs(Staging(keptBits: 0));
            (Staged, StagedSize) = (cells.Inputs[..(cells.Rows * lanes.Segments)], lanes.Frames);
        }

        PlanParities(width, bitsInRun);
        Shuffles = Array.Exists(Steps, step => step.Order != LaneOrders<T>.Identity);
        (FromEarlier, FromLater) =
            (Neighbours(-1, 1 + (lanes.SpareSteps(cells.Trellis) / cells.Rows)), Neighbours(1, 1));
        Orders = SoftRows.Allocate<T>(_orders.Vectors.Length);
        _orders.Vectors.CopyTo(Orders);
    }

    public int Columns { get; }

    /// <summary>The steps of a column, with the tail.</summary>
    public int Length { get; }

    /// <summary>Column after column.</summary>
    public PlannedStep[] Steps { get; }

    /// <summary>See <see cref="LaneOrders{T}.Vectors"/>.</summary>
    public ArraySegment<T> Orders { get; }

    /// <summary>The rows that have no extrinsics; see <see cref="ITrellisSteps{TVector}.IsIdle"/>.</summary>
    public int IdleRows { get; private set; }

    /// <summary>Whether any step needs its shuffle.</summary>
    public bool Shuffles { get; }

    /// <summary>The pieces to stage, counted in their size from the block's start; none for a pass in place.</summary>
    public int[] Staged { get; }

    /// <summary>The values in such a piece.</summary>
    public int StagedSize { get; }

    /// <summary>How each segment gets the forward metrics of the one before.</summary>
    public HandOver<T> FromEarlier { get; }

    /// <summary>How each segment gets the backward metrics of the one after.</summary>
    public HandOver<T> FromLater { get; }

    /// <summary>The cells that the steps read once they are staged. The tail is read in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[] Staging(int keptBits)
    {
        int[] staged = [.. _cells.Inputs];
        for (int i = 0, end = _cells.Rows * _lanes.Segments; i < end; i++)
        {
            staged[i] = (i & ~keptBits) | (staged[i] & keptBits);
        }

        return staged;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryPlanInputs(ReadOnlySpan<int> cells)
    {
        for (int row = 0; row < Length; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                ref PlannedStep step = ref Steps[(column * Length) + row];
                if (!_orders.TryFind(cells[(row * _lanes.Segments)..], column, out step.Input, out step.Order))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>
    /// Both recursions normalise at the same points, so a product of the two has grown by one run at most.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlanParities(int width, int bitsInRun)
    {
        bool canIdle = Sweeps.CanIdle(_cells.Trellis.Code), ends = true;
        int Bits(int row) =>
            _cells.Parities[row] != TotalsMap.Punctured ? 2 : canIdle && _cells.IsShortened[row] ? 0 : 1;
        for (int row = 0, bits = 0; row < Length; row++)
        {
            bool starts = ends;
            bits = (starts ? 0 : bits) + Bits(row);
            ends = row + 1 == _cells.Rows || row + 1 == Length || bits + Bits(row + 1) > bitsInRun;
            IdleRows += Bits(row) == 0 ? 1 : 0;
            for (int column = 0; column < Columns; column++)
            {
                ref PlannedStep step = ref Steps[(column * Length) + row];
                (step.StartsRun, step.EndsRun) = (starts, ends);
                step.Parity = Bits(row) switch
                {
                    0 => PlannedStep.Idle,
                    1 => PlannedStep.Punctured,
                    _ => (_cells.Parities[row] * _lanes.Frames) + (column * width),
                };
            }
        }
    }

    /// <param name="distance">−1 or 1: the segment that each one reads.</param>
    /// <param name="outer">How many segments at that end of the row have no steps of the trellis beyond them.</param>
    private HandOver<T> Neighbours(int distance, int outer)
    {
        int[] cells = new int[_lanes.Segments];
        var handOver = new HandOver<T>(new (int, int)[Columns], new T[_lanes.Lanes]);
        for (int cell = 0; cell < cells.Length; cell++)
        {
            int segment = _lanes.Segment(cell);
            cells[cell] = _lanes.Segment((segment + distance) & (cells.Length - 1));
            bool hasNeighbour = (uint)(segment + (distance * outer)) < cells.Length;
            handOver.HasNeighbour.AsSpan(cell * _lanes.Frames, _lanes.Frames)
                .Fill(hasNeighbour ? T.AllBitsSet : T.Zero);
        }

        for (int column = 0; column < Columns; column++)
        {
            _orders.TryFind(cells, column, out handOver.Columns[column].Offset, out handOver.Columns[column].Order);
        }

        return handOver;
    }
}
