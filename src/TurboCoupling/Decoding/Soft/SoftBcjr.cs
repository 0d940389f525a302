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
    private readonly int _frames, _lanes, _overlap;
    private readonly bool _terminated;

    // The values at a point between two steps: a row for each state.
    private readonly int _point;

    // The lanes whose segments begin no later than the trellis.
    private readonly int _startLanes;

    // The points at the start and at the end of the segments, and the edges that a run finds.
    private readonly ArraySegment<T> _ends, _edges;
    private readonly ArraySegment<T> _history;

    /// <param name="beliefs">The arithmetic.</param>
    /// <param name="trellis">The code and its length.</param>
    /// <param name="shape">The segments.</param>
    /// <param name="overlap">The steps of its neighbour that a segment's recursion runs through first.</param>
    /// <param name="history">Working room of <see cref="HistoryLength"/>, which decoders may share.</param>
    public SoftBcjr(Beliefs<T> beliefs, Trellis trellis, LaneShape shape, int overlap, ArraySegment<T> history)
    {
        (_beliefs, _frames, _lanes, _overlap, _history) = (beliefs, shape.Frames, shape.Lanes, overlap, history);
        _kernel = beliefs.CreateKernel(trellis.Code, _lanes);
        _terminated = trellis.TailSteps > 0;
        _point = trellis.Code.StateCount * _lanes;
        _startLanes = (((shape.Cells - trellis.Steps) / shape.Rows) + 1) * shape.Frames;
        (_ends, _edges) = (SoftRows.Allocate<T>(EdgeLength), SoftRows.Allocate<T>(EdgeLength));
    }

    /// <summary>The length of the weights that <see cref="Run"/> carries over. They start as unknown.</summary>
    public int EdgeLength => 2 * _point;

    public static int HistoryLength(LaneShape shape, int states) => shape.Values * states;

    /// <summary>Finds the extrinsic beliefs in the inputs and, unless their span is empty, in the parities.</summary>
    /// <returns>Whether <paramref name="edges"/> changed, so that another run could give more.</returns>
    public bool Run(
        ReadOnlySpan<T> input, ReadOnlySpan<T> parity, Span<T> edges, Span<T> inputExtrinsic, Span<T> parityExtrinsic)
    {
        int overlap = _overlap * _lanes;
        Span<T> start = _ends.AsSpan(0, _point), end = _ends.AsSpan(_point);
        edges.CopyTo(_ends);
        _kernel.Forward(input[^overlap..], parity[^overlap..], start);
        start[..^_frames].CopyTo(start[_frames..]);
        SetState(start, .._startLanes, isZero: true);
        _kernel.Backward(input[..overlap], parity[..overlap], end);
        end[_frames..].CopyTo(end);
        SetState(end, ^_frames.., isZero: _terminated);

        _kernel.Decode(new TrellisRun<T>
        {
            Input = input,
            Parity = parity,
            InputExtrinsic = inputExtrinsic,
            ParityExtrinsic = parityExtrinsic,
            Ends = _ends,
            Edges = _edges,
            Overlap = _overlap,
            History = _history,
        });
        bool changed = !edges.SequenceEqual(_edges);
        _edges.AsSpan().CopyTo(edges);
        return changed;
    }

    private void SetState(Span<T> point, Range lanes, bool isZero)
    {
        (T known, T others) = _beliefs.StateWeights;
        for (int row = 0; row < _point; row += _lanes)
        {
            point.Slice(row, _lanes)[lanes].Fill(isZero && row > 0 ? others : known);
        }
    }
}
