namespace TurboCoupling;

/// <summary>
/// Mends the <see cref="TrappingSets"/> of a lifted PIC code, by rotating rows of its lower trellis. Not thread-safe.
/// </summary>
/// <remarks>
/// <para>
/// In a long code most trapping sets are <em>cycles</em>. Each bit of a cycle forms an error event of two ones with one
/// neighbour in the upper trellis, and another with its other neighbour in the lower trellis. There are too many cycles
/// to break them one by one.
/// </para>
/// <para>
/// A row holds one bit in each of the 16 segments, and rotating it moves each of them on by some segments. Take a path
/// of events that starts at a bit of the row and ends in a row nearby. It closes to a cycle under exactly one rotation:
/// the one that brings its first bit into the segment of its last. So one walk over all such paths gives the harm of
/// all 16 rotations, and the row can take the best.
/// </para>
/// </remarks>
internal sealed class RowRotator
{
    private const int Upper = 0, Lower = 1;

    // These choices trade time against the cycles that are missed: how often each row is visited, the information bits
    // and the weight of the largest cycle that counts, and the most events that are listed from one row onwards.
    private const int Sweeps = 3, MostBits = 6, MostWeight = 40, MostEvents = 128;

    // The work budget. The limit on a path's weight is raised until the walks of one sweep take about this many events.
    private const long EventsPerSweep = 12_000_000;

    // The block as it was before any rotation. Only its sizes and events are used, which rotations do not change.
    private readonly Wiring _block;
    private readonly int _length, _rows;

    // For each trellis, the bit at each step, and the step of each bit.
    private readonly int[][] _inputs, _steps;

    // For each trellis and row, the events of two own bits that begin or end there, the lightest first.
    private readonly List<(int Distance, int Weight)>[][] _events;

    // The chance that a word of each weight occurs, and the harm of each rotation of the row that is being weighed.
    private readonly double[] _chances, _harms = new double[Lifting.Lanes];

    // By row of the lower trellis, the event that joins it to the row that is being weighed.
    private readonly (int Distance, int Weight)[] _closing;
    private readonly int[] _path = new int[MostBits];
    private int _row, _weightLimit;
    private long _walked;

    /// <param name="graph">The code to start from.</param>
    /// <param name="channel">Tells how much a heavier word matters.</param>
    public RowRotator(CodeGraph graph, WordChannel channel)
    {
        _block = TrappingSets.BlockOf(graph);
        (_length, _rows) = (_block.Trellises[Upper].Length, _block.Trellises[Upper].Length / Lifting.Lanes);
        _inputs = [graph.Inputs(Upper).ToArray(), graph.Inputs(Lower).ToArray()];
        _steps = [new int[graph.BitCount], new int[graph.BitCount]];
        _events = new List<(int, int)>[2][];
        for (int trellis = Upper; trellis <= Lower; trellis++)
        {
            for (int step = 0; step < _length; step++)
            {
                _steps[trellis][_inputs[trellis][step]] = step;
            }

            _events[trellis] = Events(trellis);
        }

        _chances = [.. Enumerable.Range(0, MostWeight + 1).Select(channel.Chance)];
        _closing = new (int, int)[_rows];
    }

    /// <summary>The inputs of both trellises, with the rotations so far.</summary>
    public int[][] Inputs => [[.. _inputs[Upper]], [.. _inputs[Lower]]];

