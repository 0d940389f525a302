using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// The fast path for a <see cref="CellMap.IsPaired"/> block, where the interleaver is one gather each way. In
/// <c>SecondPathBenchmarks</c> an iteration of <see cref="GeneralTurboDecoder{T}"/> takes 1.3 times as long.
/// </summary>
/// <remarks>A block keeps its posterior and the lower extrinsics, both in the order of the upper trellis.</remarks>
internal sealed class PairedTurboDecoder<T> : SoftTurboDecoder<T>
    where T : unmanaged, IEquatable<T>
{
    private const int Upper = 0, Lower = 1;

    // A cell without a twin gathers from itself. So the upper plane of these stays unknown, and the lower plane of
    // Found holds the prior.
    private readonly ArraySegment<T> _fromLower;
    private readonly ArraySegment<T> _fromUpper;
    private readonly List<int> _aloneInLower = [];

    public PairedTurboDecoder(Beliefs<T> beliefs, CellMap map)
        : base(beliefs, map)
    {
        (_fromUpper, _fromLower) = (Unknowns(1), Unknowns(2));
        TryFollowMap();
    }

    public override ReadOnlySpan<int> InformationCells => Map.Homes[..Map.Graph.Shape.Information];

    public override SoftBlock<T> CreateBlock() => new(Found.Count, Input.Count, Input.Count, EdgeLength);

    public override bool TryFollowMap()
    {
        int first = Lower * Map.Shape.Cells;
        ReadOnlySpan<int> twins = Map.Twins[first..];
        _aloneInLower.Clear();
        for (int at = 0; twins[at..].IndexOfAnyInRange(first, int.MaxValue) is >= 0 and int skipped; at++)
        {
            _aloneInLower.Add(first + (at += skipped));
        }

        return Map.IsPaired;
    }

    public override void Begin(SoftBlock<T> block)
    {
        ReadOnlySpan<int> alone = CollectionsMarshal.AsSpan(_aloneInLower);
        Cells.Gather<T>(block.Prior, alone, Input, Frames);
        Cells.Scatter<T>(Input, alone, Found, Frames);
    }

    public override bool Iterate(SoftBlock<T> block, bool isLast)
    {
        Span<T> prior = block.Prior[Plane(Upper)];
        Join(prior, block.Extrinsics, Input, isLast);
        bool crossed = Run(Upper, block, _fromUpper);

        Join(prior, _fromUpper, Found.AsSpan()[Plane(Upper)], isLast);
        Cells.Gather<T>(Found, Map.Twins[Map.Shape.Cells..], Input, Frames);
        crossed |= Run(Lower, block, _fromLower.AsSpan()[Plane(Lower)]);
        Cells.Gather<T>(_fromLower, Map.Twins[..Map.Shape.Cells], block.Extrinsics, Frames);
        return crossed;
    }

    public override void Conclude(SoftBlock<T> block) => Beliefs.Join(Found, block.Extrinsics, block.Posterior);

    public override ReadOnlySpan<T> Findings(SoftBlock<T> block)
    {
        Beliefs.Join(_fromUpper, block.Extrinsics, Found.AsSpan()[Plane(Upper)]);
        return Found;
    }

    private void Join(ReadOnlySpan<T> prior, ReadOnlySpan<T> extrinsic, Span<T> input, bool unscaled)
    {
        if (unscaled)
        {
            Beliefs.Join(prior, extrinsic, input);
        }
        else
        {
            Beliefs.JoinExtrinsic(prior, extrinsic, input);
        }
    }
}
