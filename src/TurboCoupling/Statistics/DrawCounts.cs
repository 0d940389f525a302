namespace TurboCoupling;

/// <summary>
/// How errors fall on the draws of the code. Frames that share a draw are alike, and the intervals of
/// <see cref="ErrorCounts"/> allow for it. A draw that is cut short has its squares scaled by <paramref name="Size"/>
/// over its frames, and rounded.
/// </summary>
/// <param name="Count">The draws that have been begun.</param>
/// <param name="Size">The frames of a whole draw; 1 where frames are independent, as with a fixed code.</param>
/// <param name="SquaredBitErrors">The sum over draws of the square of their bit errors.</param>
/// <param name="SquaredBlockErrors">The same for block errors.</param>
/// <param name="SquaredFrameErrors">The same for frame errors.</param>
public readonly record struct DrawCounts(
    long Count, int Size, double SquaredBitErrors, double SquaredBlockErrors, double SquaredFrameErrors)
{
    /// <summary>The counts of frames that are each a draw of their own.</summary>
    internal static DrawCounts OfIndependent(ErrorCounts counts) =>
        new(counts.Frames, 1, counts.SquaredBitErrors, counts.SquaredBlockErrors, counts.FrameErrors);

    /// <summary>The counts of one draw, from those of its first frames.</summary>
    internal static DrawCounts OfOne(int size, long frames, long bitErrors, long blockErrors, long frameErrors)
    {
        double Square(double errors) => Math.Round(errors * errors * ((double)size / frames));
        return frames == 0
            ? new(0, size, 0, 0, 0)
            : new(1, size, Square(bitErrors), Square(blockErrors), Square(frameErrors));
    }

    internal DrawCounts AtLeastZero() => new(
        Count, Size, Math.Max(0, SquaredBitErrors), Math.Max(0, SquaredBlockErrors), Math.Max(0, SquaredFrameErrors));

    internal DrawCounts Add(DrawCounts other, int sign = 1) => new(
        Count + (sign * other.Count),
        Math.Max(Size, other.Size),
        SquaredBitErrors + (sign * other.SquaredBitErrors),
        SquaredBlockErrors + (sign * other.SquaredBlockErrors),
        SquaredFrameErrors + (sign * other.SquaredFrameErrors));
}