    /// <summary>Gives each row in turn the rotation whose cycles do the least harm.</summary>
    public void BreakCycles(CancellationToken cancellation)
    {
        int[] rows = [.. Enumerable.Range(0, _rows).Where(row => _events[Lower][row].Count > 0)];
        ChooseWeightLimit(rows);
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (int row in rows)
            {
                cancellation.ThrowIfCancellationRequested();
                WeighRotations(row);
                Rotate(row, Array.IndexOf(_harms, _harms.Min()));
            }
        }
    }

    /// <summary>Breaks the words of a search, the worst first, where the new cycles do less harm.</summary>
    /// <param name="words">Words of <see cref="TrappingSets.Block"/> under the present <see cref="Inputs"/>.</param>
    /// <param name="least">The least harm that is worth a move, in multiples of that of an average bit's words.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Break(Word[] words, double least, CancellationToken cancellation)
    {
        double Harm(Word word) =>
            _chances[Math.Min(word.Weight, MostWeight)] * TrappingSets.Stays(word.InformationWeight);
        int Row(long bit) => _steps[Lower][ChainBit.Number(bit)] % _rows;

        double usual = words.Sum(word => word.Represents * word.InformationWeight * Harm(word)) / _block.Information;
        HashSet<int> moved = [];
        foreach (Word word in words.Where(word => Harm(word) > least * usual).OrderByDescending(Harm))
        {
            cancellation.ThrowIfCancellationRequested();
            int[] rows = [.. word.InformationBits(_block, 0).Select(Row)];
            if (!moved.Overlaps(rows) && rows.Select(Cheapest).Min() is var (cost, row, segments) && cost < Harm(word))
            {
                Rotate(row, segments);
                moved.Add(row);
            }
        }
    }

    /// <summary>The least harm in cycles that moving a row adds, and how far to move it for that.</summary>
    private (double Cost, int Row, int Segments) Cheapest(int row)
    {
        WeighRotations(row);
        return Enumerable.Range(1, Lifting.Lanes - 1).Min(segments => (_harms[segments] - _harms[0], row, segments));
    }

    /// <summary>
    /// Lists the events of two ones in a trellis, by the steps to the other one and by the weight of their sent
    /// parities. Every segment is punctured alike, so the rows of the first stand for all.
    /// </summary>
    private List<(int Distance, int Weight)>[] Events(int index)
    {
        TrellisWiring trellis = _block.Trellises[index];
        TrellisWiring.Branch[] branches = trellis.Branches(forward: true);
        TrellisWiring.Branch Take(int state, bool input) => branches[(2 * state) + (input ? 1 : 0)];
        int Ones(int row, TrellisWiring.Branch branch) =>
            branch.Parity ? trellis.SentBefore[(row % _rows) + 1] - trellis.SentBefore[row % _rows] : 0;
        bool IsOwn(int row) => _inputs[index][row % _rows] < _block.Information;

        List<(int Distance, int Weight)>[] events = [.. Enumerable.Range(0, _rows).Select(_ => new List<(int, int)>())];
        foreach (int first in Enumerable.Range(0, _rows).Where(IsOwn))
        {
            TrellisWiring.Branch branch = Take(0, input: true);
            int weight = Ones(first, branch), found = 0;
            for (int row = first + 1; 2 * (row - first) < _rows && weight < MostWeight && found < MostEvents; row++)
            {
                if (Take(branch.State, input: true) is { State: 0 } last && IsOwn(row))
                {
                    events[first].Add((row - first, weight + Ones(row, last)));
                    events[row % _rows].Add((first - row, weight + Ones(row, last)));
                    found++;
                }

                branch = Take(branch.State, input: false);
                weight += Ones(row, branch);
            }
        }

        return Array.ConvertAll(events, each => each.OrderBy(item => item.Weight).ToList());
    }

    /// <summary>Finds the highest limit that keeps to <see cref="EventsPerSweep"/>, judged by about 16 rows.</summary>
    private void ChooseWeightLimit(int[] rows)
    {
        int[] sample = [.. rows.Where((_, i) => i % (1 + (rows.Length / 16)) == 0)];
        for (_weightLimit = 4; _weightLimit < MostWeight; _weightLimit++)
        {
            _walked = 0;
            Array.ForEach(sample, WeighRotations);
            if (_walked * rows.Length > EventsPerSweep * sample.Length)
            {
                _weightLimit--;
                return;
            }
        }
    }

    /// <summary>Finds the harm of the cycles through a row, for each segment that its first bit may move to.</summary>
    private void WeighRotations(int row)
    {
        Array.Clear(_harms);
        Array.Fill(_closing, (0, MostWeight));
        foreach ((int distance, int weight) in _events[Lower][row])
        {
            _closing[(row + distance + _rows) % _rows] = (distance, weight);
        }

        (_row, _path[0]) = (row, _inputs[Lower][row]);
        Walk(bits: 1, weight: 1);
    }

    /// <summary>Goes on from the path's last bit, by an event of the upper and of the lower trellis in turn.</summary>
    private void Walk(int bits, int weight)
    {
        int trellis = bits % 2 == 1 ? Upper : Lower, step = _steps[trellis][_path[bits - 1]];
        foreach ((int distance, int parities) in _events[trellis][step % _rows])
        {
            // A cycle can only close after an upper event, so a lower one commits the path to one more bit. The events
            // are sorted by weight, so once one is too heavy, all the rest are.
            int longer = weight + parities + 1;
            if (longer + trellis > _weightLimit)
            {
                return;
            }

            _walked++;
            int bit = _path[bits] = _inputs[trellis][(step + distance + _length) % _length], at = _steps[Lower][bit];
            if (at % _rows == _row || _path.AsSpan(0, bits).Contains(bit))
            {
                continue;
            }

            // If a lower event joins this bit's row to the first one, the path closes under one rotation.
            if (trellis == Upper && _closing[at % _rows] is var last && longer + last.Weight <= MostWeight)
            {
                int segment = (at - last.Distance + _length) % _length / _rows;
                _harms[segment] += _chances[longer + last.Weight] * TrappingSets.Stays(bits + 1);
            }

            if (bits + 1 < MostBits)
            {
                Walk(bits + 1, longer);
            }
        }
    }

    private void Rotate(int row, int segments)
    {
        int[] bits = [.. Enumerable.Range(0, Lifting.Lanes).Select(lane => _inputs[Lower][(lane * _rows) + row])];
        for (int lane = 0; lane < bits.Length; lane++)
        {
            int step = ((lane + segments) % Lifting.Lanes * _rows) + row;
            (_inputs[Lower][step], _steps[Lower][bits[lane]]) = (bits[lane], step);
        }
    }
}
