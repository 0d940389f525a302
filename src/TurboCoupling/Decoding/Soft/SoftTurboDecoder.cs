namespace TurboCoupling;

/// <summary>Turbo iterations on a <see cref="SoftBlock{T}"/>. It knows nothing of coupling. Not thread-safe.</summary>
internal sealed class SoftTurboDecoder<T>
    where T : unmanaged, IEquatable<T>
{
    private readonly Beliefs<T> _beliefs;
    private readonly CellMap _map;
    private readonly SoftBcjr<T> _upper, _lower;
    private readonly bool _findsParity;

    // In the cells of a block: the parities' extrinsics, and all that the lower decoder is told of the inputs.
    private readonly ArraySegment<T> _found;
    private readonly ArraySegment<T> _input, _fromUpper, _fromLower;

    public SoftTurboDecoder(Beliefs<T> beliefs, CellMap map)
    {
        TurboCode code = map.Layout.Component;
        LaneShape shape = map.Shape;
        _beliefs = beliefs;
        _map = map;
        _findsParity = map.Layout.LinksParity;
        _upper = new SoftBcjr<T>(beliefs, code.Upper, code.UpperSteps, code.HasTails, shape);
        _lower = new SoftBcjr<T>(beliefs, code.Lower, code.LowerSteps, code.HasTails, shape);
        _found = SoftRows.Allocate<T>(CellMap.BlockLength(shape));
        _input = SoftRows.Allocate<T>(shape.Values);
        _fromUpper = SoftRows.Allocate<T>(shape.Values);
        _fromLower = SoftRows.Allocate<T>(shape.Values + SoftRows.Lanes);
        _fromLower.AsSpan().Fill(beliefs.Unknown);
    }

    public int EdgeLength => _upper.EdgeLength + _lower.EdgeLength;

    /// <summary>Runs the upper and the lower decoder.</summary>
    /// <param name="block">The block.</param>
    /// <param name="isLast">Whether none follows. Scaling guards against feedback, so the last goes without.</param>
    /// <returns>Whether anything crossed from one segment to the next that has not been used yet.</returns>
    public bool Iterate(SoftBlock<T> block, bool isLast)
    {
        Span<T> prior = block.Prior, found = _found, input = _input;
        Range inputs = _map.Plane(CellMap.Inputs);
        int frames = _map.Shape.Frames;

        Tell(prior[inputs], block.FromLower, input, isLast);
        bool crossed = Run(_upper, prior, CellMap.UpperParities, block.Edges[.._upper.EdgeLength], _fromUpper);
        Tell(prior[inputs], _fromUpper, found[inputs], isLast);
        Range lowerOnly = _map.Plane(CellMap.Planes).Start..;
        prior[lowerOnly].CopyTo(found[lowerOnly]);

        Cells.Gather<T>(found, _map.ToLower, input, frames);
        crossed |= Run(_lower, prior, CellMap.LowerParities, block.Edges[_upper.EdgeLength..], _fromLower);
        Cells.Gather<T>(_fromLower, _map.ToUpper, block.FromLower, frames);
        return crossed;
    }

    /// <summary>Updates the posterior of the block just iterated.</summary>
    public void Conclude(SoftBlock<T> block) => _beliefs.Join(_found, block.FromLower, block.Posterior);

    /// <summary>
    /// What the block just iterated has found about its cells beyond their prior: for an input, the extrinsics of both
    /// decoders together. Valid until the next iteration.
    /// </summary>
    public ReadOnlySpan<T> Extrinsics(SoftBlock<T> block)
    {
        _beliefs.Join(_fromUpper, block.FromLower, _found.AsSpan()[_map.Plane(CellMap.Inputs)]);
        return _found;
    }

    private void Tell(ReadOnlySpan<T> prior, ReadOnlySpan<T> extrinsic, Span<T> input, bool unscaled)
    {
        if (unscaled)
        {
            _beliefs.Join(prior, extrinsic, input);
        }
        else
        {
            _beliefs.JoinExtrinsic(prior, extrinsic, input);
        }
    }

    private bool Run(SoftBcjr<T> decoder, ReadOnlySpan<T> prior, int parityPlane, Span<T> edges, Span<T> extrinsic)
    {
        Range parities = _map.Plane(parityPlane);
        Span<T> parityExtrinsic = _findsParity ? _found.AsSpan()[parities] : default;
        return decoder.Run(_input, prior[parities], edges, extrinsic, parityExtrinsic);
    }
}
