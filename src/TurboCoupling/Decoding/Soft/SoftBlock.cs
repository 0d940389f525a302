namespace TurboCoupling;

/// <summary>What a soft decoder keeps of one block between visits.</summary>
internal sealed class SoftBlock<T>(int priors, int posteriors, int extrinsics, int edges)
    where T : unmanaged
{
    private readonly ArraySegment<T> _values = SoftRows.Allocate<T>(priors + posteriors + extrinsics + edges);

    /// <summary>
    /// In every plane of the <see cref="CellMap"/>: what the channel and the neighbours say of each home.
    /// </summary>
    public Span<T> Prior => _values.AsSpan(0, priors);

    /// <summary>In its first planes: the belief from everything known.</summary>
    public Span<T> Posterior => _values.AsSpan(priors, posteriors);

    /// <summary>The extrinsics that the next iteration starts from.</summary>
    public Span<T> Extrinsics => _values.AsSpan(priors + posteriors, extrinsics);

    /// <summary>What the BCJR decoders carry from run to run.</summary>
    public Span<T> Edges => _values.AsSpan(priors + posteriors + extrinsics);

    /// <summary>Forgets the block before.</summary>
    public void Reset(T unknown)
    {
        Prior.Fill(unknown);
        _values.AsSpan(priors + posteriors).Fill(unknown);
    }
}
