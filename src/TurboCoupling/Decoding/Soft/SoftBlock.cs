namespace TurboCoupling;

/// <summary>What a soft decoder keeps of one block between visits.</summary>
internal sealed class SoftBlock<T>
    where T : unmanaged
{
    private readonly ArraySegment<T> _values;
    private readonly int _plane, _links, _channel;

    public SoftBlock(LaneShape shape, int linkValues, int edgeValues)
    {
        (_plane, _links, _channel) = (shape.Values, linkValues, CellMap.BlockLength(shape));
        _values = SoftRows.Allocate<T>(Length(shape, linkValues, edgeValues));
        Progress = new DoubtTrend(shape.Frames);
        LinkProgress = new DoubtTrend(shape.Frames);
    }

    /// <summary>The belief in every cell of the <see cref="CellMap"/>, from the channel and the neighbours.</summary>
    public Span<T> Prior => _values.AsSpan(0, _channel);

    /// <summary>The belief in the input plane from everything known.</summary>
    public Span<T> Posterior => _values.AsSpan(_channel, _plane);

    /// <summary>The lower decoder's extrinsics, in the order of the input plane.</summary>
    public Span<T> FromLower => _values.AsSpan(_channel + _plane, _plane);

    /// <summary>The belief in the <see cref="CellMap.Links"/> from the channel alone.</summary>
    public Span<T> LinkChannel => _values.AsSpan(_channel + (2 * _plane), _links);

    /// <summary>What both BCJR decoders carry from run to run.</summary>
    public Span<T> Edges => _values.AsSpan(_channel + (2 * _plane) + _links);

    /// <summary>Follows the doubt in the block's inputs.</summary>
    public DoubtTrend Progress { get; }

    /// <summary>Follows the doubt in what the block tells its neighbours.</summary>
    public DoubtTrend LinkProgress { get; }

    /// <summary>Whether more iterations may help.</summary>
    public bool NeedsVisit { get; set; }

    public static int Length(LaneShape shape, int linkValues, int edgeValues) =>
        CellMap.BlockLength(shape) + (2 * shape.Values) + linkValues + edgeValues;

    /// <summary>Reports news from a neighbour. A block that has lost patience gets one iteration to profit.</summary>
    public void Wake(bool withFullPatience)
    {
        NeedsVisit = true;
        if (withFullPatience)
        {
            Progress.Idle = 0;
        }
    }

    /// <summary>Forgets what decoding has found.</summary>
    public void Reset(T unknown)
    {
        _values.AsSpan(_channel + _plane).Fill(unknown);
        Progress.Reset();
        LinkProgress.Reset();
        NeedsVisit = true;
    }
}
