namespace TurboCoupling;

/// <summary>
/// How the lanes of <see cref="SoftRows"/> are shared out: a trellis is cut into consecutive segments, and each segment
/// has a lane for each of the frames that are decoded together. A step of all those frames is a cell.
/// </summary>
/// <remarks>Spare steps go before the start as known zeros, which leave the encoder in state 0.</remarks>
internal readonly record struct LaneShape
{
    // Enough steps for an unpunctured trellis to forget where it started. No segment is shorter.
    private const int LeastOverlap = 32;

    /// <param name="steps">The steps of the longest trellis, with its tail.</param>
    /// <param name="frames">1, 2, 4, 8 or 16.</param>
    /// <param name="rho">The share of parity sent. A punctured trellis takes longer to forget its start.</param>
    public LaneShape(int steps, int frames, double rho)
    {
        Frames = frames;
        Rows = Math.Max((steps + Segments - 1) / Segments, Math.Min(steps, LeastOverlap));
        Overlap = steps == Rows ? 0 : (int)Math.Min(Rows, LeastOverlap / Math.Sqrt(rho));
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

    public static LaneShape For(CoupledCode code, int frames) =>
        new(code.Layout.Component.MaxSteps, frames, code.Ensemble.Rho);

    /// <summary>
    /// How many frames are best decoded together. More make interleaving cheaper and segments longer, but under early
    /// stopping they all wait for the slowest, and they must fit the cache.
    /// </summary>
    public static int BestFrames(CoupledCode code, DecoderOptions options)
    {
        const int StepsWhenStoppingEarly = 1 << 10, StepsInCache = 1 << 15, MostSteps = 1 << 22;
        int frames = (options.EarlyStop ? StepsWhenStoppingEarly : StepsInCache) / code.BlockLength;
        frames = Math.Min(frames, MostSteps / code.BlockLength / options.WindowFor(code));
        return 1 << int.Log2(Math.Clamp(frames, 1, SoftRows.Lanes));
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
