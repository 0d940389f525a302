namespace TurboCoupling;

/// <summary>
/// How the 16 lanes of a row are shared out: a trellis is cut into consecutive segments, and each segment
/// has a lane for each of the frames that are decoded together. A step of all those frames is a cell.
/// </summary>
/// <remarks>Spare steps go before the start as known zeros, which leave the encoder in state 0.</remarks>
internal readonly record struct LaneShape
{
    /// <summary>The least overlap of segments, and the unit that it grows in.</summary>
    public const int Stretch = 32;

    /// <param name="steps">The steps of the longest trellis, with its tail.</param>
    /// <param name="frames">1, 2, 4, 8 or 16.</param>
    /// <param name="rho">The share of parity sent. A punctured trellis takes longer to forget its start.</param>
    public LaneShape(int steps, int frames, double rho)
    {
        Frames = frames;
        Rows = Math.Max((steps + Segments - 1) / Segments, Math.Min(steps, Stretch));
        Overlap = steps == Rows ? 0 : (int)Math.Min(Rows, Stretch * Math.Round(1 / Math.Sqrt(rho)));
    }

    public int Frames { get; }

    public int Segments => SoftRows.Lanes / Frames;

    /// <summary>The steps of a segment.</summary>
    public int Rows { get; }

    /// <summary>The steps of its neighbour that a segment's recursion runs through first.</summary>
    public int Overlap { get; }

    /// <summary>The cells that hold one bit of every step.</summary>
    public int Cells => Rows * Segments;

    /// <summary>The values that hold one bit of every step.</summary>
    public int Values => Rows * SoftRows.Lanes;

    public static LaneShape For(CoupledCode code, int frames) => new(
        Math.Max(code.Layout.Component.UpperSteps, code.Layout.Component.LowerSteps), frames, code.Ensemble.Rho);

    /// <summary>
    /// The frames that are best decoded together. Frames in lanes make interleaving cheap and need no overlap, but they
    /// all wait for the slowest, which costs most on coupled chains, and long ones do not fit the cache.
    /// </summary>
    public static int BestFrames(CoupledCode code)
    {
        int steps = code.Layout.LinkCount == 0 ? 16384 : 1024;
        return 1 << int.Log2(Math.Clamp(steps / code.BlockLength, 1, SoftRows.Lanes));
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
