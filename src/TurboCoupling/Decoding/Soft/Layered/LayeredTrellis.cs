using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>What a pass is to do with its extrinsics.</summary>
internal enum PassKind
{
    /// <summary>They are damped, since they will come back.</summary>
    Damped,

    /// <summary>No pass will read them, so they count in full.</summary>
    Final,

    /// <summary>Every LLR is 0 or certain, and stays so.</summary>
    Erasures,
}

/// <summary>
/// Passes over one of a block's trellises, in any block of the window. Not thread-safe.
/// </summary>
/// <remarks>
/// A segment's recursions start inside its neighbours, from the metrics that those had there in the pass before. That
/// is another schedule of the same belief propagation, with the fixed points of an unbroken trellis at any overlap.
/// </remarks>
internal sealed unsafe class LayeredTrellis<T>
    where T : unmanaged, IBinaryInteger<T>
{
    private readonly TrellisCells _cells;
    private readonly LlrFormat _format;
    private readonly LayeredKernel<T> _forNoise, _forErasures;
    private readonly TrellisPlan<T> _plan;
    private readonly int _overlap, _point, _extrinsics;

    // The point at which every lane is in state 0.
    private readonly ArraySegment<T> _stateZero;

    public LayeredTrellis(TrellisCells cells, SoftLanes lanes, int overlap, LlrFormat format, KernelFactory<T> kernels)
    {
        (_cells, _overlap, _format) = (cells, overlap, format);
        RscCode code = cells.Trellis.Code;
        (_forNoise, _forErasures) = (kernels(code, forErasures: false), kernels(code, forErasures: true));
        _plan = new TrellisPlan<T>(cells, lanes, _forNoise.Width, format.BitsBetweenNormalizations);
        (_point, _extrinsics) = (code.StateCount * lanes.Lanes, _plan.Length * lanes.Lanes);
        _stateZero = SoftRows.Allocate<T>(_point);
        _stateZero.AsSpan().Fill(T.CreateTruncating(format.StateMetrics.Others));
        _stateZero.AsSpan(0, lanes.Lanes).Fill(T.CreateTruncating(format.StateMetrics.Known));
    }

    /// <summary>
    /// The values that each block keeps for this trellis: the two points at which the next pass warms up, the point at
    /// the trellis's end, and the extrinsics.
    /// </summary>
    public int StateLength => (3 * _point) + (_extrinsics * (_cells.DecodesParities ? 2 : 1));

    /// <summary>The working room of a pass: four points, the staged totals before and after, and the history.</summary>
    public int ScratchLength =>
        (4 * _point) + (2 * StagedLength) + (_plan.Length * (_cells.Trellis.Code.StateCount + 1) * _forNoise.Width);

    private int StagedLength => _plan.Staged.Length * _plan.StagedSize;

    /// <summary>Starts a block, whose totals hold what the channel says.</summary>
    public void Open(T* totals, T* state, T* scratch)
    {
        new Span<T>(state, 3 * _point).Fill(_forNoise.Neutral);
        new Span<T>(state + (3 * _point), StateLength - (3 * _point)).Clear();
        if (_cells.Trellis.TailSteps > 0)
        {
            T* end = state + (2 * _point);
            _stateZero.AsSpan().CopyTo(new Span<T>(end, _point));
            _forNoise.CrossTail(_plan, Operands(totals, state, scratch) with { Inputs = totals }, end);
        }
    }

    /// <summary>Replaces the trellis's extrinsics in the totals.</summary>
    /// <param name="totals">The block's, which follow those of the blocks before.</param>
    /// <param name="state">What the block keeps for this trellis.</param>
    /// <param name="scratch">Working room.</param>
    /// <param name="kind">What to do with the extrinsics.</param>
    /// <param name="uncertainty">Gains, for each lane, by how much its totals fall short of being sure.</param>
    /// <returns>Whether the metrics at a segment's ends have changed, so that another pass could find more.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Pass(T* totals, T* state, T* scratch, PassKind kind, long* uncertainty)
    {
        LayeredKernel<T> kernel = kind == PassKind.Erasures ? _forErasures : _forNoise;
        TrellisPass<T> pass = Operands(totals, state, scratch);
        pass.Knee = kind == PassKind.Damped ? _format.Knee : _format.NoKnee;
        pass.SureParity = kind == PassKind.Erasures ? _format.Sure : 0;
        pass.Uncertainty = uncertainty;
        Span<T> staged = new(pass.Inputs, StagedLength), before = new(pass.Inputs + StagedLength, StagedLength);
        Cells.Gather(totals, _plan.Staged, staged, _plan.StagedSize);
        if (_cells.RepeatsBits)
        {
            staged.CopyTo(before);
        }

        Span<T> edges = new(state, 2 * _point), found = new(pass.Edges, 2 * _point);
        edges.CopyTo(found);
        kernel.WarmUp(_plan, pass, pass.Edges);
        kernel.Decode(_plan, pass);
        bool edgesChanged = kind == PassKind.Erasures && !found.SequenceEqual(edges);
        found.CopyTo(edges);
        if (_cells.RepeatsBits)
        {
            TensorPrimitives.Subtract(staged, before, staged);
            Cells.Add<T>(staged, _plan.Staged, totals, _plan.StagedSize);
        }
        else
        {
            Cells.Scatter<T>(staged, _plan.Staged, totals, _plan.StagedSize);
        }

        return edgesChanged;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private TrellisPass<T> Operands(T* totals, T* state, T* scratch) => new()
    {
        Totals = totals,
        Inputs = StagedLength > 0 ? scratch + (4 * _point) : totals,
        InputExtrinsics = state + (3 * _point),
        ParityExtrinsics = _cells.DecodesParities ? state + (3 * _point) + _extrinsics : null,
        Start = SoftRows.Pointer(_stateZero),
        End = state + (2 * _point),
        Ends = scratch,
        Edges = scratch + (2 * _point),
        History = scratch + (4 * _point) + (2 * StagedLength),
        Rows = _cells.Rows,
        Overlap = _overlap,
        Clip = _format.Clip,
        SureInput = _format.Sure,
    };
}
