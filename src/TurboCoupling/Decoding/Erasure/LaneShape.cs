namespace TurboCoupling;

/// <summary>
/// How an erasure decoder's lanes are shared out: a trellis is cut into consecutive segments, and each segment has a
/// lane for each of the frames that are decoded together. One step of all those frames is a cell.
/// </summary>
/// <remarks>Spare steps go before the start as known zeros, which leave the encoder in state 0.</remarks>
/// <param name="Segments">The segments of a trellis, and so the cells in a row.</param>
/// <param name="Frames">The lanes in a cell.</param>
/// <param name="Rows">The steps of a segment.</param>
internal readonly record struct LaneShape(int Segments, int Frames, int Rows)
{
    /// <summary>The cells of a plane, which holds one bit of every step.</summary>
    public int Cells => Rows * Segments;

    /// <summary>Spreads the longest trellis over all the lanes, in segments no shorter than it or a bound.</summary>
    public static LaneShape For(BlockShape block, int lanes, int frames, int leastRows = 1)
    {
        int segments = lanes / frames, steps = block.MaxSteps;
        int rows = Math.Max((steps + segments - 1) / segments, Math.Min(steps, leastRows));

        // Side inputs must fill the even rows of all segments.
        return new(segments, frames, rows + (rows % block.Trellises[0].Code.InputsPerStep));
    }

    /// <summary>The cell of each step of a trellis that ends in the last cell, spare steps first.</summary>
    public int[] CellsInOrder()
    {
        int[] cells = new int[Cells];
        for (int segment = 0, step = 0; segment < Segments; segment++)
        {
            for (int row = 0; row < Rows; row++)
            {
                cells[step++] = (row * Segments) + segment;
            }
        }

        return cells;
    }
}
