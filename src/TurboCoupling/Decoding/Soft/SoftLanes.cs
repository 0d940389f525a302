namespace TurboCoupling;

/// <summary>How soft decoders share out the lanes of <see cref="SoftRows"/>.</summary>
internal static class SoftLanes
{
    // Enough steps for an unpunctured trellis to forget where it started. No segment is shorter.
    private const int LeastOverlap = 32;

    /// <param name="graph">The code.</param>
    /// <param name="frames">1, 2, 4, 8 or 16.</param>
    /// <param name="algorithm">
    /// Max-log takes wide rows, unless their segments would be too short for the overlap.
    /// </param>
    public static LaneShape Shape(CodeGraph graph, int frames, SoftAlgorithm algorithm)
    {
        const int OverlapsPerSegment = 8;
        LaneShape wide = LaneShape.For(graph.Shape, SoftRows.WideLanes, frames, LeastOverlap);
        int leastRows = OverlapsPerSegment * Math.Max(LeastOverlap, Overlap(graph, wide));
        return algorithm == SoftAlgorithm.MaxLog && wide.Rows >= leastRows
            ? wide
            : LaneShape.For(graph.Shape, SoftRows.Lanes, frames, LeastOverlap);
    }

    /// <summary>
    /// The steps of its neighbour that a segment's recursion runs through first. A punctured trellis takes longer to
    /// forget its start.
    /// </summary>
    public static int Overlap(CodeGraph graph, LaneShape shape)
    {
        double sent = (double)graph.SentChecks.Length / (graph.Shape.OwnBits - graph.Shape.Information);
        return graph.Shape.MaxSteps == shape.Rows ? 0 : (int)Math.Min(shape.Rows, LeastOverlap / Math.Sqrt(sent));
    }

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
}
