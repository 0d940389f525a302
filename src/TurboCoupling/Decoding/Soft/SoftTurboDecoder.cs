namespace TurboCoupling;

/// <summary>
/// Turbo iterations on a <see cref="SoftBlock{T}"/>. It knows nothing of other blocks. Not thread-safe.
/// </summary>
/// <remarks>Its two forms differ in how a cell hears of its twins.</remarks>
internal abstract class SoftTurboDecoder<T>
    where T : unmanaged, IEquatable<T>
{
    private readonly SoftBcjr<T>[] _bcjr;
    private readonly int[] _edgeStarts;

    protected SoftTurboDecoder(Beliefs<T> beliefs, CellMap map)
    {
        (Beliefs, Map) = (beliefs, map);
        int overlap = SoftLanes.Overlap(map.Graph, map.Shape);
        ArraySegment<T> history = SoftRows.Allocate<T>(SoftBcjr<T>.HistoryLength(map.Shape, map.Graph.Shape.MaxStates));
        _bcjr = Array.ConvertAll(
            map.Graph.Shape.Trellises.ToArray(),
            trellis => new SoftBcjr<T>(beliefs, trellis, map.Shape, overlap, history));
        _edgeStarts = [.. Enumerable.Range(0, _bcjr.Length + 1).Select(i => _bcjr.Take(i).Sum(b => b.EdgeLength))];
        Found = Unknowns(map.Planes);
        Input = Unknowns(1);
    }

    /// <summary>The cells of the posterior that hold the information, in order.</summary>
    public abstract ReadOnlySpan<int> InformationCells { get; }

    protected Beliefs<T> Beliefs { get; }

    protected CellMap Map { get; }

    protected int Frames => Map.Shape.Frames;

    /// <summary>In the cells of a block: the parities' extrinsics, and working room in the input planes.</summary>
    protected ArraySegment<T> Found { get; }

    /// <summary>What the next trellis is told of its inputs.</summary>
    protected ArraySegment<T> Input { get; }

    protected int EdgeLength => _edgeStarts[^1];

    public static SoftTurboDecoder<T> For(Beliefs<T> beliefs, CellMap map) =>
        map.IsPaired ? new PairedTurboDecoder<T>(beliefs, map) : new GeneralTurboDecoder<T>(beliefs, map);

    public abstract SoftBlock<T> CreateBlock();

    /// <summary>Follows the map to another draw; false if that needs another decoder and other blocks.</summary>
    public abstract bool TryFollowMap();

    /// <summary>Starts a visit, after the block's prior has been brought up to date.</summary>
    public abstract void Begin(SoftBlock<T> block);

    /// <summary>Runs each trellis in turn.</summary>
    /// <param name="block">The block.</param>
    /// <param name="isLast">Whether none follows. Scaling guards against feedback, so the last goes without.</param>
    /// <returns>Whether anything crossed from one segment to the next that has not been used yet.</returns>
    public abstract bool Iterate(SoftBlock<T> block, bool isLast);

    /// <summary>Updates the posterior of the block just iterated.</summary>
    public abstract void Conclude(SoftBlock<T> block);

    /// <summary>
    /// What the block just iterated has found beyond its prior: at each linked home, the extrinsics of all the bit's
    /// cells together. It ends the visit.
    /// </summary>
    public abstract ReadOnlySpan<T> Findings(SoftBlock<T> block);

    protected Range Plane(int plane) => (plane * Map.Shape.Values)..((plane + 1) * Map.Shape.Values);

    protected ArraySegment<T> Unknowns(int planes)
    {
        ArraySegment<T> values = SoftRows.Allocate<T>(planes * Map.Shape.Values);
        values.AsSpan().Fill(Beliefs.Unknown);
        return values;
    }

    /// <summary>Runs one trellis on <see cref="Input"/>.</summary>
    protected bool Run(int trellis, SoftBlock<T> block, Span<T> extrinsics)
    {
        Range parities = Plane(Map.FirstParityPlane + trellis);
        Span<T> edges = block.Edges[_edgeStarts[trellis].._edgeStarts[trellis + 1]];
        Span<T> ofParities = Map.Graph.SharesChecks ? Found.AsSpan()[parities] : default;
        return _bcjr[trellis].Run(Input, block.Prior[parities], edges, extrinsics, ofParities);
    }
}
