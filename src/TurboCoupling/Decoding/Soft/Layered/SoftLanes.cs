namespace TurboCoupling;

/// <summary>
/// How a soft decoder shares out the lanes of its <see cref="SoftRows"/>: a trellis is cut into consecutive segments,
/// and each segment has a lane for each of the frames that are decoded together. One step of those frames is a cell.
/// </summary>
/// <param name="Segments">The segments of a trellis, and so the cells in a row.</param>
/// <param name="Frames">The lanes in a cell.</param>
internal readonly record struct SoftLanes(int Segments, int Frames)
{
    // A recursion on an unpunctured trellis forgets its first metrics within a few constraint lengths. The overlap only
    // changes how fast the iterations converge, and not where to.
    private const int LeastOverlap = 16;

    // Shorter segments would spend most of their steps on the overlap. They are used only if the trellis fills all
    // segments exactly, which keeps the rows of a short lifted code whole.
    private const int LeastRows = 32;

    public int Lanes => Segments * Frames;

    /// <param name="graph">The code.</param>
    /// <param name="frames">1, 2, 4, 8 or 16.</param>
    /// <param name="arithmetic">
    /// Max-log takes wide rows, unless their segments would be too short for the overlap, or would cut up the rows of a
    /// lifted code.
    /// </param>
    public static SoftLanes For(CodeGraph graph, int frames, Arithmetic arithmetic)
    {
        const int OverlapsPerSegment = 8;
        SoftLanes narrow = new(SoftRows.Lanes / frames, frames), wide = new(SoftRows.WideLanes / frames, frames);
        Trellis first = graph.Shape.Trellises[0];
        bool isWide = arithmetic != Arithmetic.Map
            && wide.Rows(first) >= OverlapsPerSegment * Math.Max(LeastOverlap, wide.Overlap(graph, first))
            && (frames > 1 || new TotalsMap(graph, wide).HasRows || !new TotalsMap(graph, narrow).HasRows);
        return isWide ? wide : narrow;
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

    /// <summary>The steps of a segment. A tail is no part of any, and a side input stays with its main one.</summary>
    public int Rows(Trellis trellis)
    {
        int steps = trellis.ParityCount, inputs = trellis.Code.InputsPerStep;
        return inputs * (steps % Segments == 0 && inputs * steps / Segments >= LeastOverlap
            ? steps / Segments
            : Math.Max((steps + Segments - 1) / Segments, Math.Min(steps, LeastRows / inputs)));
    }

    /// <summary>
    /// The known zeros that go before a trellis's first step to fill its segments, and keep it in state 0.
    /// </summary>
    public int SpareSteps(Trellis trellis) => (Rows(trellis) * Segments) - trellis.Length;

    /// <summary>
    /// The steps of its neighbour that a segment's recursion runs through first. A punctured trellis takes longer to
    /// forget its start.
    /// </summary>
    public int Overlap(CodeGraph graph, Trellis trellis)
    {
        double sent = (double)graph.SentParities.Length / (graph.Shape.OwnBits - graph.Shape.Information);
        int rows = Rows(trellis);
        return rows == trellis.Length ? 0 : (int)Math.Min(rows, LeastOverlap / Math.Sqrt(sent));
    }

    /// <summary>
    /// The segment that a row's cell belongs to, and the other way round: its number with the bits reversed. So all
    /// even segments fill one half of a row, and a rotation or a QPP moves that half as a whole. The same holds for
    /// quarters, which lets a narrow register move its part of a row with one shuffle.
    /// </summary>
    public int Segment(int cell) => RscCode.Reverse(cell, int.Log2(Segments));
}
