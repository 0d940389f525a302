using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>
/// The exchange of beliefs between coupled blocks. For each of its links a block posts the channel's belief (if it sent
/// the bit) joined with its own extrinsics; a visit begins by joining the neighbours' posts into the prior.
/// </summary>
/// <remarks>
/// A post holds the links to later blocks by distance, and then those to earlier blocks likewise. Both ends list the
/// links of a distance in one order, so a block reads a neighbour's part in one piece.
/// </remarks>
internal sealed class LinkExchange<T>
    where T : unmanaged
{
    private readonly Beliefs<T> _beliefs;
    private readonly CellMap _map;

    // Posts outlive their blocks by m, since the oldest block of the window still reads them.
    private readonly ArraySegment<T>[] _posts, _fromChannel;

    // Entry d: the links that span up to d blocks.
    private readonly int[] _within;
    private int[] _homes;
    private T[] _heard = [], _joined = [];
    private FanIn<T>? _manyLinks;
    private int _opened;

    public LinkExchange(Beliefs<T> beliefs, CellMap map, int window)
    {
        (_beliefs, _map) = (beliefs, map);
        _posts = new ArraySegment<T>[Math.Min(window + map.Graph.Memory, map.Layout.BlockCount)];
        _fromChannel = new ArraySegment<T>[window];
        _within = new int[map.Graph.Memory + 1];
        FollowMap();
    }

    private int Frames => _map.Shape.Frames;

    private int Length => SoftRows.Pad(_homes.Length * Frames);

    /// <summary>Follows the map to another draw, which may have more links.</summary>
    [MemberNotNull(nameof(_homes))]
    public void FollowMap()
    {
        for (int distance = 1; distance < _within.Length; distance++)
        {
            _within[distance] = _within[distance - 1] + _map.Links(distance).Length;
        }

        _homes = new int[2 * _within[^1]];
        for (int distance = 1, at = 0; distance < _within.Length; distance++)
        {
            foreach ((int earlier, int later) in _map.Links(distance))
            {
                (_homes[at], _homes[_within[^1] + at++]) = (earlier, later);
            }
        }

        _manyLinks = _map.HasManyLinks
            ? new(_beliefs, [.. _homes.Select((home, link) => (home, link))], _map.Planes * _map.Shape.Cells, Frames)
            : null;
        if (_heard.Length < Length)
        {
            Allocate(SoftRows.Pad(_map.IsPaired ? Length : Length + (Length / 16)));
        }
    }

    /// <summary>Takes the next block, whose prior holds what the channel says.</summary>
    public void Open(int block, ReadOnlySpan<T> prior)
    {
        Cells.Gather(prior, _homes, FromChannel(block), Frames);
        FromChannel(block)[(_homes.Length * Frames)..].Fill(_beliefs.CertainZero);
        FromChannel(block).CopyTo(PostOf(block));
        _opened = block + 1;
    }

    /// <summary>Brings the prior of a block's linked homes up to date.</summary>
    public void Listen(int block, Span<T> prior)
    {
        Span<T> heard = _heard.AsSpan(0, Length), joined = _joined.AsSpan(0, Length);
        for (int distance = 1, backward = _within[^1] * Frames; distance < _within.Length; distance++)
        {
            int at = _within[distance - 1] * Frames, count = (_within[distance] * Frames) - at;
            Hear(block + distance, backward + at, heard.Slice(at, count));
            Hear(block - distance, at, heard.Slice(backward + at, count));
        }

        SoftRows.Prefetch<T>(prior[.._map.Shape.Values]);
        _beliefs.Join(FromChannel(block), heard, joined);
        if (_manyLinks is null)
        {
            Cells.Scatter<T>(joined, _homes, prior, Frames);
        }
        else
        {
            _manyLinks.Collect(heard, prior, first: joined);
        }
    }

    /// <summary>Posts what a block has found, and gives the post.</summary>
    public ReadOnlySpan<T> Post(int block, ReadOnlySpan<T> findings)
    {
        Span<T> found = _heard.AsSpan(0, Length);
        Cells.Gather(findings, _homes, found, Frames);
        found[(_homes.Length * Frames)..].Fill(_beliefs.CertainZero);
        _beliefs.JoinLinked(FromChannel(block), found, PostOf(block));
        return PostOf(block);
    }

    private void Hear(int neighbour, int at, Span<T> heard)
    {
        if ((uint)neighbour < _opened)
        {
            PostOf(neighbour).Slice(at, heard.Length).CopyTo(heard);
        }
        else
        {
            heard.Fill(_beliefs.Unknown);
        }
    }

    private Span<T> PostOf(int block) => _posts[block % _posts.Length].AsSpan(0, Length);

    private Span<T> FromChannel(int block) => _fromChannel[block % _fromChannel.Length].AsSpan(0, Length);

    private void Allocate(int length)
    {
        (_heard, _joined) = (new T[length], new T[length]);
        foreach (ArraySegment<T>[] ring in (ArraySegment<T>[][])[_posts, _fromChannel])
        {
            for (int slot = 0; slot < ring.Length; slot++)
            {
                ring[slot] = SoftRows.Allocate<T>(length);
            }
        }
    }
}
