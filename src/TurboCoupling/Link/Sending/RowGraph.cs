namespace TurboCoupling;

/// <summary>A lifted graph in rows of 16 bits, as <see cref="Lifting"/> draws it. Immutable.</summary>
/// <remarks>
/// A block's rows are its information, each trellis's parities, and one of zeros. It looks at the graph and not at how
/// that was made, so a design file has its rows too.
/// </remarks>
internal sealed class RowGraph
{
    /// <summary>Marks a tail bit among the <see cref="SentParities"/>. The rest of its number is its index.</summary>
    public const int TailBit = 1 << 30;

    private const int Lanes = Lifting.Lanes;

    private readonly BlockShape _shape;

    private RowGraph(BlockShape shape) => _shape = shape;

    /// <summary>The rows of a block.</summary>
    public int Rows => (_shape.Trellises[0].FirstTail / Lanes) + 1;

    /// <summary>
    /// For each trellis and row of steps: the row that it reads, and by how many lanes that is rotated. The rows of
    /// the blocks before are numbered after the block's own, the newest first.
    /// </summary>
    public (int Row, int Rotation)[][] Inputs { get; private set; } = [];

    /// <summary>The rows and the single tail bits that follow the information.</summary>
    public List<int> SentParities { get; } = [];

    /// <summary>Null if the graph is not lifted.</summary>
    public static RowGraph? TryFind(CodeGraph graph)
    {
        var rows = new RowGraph(graph.Shape);
        bool fits = graph.Shape.Information % Lanes == 0
            && Array.TrueForAll(graph.Shape.Trellises.ToArray(), trellis => trellis.ParityCount % Lanes == 0);
        return fits && rows.TryReadInputs(graph) && rows.TryReadParities(graph.SentParities) ? rows : null;
    }

    private (int Row, int Lane) Place(int bit)
    {
        foreach (Trellis trellis in _shape.Trellises)
        {
            if ((uint)(bit - trellis.FirstParity) < trellis.Length)
            {
                (int lane, int row) = Math.DivRem(bit - trellis.FirstParity, trellis.Length / Lanes);
                return ((trellis.FirstParity / Lanes) + row, lane);
            }
        }

        return bit < _shape.Information ? Math.DivRem(bit, Lanes) : (Rows - 1, 0);
    }

    private bool TryReadInputs(CodeGraph graph)
    {
        (int Bit, int Delay)[] origins = graph.Origins();
        Inputs = new (int, int)[_shape.Trellises.Length][];
        for (int trellis = 0; trellis < Inputs.Length; trellis++)
        {
            ReadOnlySpan<int> inputs = graph.Inputs(trellis);
            var reads = Inputs[trellis] = new (int Row, int Rotation)[inputs.Length / Lanes];
            for (int step = 0; step < inputs.Length; step++)
            {
                (int segment, int at) = Math.DivRem(step, reads.Length);
                (int bit, int delay) = origins[inputs[step]];
                (int row, int lane) = Place(bit);
                var read = ((delay * Rows) + row, bit == _shape.Zero ? 0 : (lane - segment) & (Lanes - 1));
                if (segment > 0 && reads[at] != read)
                {
                    return false;
                }

                reads[at] = read;
            }
        }

        return true;
    }

    private bool TryReadParities(ReadOnlySpan<int> parities)
    {
        int lane = 0, firstTail = _shape.Trellises[0].FirstTail;
        foreach (int bit in parities)
        {
            (int Row, int Lane) place = bit < firstTail ? Place(bit) : (TailBit + bit - firstTail, 0);
            if (place.Lane != lane || (lane > 0 && place.Row != SentParities[^1]))
            {
                return false;
            }

            SentParities.AddRange(lane == 0 ? [place.Row] : []);
            lane = bit < firstTail ? (lane + 1) % Lanes : 0;
        }

        return lane == 0;
    }
}
