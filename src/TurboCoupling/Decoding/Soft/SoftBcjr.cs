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
    private readonly bool _terminated;

    // The values at a point between two steps: a row for each state.
    private readonly int _point;

    // The lanes whose segments begin no later than the trellis.
    private readonly int _startLanes;
    private readonly ArraySegment<T> _alpha, _beta;

    public SoftBcjr(Beliefs<T> beliefs, RscCode code, int steps, bool terminated, LaneShape shape)
    {
        _beliefs = beliefs;
        _kernel = beliefs.CreateKernel(code);
        _shape = shape;
        _terminated = terminated;
        _point = code.StateCount * SoftRows.Lanes;
        _startLanes = (((shape.Cells - steps) / shape.Rows) + 1) * shape.Frames;
        _alpha = SoftRows.Allocate<T>((shape.Rows + 1) * _point);
        _beta = SoftRows.Allocate<T>((LaneShape.Stretch + 1) * _point);
    }

    /// <summary>The length of the weights that <see cref="Run"/> carries over. They start as unknown.</summary>
    public int EdgeLength => 2 * _point;

    /// <summary>Finds the extrinsic beliefs in the inputs and, unless their span is empty, in the parities.</summary>
    /// <returns>Whether <paramref name="edges"/> changed, so that another run could give more.</returns>
    public bool Run(
        ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> edges, Span<T> inputExtrinsic, Span<T> parityExtrinsic)
    {
        Span<T> alpha = _alpha, beta = _beta, alphaEdge = edges[.._point], betaEdge = edges[_point..];
        int overlap = _shape.Overlap * SoftRows.Lanes;
        WarmUpBeta(input[..overlap], parity[..overlap], betaEdge, Point(beta, 0));
        WarmUpAlpha(input[^overlap..], parity[^overlap..], alphaEdge);
        _kernel.Forward(input, parity, alpha);
        bool changed = overlap > 0 && Update(alphaEdge, Point(alpha, _shape.Rows - _shape.Overlap));

        // A stretch at a time, so that the backward weights never leave the first-level cache.
        for (int end = _shape.Rows, start; end > 0; end = start)
        {
            start = (end - 1) / LaneShape.Stretch * LaneShape.Stretch;
            Range stretch = (start * SoftRows.Lanes)..(end * SoftRows.Lanes);
            changed |= end == _shape.Overlap && Update(betaEdge, Point(beta, 0));
            Point(beta, 0).CopyTo(Point(beta, end - start));
            _kernel.Backward(input[stretch], parity[stretch], beta);
            _kernel.Extrinsics(
                input[stretch],
                parity[stretch],
                alpha[(start * _point)..],
                beta,
                inputExtrinsic[stretch],
                parityExtrinsic.IsEmpty ? default : parityExtrinsic[stretch]);
        }

        return changed;
    }

    private static bool Update(Span<T> edge, ReadOnlySpan<T> weights)
    {
        bool changed = !weights.SequenceEqual(edge);
        weights.CopyTo(edge);
        return changed;
    }

    private Span<T> Point(Span<T> weights, int point) => weights.Slice(point * _point, _point);

    private void WarmUpAlpha(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, ReadOnlySpan<T> edge)
    {
        Span<T> first = Point(_alpha, 0);
        if (!input.IsEmpty)
        {
            edge.CopyTo(first);
            _kernel.Forward(input, parity, _alpha);
            Point(_alpha, _shape.Overlap)[..^_shape.Frames].CopyTo(first[_shape.Frames..]);
        }

        SetState(first, .._startLanes, isZero: true);
    }

    private void WarmUpBeta(ReadOnlySpan<T> input, ReadOnlySpan<T> parity, ReadOnlySpan<T> edge, Span<T> last)
    {
        if (!input.IsEmpty)
        {
            edge.CopyTo(Point(_alpha, _shape.Overlap));
            _kernel.Backward(input, parity, _alpha);
            Point(_alpha, 0)[_shape.Frames..].CopyTo(last);
        }

        SetState(last, ^_shape.Frames.., isZero: _terminated);
    }

    private void SetState(Span<T> point, Range lanes, bool isZero)
    {
        (T known, T others) = _beliefs.StateWeights;
        for (int row = 0; row < _point; row += SoftRows.Lanes)
        {
            point.Slice(row, SoftRows.Lanes)[lanes].Fill(isZero && row > 0 ? others : known);
        }
    }
}
