namespace TurboCoupling;

/// <summary>BCJR for one code over the segments of a <see cref="LaneShape"/>. Not thread-safe.</summary>
/// <remarks>
/// A segment's recursions start inside its neighbours, from the weights that those had there in the run before. That is
/// another schedule of the same belief propagation, with the fixed points of an unbroken trellis at any overlap.
/// </remarks>
internal sealed class SoftBcjr<T>
    where T : unmanaged, IEquatable<T>
{
    private readonly Beliefs<T> _beliefs;
    private readonly TrellisKernel<T> _kernel;
    private readonly LaneShape _shape;
    private readonly int _overlap;
    private readonly bool _terminated;

    // The values at a point between two steps: a row for each state.
    private readonly int _point;

    // The lanes whose segments begin no later than the trellis.
    private readonly int _startLanes;
    private readonly ArraySegment<T> _weights, _history;

    public SoftBcjr(Beliefs<T> beliefs, Trellis trellis, LaneShape shape, int overlap)
    {
        _beliefs = beliefs;
        _kernel = beliefs.CreateKernel(trellis.Code);
        _shape = shape;
        _overlap = overlap;
        _terminated = trellis.TailSteps > 0;
        _point = trellis.Code.StateCount * SoftRows.Lanes;
        _startLanes = (((shape.Cells - trellis.Steps) / shape.Rows) + 1) * shape.Frames;
        _weights = SoftRows.Allocate<T>(_point);
        _history = SoftRows.Allocate<T>(shape.Rows * _point);
    }

    /// <summary>The length of the weights that <see cref="Run"/> carries over. They start as unknown.</summary>
    public int EdgeLength => 2 * _point;

    /// <summary>Finds the extrinsic beliefs in the inputs and, unless their span is empty, in the parities.</summary>
    /// <returns>Whether <paramref name="edges"/> changed, so that another run could give more.</returns>
    public bool Run(
        ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> edges, Span<T> inputExtrinsic, Span<T> parityExtrinsic)
    {
        int overlap = _overlap * SoftRows.Lanes;
        bool changed = Forward(input, parity, edges[.._point], overlap);

        Span<T> weights = _weights, edge = edges[_point..];
        edge.CopyTo(weights);
        _kernel.Backward(input[..overlap], parity, weights, _history, default, default);
        weights[_shape.Frames..].CopyTo(weights);
        SetState(^_shape.Frames.., isZero: _terminated);

        Span<T> laterHistory = _history.AsSpan(_overlap * _point);
        Span<T> laterParity = parityExtrinsic.IsEmpty ? default : parityExtrinsic[overlap..];
        _kernel.Backward(
            input[overlap..], parity[overlap..], weights, laterHistory, inputExtrinsic[overlap..], laterParity);
        changed |= Update(edge, weights);
        _kernel.Backward(input[..overlap], parity, weights, _history, inputExtrinsic, parityExtrinsic);
        return changed;
    }

    private static bool Update(Span<T> edge, ReadOnlySpan<T> weights)
    {
        bool changed = !weights.SequenceEqual(edge);
        weights.CopyTo(edge);
        return changed;
    }

    private bool Forward(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> edge, int overlap)
    {
        Span<T> weights = _weights, laterHistory = _history.AsSpan((_shape.Rows - _overlap) * _point);
        edge.CopyTo(weights);
        _kernel.Forward(input[^overlap..], parity[^overlap..], weights, laterHistory);
        weights[..^_shape.Frames].CopyTo(weights[_shape.Frames..]);
        SetState(.._startLanes, isZero: true);

        _kernel.Forward(input[..^overlap], parity, weights, _history);
        bool changed = Update(edge, weights);
        _kernel.Forward(input[^overlap..], parity[^overlap..], weights, laterHistory);
        return changed;
    }

    private void SetState(Range lanes, bool isZero)
    {
        (T known, T others) = _beliefs.StateWeights;
        for (int row = 0; row < _point; row += SoftRows.Lanes)
        {
            _weights.AsSpan(row, SoftRows.Lanes)[lanes].Fill(isZero && row > 0 ? others : known);
        }
    }
}
