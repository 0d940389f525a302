namespace TurboCoupling;

/// <summary>
/// Does for a lifted code what an S-random interleaver does, in all trellises of all blocks, by choosing the rotations
/// of its rows.
/// </summary>
/// <remarks>
/// Two ones at the input of a recursive encoder return it to state 0 if their distance is a multiple of its feedback
/// period, and the closer they are, the fewer parity bits they set. If the same two bits are such a pair in a second
/// trellis too, they make a codeword of low weight. Two rows can be close in both trellises without harm, as long as
/// their rotations pair each bit with one partner in the first trellis and with another in the second.
///
/// The numbers in this class are choices. They decide which code a seed draws, so they cannot change.
/// </remarks>
internal sealed class RotationSpreader
{
    // More sweeps over all rows, or a longer reach, would take longer to draw a code.
    private const int Sweeps = 3, MostPeriods = 64;

    private readonly CodeGraph _graph;
    private readonly int[][] _rotations;

    // For each number of the graph: the own bit that it stands for, and how many blocks earlier that is.
    private readonly (int Bit, int Delay)[] _sources;

    // For each own bit: the rows that read it, and how many blocks later they do.
    private readonly List<(int Trellis, int Row, int Delay)>?[] _positions;

    private RotationSpreader(CodeGraph graph, int[][] rotations)
    {
        (_graph, _rotations, _sources) = (graph, rotations, graph.Origins());
        _positions = new List<(int, int, int)>?[graph.Shape.OwnBits];
        foreach ((int trellis, int row, int bit, int delay) in Inputs())
        {
            (_positions[bit] ??= []).Add((trellis, row, delay));
        }
    }

    /// <summary>Gives each row in turn its cheapest rotation. In a tie it keeps the one that it has.</summary>
    /// <param name="graph">The base graph.</param>
    /// <param name="rotations">For each trellis and row, to be changed in place.</param>
    public static void Spread(CodeGraph graph, int[][] rotations)
    {
        var spreader = new RotationSpreader(graph, rotations);
        long[] costs = new long[Lifting.Lanes];
        for (int sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach ((int trellis, int row, _, _) in spreader.Inputs())
            {
                spreader.FindCosts(trellis, row, costs);
                ref int rotation = ref rotations[trellis][row];
                for (int turn = 1, start = rotation; turn < costs.Length; turn++)
                {
                    int other = (start + turn) % costs.Length;
                    rotation = costs[other] < costs[rotation] ? other : rotation;
                }
            }
        }
    }

    private IEnumerable<(int Trellis, int Row, int Bit, int Delay)> Inputs() =>
        from trellis in Enumerable.Range(0, _rotations.Length)
        from row in Enumerable.Range(0, _rotations[trellis].Length)
        let source = _sources[_graph.Inputs(trellis)[row]]
        where source.Bit != _graph.Shape.Zero
        select (trellis, row, source.Bit, source.Delay);

    /// <summary>
    /// The distance in rows up to which a pair counts as close. It grows as √K, as the spread of an S-random
    /// interleaver does, but is kept to √K/3 periods so that a good part of a row's rotations makes no close pair.
    /// </summary>
    private int Reach(int trellis)
    {
        int rows = _rotations[trellis].Length;
        int periods = Math.Min(MostPeriods, (int)Math.Sqrt(Lifting.Lanes * rows) / 3);
        return Math.Min(periods * Period(trellis), (rows - 1) / 2);
    }

    // With side inputs, two ones at almost any distance can make an error event.
    private int Period(int trellis) =>
        _graph.Shape.Trellises[trellis].Code is { SideTaps: 0 } code ? code.FeedbackPeriod : 1;

    /// <summary>Finds what each rotation of a row would cost.</summary>
    /// <remarks>
    /// It goes through each further place at which the row's bits are read, and each partner row that is close to it
    /// here. If the partner is also close to that further place, in the same block, exactly one rotation pairs the same
    /// bits in both. That one is charged the fourth power of their nearness, so that the closest pairs weigh most.
    /// </remarks>
    private void FindCosts(int trellis, int row, long[] costs)
    {
        Array.Clear(costs);
        ReadOnlySpan<int> inputs = _graph.Inputs(trellis);
        (int bit, int delay) = _sources[inputs[row]];
        int period = Period(trellis), reach = Reach(trellis);
        foreach ((int second, int secondRow, int secondDelay) in _positions[bit]!)
        {
            int secondPeriod = Period(second), secondReach = Reach(second);
            for (int apart = -reach / period * period;
                apart <= reach && (second, secondRow) != (trellis, row);
                apart += period)
            {
                (int partner, int partnerDelay) = _sources[inputs[Wrap(row + apart, inputs.Length)]];
                if (apart == 0 || partner == _graph.Shape.Zero)
                {
                    continue;
                }

                foreach ((int other, int otherRow, int otherDelay) in _positions[partner]!)
                {
                    int rows = _rotations[second].Length;
                    int secondApart = Wrap(otherRow - secondRow + (rows / 2), rows) - (rows / 2);
                    if (other == second && otherDelay - partnerDelay == secondDelay - delay
                        && Math.Abs(secondApart) <= secondReach && secondApart % secondPeriod == 0)
                    {
                        // The pair is close in both if the lanes of its bits differ by as much here as there.
                        int difference = Lane(second, secondRow + secondApart) - Lane(second, secondRow);
                        long nearness = 1 + reach + secondReach - Math.Abs(apart) - Math.Abs(secondApart);
                        costs[(Lane(trellis, row + apart) - difference) & (Lifting.Lanes - 1)] +=
                            nearness * nearness * nearness * nearness;
                    }
                }
            }
        }
    }

    /// <summary>The lane that segment 0 reads at a row, which may lie in the segment before or after.</summary>
    private int Lane(int trellis, int row)
    {
        int[] rotations = _rotations[trellis];
        return rotations[Wrap(row, rotations.Length)] + (row < 0 ? -1 : row < rotations.Length ? 0 : 1);
    }

    private static int Wrap(int row, int rows) => row < 0 ? row + rows : row < rows ? row : row - rows;
}
