namespace TurboCoupling;

/// <summary>
/// Joins, for each of some cells, the beliefs in any number of others. The cells with the most sources come first, so
/// the r-th sources of all are one gather and one join over a prefix.
/// </summary>
internal sealed class FanIn<T>
    where T : unmanaged
{
    private readonly Beliefs<T> _beliefs;
    private readonly int _frames;
    private readonly int[] _targets;
    private readonly int[][] _rounds;
    private readonly T[] _joined, _gathered;

    /// <param name="beliefs">The arithmetic.</param>
    /// <param name="pairs">Each target with each of its sources.</param>
    /// <param name="cells">A bound on the targets.</param>
    /// <param name="frames">The values in a cell.</param>
    public FanIn(Beliefs<T> beliefs, List<(int Target, int Source)> pairs, int cells, int frames)
    {
        (_beliefs, _frames) = (beliefs, frames);
        int[] degrees = new int[cells];
        List<int> lengths = [];
        foreach ((int target, _) in pairs)
        {
            if (degrees[target] == lengths.Count)
            {
                lengths.Add(0);
            }

            lengths[degrees[target]++]++;
        }

        // Those with d sources take the places that round d − 1 has and round d has not.
        _rounds = [.. lengths.Select(length => new int[length])];
        _targets = new int[lengths.FirstOrDefault()];
        int[] places = new int[cells], free = [0, .. lengths.Skip(1), 0];
        foreach ((int target, int source) in pairs)
        {
            if (degrees[target] > 0)
            {
                _targets[places[target] = free[degrees[target]]++] = target;
                degrees[target] = 0;
            }

            _rounds[-degrees[target]--][places[target]] = source;
        }

        _joined = new T[SoftRows.Pad(_targets.Length * frames)];
        _gathered = new T[_joined.Length];
    }

    /// <summary>Sets each target to the join of its sources, and leaves the other cells alone.</summary>
    /// <param name="source">The cells that the sources are counted in.</param>
    /// <param name="target">The cells that the targets are counted in.</param>
    /// <param name="first">If not empty, stands in for <paramref name="source"/> at each target's first source.</param>
    public void Collect(ReadOnlySpan<T> source, Span<T> target, ReadOnlySpan<T> first = default)
    {
        for (int round = 0; round < _rounds.Length; round++)
        {
            if (round == 0)
            {
                Cells.Gather(first.IsEmpty ? source : first, _rounds[0], _joined, _frames);
                continue;
            }

            int values = _rounds[round].Length * _frames, padded = SoftRows.Pad(values);
            Cells.Gather(source, _rounds[round], _gathered, _frames);
            _gathered.AsSpan(values..padded).Fill(_beliefs.Unknown);
            _beliefs.Join(_joined, _gathered, _joined.AsSpan(0, padded));
        }

        Cells.Scatter<T>(_joined, _targets, target, _frames);
    }
}
