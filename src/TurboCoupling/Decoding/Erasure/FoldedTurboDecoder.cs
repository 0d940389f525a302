using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// The erasure turbo decoder for blocks in a <see cref="Folding"/>. It knows nothing of coupling. Only a newly found
/// bit crosses the interleaver, once, so an iteration costs little more than K/256 vector steps.
/// </summary>
internal sealed class FoldedTurboDecoder
{
    private readonly Folding _folding;
    private readonly int _layers;
    private readonly int _states;
    private readonly bool _exactIterations;
    private readonly Side _upper, _lower;
    private readonly BitRows _news, _scratch, _edges;

    /// <param name="folding">Where the bits are.</param>
    /// <param name="layers">2 for real words, 1 for erasure patterns.</param>
    /// <param name="exactIterations">
    /// Whether metrics cross all segment borders within a pass, as in an unfolded BCJR. Otherwise they cross one border
    /// a pass, which is faster and ends at the same bits.
    /// </param>
    public FoldedTurboDecoder(Folding folding, int layers, bool exactIterations)
    {
        TurboCode code = folding.Layout.Component;
        (_folding, _layers, _exactIterations) = (folding, layers, exactIterations);
        _states = code.MaxStates;
        ErasureBcjr Bcjr(RscCode rsc) => ErasureBcjr.Create(rsc, layers == 2, folding.Layout.LinksParity);
        _upper = new(Bcjr(code.Upper), code.Upper.StateCount, Folding.UpperInputs, Folding.UpperParities, Work.Upper);
        _lower = new(Bcjr(code.Lower), code.Lower.StateCount, Folding.LowerInputs, Folding.LowerParities, Work.Lower);
        _news = new BitRows(layers * folding.Rows);
        _scratch = new BitRows(_states * folding.Rows);
        _edges = new BitRows(2 * _states);
    }

    /// <summary>The trellises of a block that a pass could get further with.</summary>
    [Flags]
    public enum Work : byte
    {
        None = 0,
        Upper = 1,
        Lower = 2,
        Both = Upper | Lower,
    }

    /// <summary>The rows of one layer of a block.</summary>
    public int LayerRows => Folding.Planes * _folding.Rows;

    /// <summary>The rows of a block: its layers, then the metrics at the segment borders of each trellis.</summary>
    public static long BlockRows(TurboCode code, int layers) =>
        ((long)layers * Folding.Planes * Folding.RowsFor(code)) + (4 * code.MaxStates);

    /// <summary>Makes a block in which everything is possible.</summary>
    public void Reset(Span<Row> block)
    {
        block.Fill(Row.AllBitsSet);
        foreach (Side side in (ReadOnlySpan<Side>)[_upper, _lower])
        {
            Span<Row> borders = Borders(block, side);
            for (int state = 1; state < side.States; state++)
            {
                BitRows.Clear(borders.Slice(state, 1), 0);
                if (_folding.Layout.Component.HasTails)
                {
                    BitRows.Clear(borders.Slice(_states + state, 1), BitRows.Lanes - 1);
                }
            }
        }
    }

    /// <summary>Keeps only the <paramref name="possible"/> values in the first rows of a layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Work Narrow(Span<Row> layer, ReadOnlySpan<Row> possible)
    {
        int rows = _folding.Rows;
        Span<Row> news = _news.Slice(0, rows);
        for (int row = 0; row < news.Length; row++)
        {
            news[row] = Vector256.AndNot(layer[row], possible[row]);
            layer[row] &= possible[row];
        }

        Work work = TellTwins(layer, news, Folding.UpperInputs) ? Work.Both : Work.None;
        for (int plane = Folding.UpperParities; plane * rows < possible.Length; plane++)
        {
            Row struck = Row.Zero;
            for (int row = plane * rows; row < (plane + 1) * rows; row++)
            {
                struck |= Vector256.AndNot(layer[row], possible[row]);
                layer[row] &= possible[row];
            }

            work |= struck == Row.Zero ? Work.None : plane == Folding.UpperParities ? Work.Upper : Work.Lower;
        }

        return work;
    }

    /// <summary>Iterates until nothing changes or the limit is reached, and returns the work that is left.</summary>
    public Work Iterate(Span<Row> block, Work work, int maxIterations)
    {
        for (int iteration = 0; iteration < maxIterations && work != Work.None; iteration++)
        {
            work = Pass(block, _upper, work);
            work = Pass(block, _lower, work);
        }

        return work;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Work Pass(Span<Row> block, Side side, Work work)
    {
        int rows = _folding.Rows;
        Span<Row> borders = Borders(block, side), edges = _edges.All, news = _news.All;
        while ((work & side.Flag) != 0)
        {
            borders.CopyTo(edges);
            side.Bcjr.Sweep(new TrellisRows
            {
                Inputs = block.Slice(side.InputPlane * rows, rows),
                Parities = block.Slice(side.ParityPlane * rows, rows),
                LayerDistance = LayerRows,
                News = news,
                Forward = edges,
                Backward = edges[_states..],
                Scratch = _scratch.All,
            });

            work = CrossBorders(borders, edges, side.States) ? work : work & ~side.Flag;
            for (int layer = 0; layer < _layers; layer++)
            {
                Span<Row> possible = block.Slice(layer * LayerRows, LayerRows);
                bool told = TellTwins(possible, news.Slice(layer * rows, rows), side.InputPlane);
                work |= told ? Work.Both & ~side.Flag : Work.None;
            }

            if (!_exactIterations)
            {
                break;
            }
        }

        return work;
    }

    // Hands each segment's last metrics to the next lane and its first to the previous; true if any was news.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CrossBorders(Span<Row> borders, Span<Row> edges, int states)
    {
        Row struck = Row.Zero;
        for (int state = 0; state < states; state++)
        {
            Row last = ~edges[state], first = ~edges[_states + state];
            Row notBefore = (last << 1) | (Vector256.Shuffle(last, Vector256.Create(4UL, 0, 1, 2)) >>> 63);
            Row notAfter = (first >>> 1) | (Vector256.Shuffle(first, Vector256.Create(1UL, 2, 3, 4)) << 63);
            struck |= (borders[state] & notBefore) | (borders[_states + state] & notAfter);
            borders[state] &= ~notBefore;
            borders[_states + state] &= ~notAfter;
        }

        return struck != Row.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TellTwins(Span<Row> layer, Span<Row> news, int plane)
    {
        ReadOnlySpan<int> twins = _folding.Twins.AsSpan(plane * _folding.CellsPerPlane);
        return SetCells.ClearTargets(news, new TwinMap(twins), layer[..LayerRows]);
    }

    private Span<Row> Borders(Span<Row> block, Side side) =>
        block.Slice((_layers * LayerRows) + (side.Flag == Work.Upper ? 0 : 2 * _states), 2 * _states);

    private sealed record Side(ErasureBcjr Bcjr, int States, int InputPlane, int ParityPlane, Work Flag);

    private readonly ref struct TwinMap(ReadOnlySpan<int> twins) : ICellMap
    {
        private readonly ref int _twins = ref MemoryMarshal.GetReference(twins);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Target(nint cell) => Unsafe.Add(ref _twins, cell);
    }
}
