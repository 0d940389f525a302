using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>
/// Turbo iterations on any graph: an input hears its own prior, and the prior and extrinsic of each twin.
/// </summary>
/// <remarks>
/// A block keeps the extrinsics of each trellis in that trellis's order, and likewise the posterior as of its last run.
/// </remarks>
internal sealed class GeneralTurboDecoder<T> : SoftTurboDecoder<T>
    where T : unmanaged, IEquatable<T>
{
    private readonly int _planes;
    private readonly int[] _informationCells;

    // For each input cell: what it says to its twins, and what they say to it.
    private readonly ArraySegment<T> _outgoing, _incoming;
    private FanIn<T>[] _twins;
    private FanIn<T> _toLinkedHomes;

    public GeneralTurboDecoder(Beliefs<T> beliefs, CellMap map)
        : base(beliefs, map)
    {
        (_planes, _informationCells) = (map.Planes, new int[map.Graph.Shape.Information]);
        (_outgoing, _incoming) = (Unknowns(map.InputPlanes), Unknowns(map.InputPlanes));
        FollowMap();
    }

    public override ReadOnlySpan<int> InformationCells => _informationCells;

    public override SoftBlock<T> CreateBlock() =>
        new(Found.Count, Map.FirstParityPlane * Input.Count, _outgoing.Count, EdgeLength);

    public override bool TryFollowMap()
    {
        if (Map.IsPaired || Map.Planes != _planes)
        {
            return false;
        }

        FollowMap();
        return true;
    }

    public override void Begin(SoftBlock<T> block)
    {
        Beliefs.JoinExtrinsic(block.Prior, block.Extrinsics, _outgoing);

        // Only other blocks know anything of the loose information.
        block.Prior[_outgoing.Count..block.Posterior.Length].CopyTo(block.Posterior[_outgoing.Count..]);
    }

    public override bool Iterate(SoftBlock<T> block, bool isLast)
    {
        bool crossed = false;
        for (int trellis = 0; trellis < _twins.Length; trellis++)
        {
            Range plane = Plane(trellis);
            Span<T> prior = block.Prior[plane], extrinsics = block.Extrinsics[plane];
            _twins[trellis].Collect(_outgoing, _incoming);
            Beliefs.Join(prior, _incoming.AsSpan()[plane], Input);
            crossed |= Run(trellis, block, extrinsics);
            Beliefs.Join(Input, extrinsics, block.Posterior[plane]);
            Beliefs.JoinExtrinsic(prior, extrinsics, _outgoing.AsSpan()[plane]);
        }

        return crossed;
    }

    public override void Conclude(SoftBlock<T> block)
    {
        // Each run has written its own plane.
    }

    public override ReadOnlySpan<T> Findings(SoftBlock<T> block)
    {
        _toLinkedHomes.Collect(block.Extrinsics, Found);
        return Found;
    }

    [MemberNotNull(nameof(_twins), nameof(_toLinkedHomes))]
    private void FollowMap()
    {
        ReadOnlySpan<int> twins = Map.Twins;
        bool[] isLinked = new bool[Map.Planes * Map.Shape.Cells];
        for (int distance = 1; distance <= Map.Graph.Memory; distance++)
        {
            foreach ((int earlier, int later) in Map.Links(distance))
            {
                isLinked[earlier] = isLinked[later] = true;
            }
        }

        _twins = new FanIn<T>[Map.InputPlanes];
        List<(int, int)> fromTwins = [], toHomes = [];
        for (int trellis = 0, cell = 0; trellis < _twins.Length; trellis++)
        {
            for (fromTwins.Clear(); cell < (trellis + 1) * Map.Shape.Cells; cell++)
            {
                for (int twin = twins[cell]; twin != cell; twin = twins[twin])
                {
                    fromTwins.Add((cell, twin));
                }

                for (int twin = -1; isLinked[cell] && twin != cell;)
                {
                    toHomes.Add((cell, twin = twins[twin < 0 ? cell : twin]));
                }
            }

            _twins[trellis] = new FanIn<T>(Beliefs, fromTwins, twins.Length, Frames);
        }

        _toLinkedHomes = new FanIn<T>(Beliefs, toHomes, twins.Length, Frames);
        _incoming.AsSpan().Fill(Beliefs.Unknown);

        // A bit's last cell has the freshest posterior.
        for (int bit = 0; bit < _informationCells.Length; bit++)
        {
            _informationCells[bit] = Map.Homes[bit] < twins.Length ? twins[Map.Homes[bit]] : Map.Homes[bit];
        }
    }
}
