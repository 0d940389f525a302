using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Adds the frames of a batch to the counts of a point. Immutable.</summary>
/// <param name="format">The frames that are simulated.</param>
/// <param name="stalls">Tells which frames stalled.</param>
/// <param name="batchSize">The frames in a batch.</param>
/// <param name="drawSize">The frames that share a draw of the code: those of a batch, or 1.</param>
internal sealed class FrameCounter(FrameFormat format, StallModel stalls, int batchSize, int drawSize)
{
    public int BatchSize => batchSize;

    public int DrawSize => drawSize;

    /// <summary>Counts the frames of a batch that the point lacks, until the rule is met.</summary>
    public ErrorCounts Add(ErrorCounts point, ReadOnlySpan<FrameOutcome> batch, StopRule rule, double seconds)
    {
        // A resumed point may stand inside a batch, whose first frames it has counted already. They are tallied again,
        // since the square of their errors must be replaced by that of the whole draw.
        FrameTally before = default;
        int counted = (int)(point.Frames % batchSize);
        foreach (FrameOutcome frame in batch[..counted])
        {
            before.Add(frame, stalls);
        }

        FrameTally added = TallyUntilMet(point, batch[counted..], rule);
        var counts = new ErrorCounts(point.Parameter)
        {
            Frames = added.Frames,
            Bits = added.Frames * format.InformationLength,
            Blocks = added.Frames * format.Blocks,
            BitErrors = added.BitErrors,
            BlockErrors = added.BlockErrors,
            FrameErrors = added.FrameErrors,
            UndetectedErrors = added.UndetectedErrors,
            StalledFrames = added.StalledFrames,
            SquaredBitErrors = added.SquaredBitErrors,
            SquaredBlockErrors = added.SquaredBlockErrors,
            Iterations = added.Iterations,
            Seconds = seconds,
        };
        DrawCounts draws = drawSize == 1 ? DrawCounts.OfIndependent(counts) : Growth(before, added);
        ErrorCounts sum = point.Add(counts with { Draws = draws });

        // The first frames of a resumed draw may have been counted with another revision of the decoder. The square
        // that is taken out is then not the one that was put in, and a sum could fall below zero.
        return counted > 0 ? sum with { Draws = sum.Draws?.AtLeastZero() } : sum;
    }

    // A short code has ten million frames a second, and they are counted under a lock.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private FrameTally TallyUntilMet(ErrorCounts point, ReadOnlySpan<FrameOutcome> outcomes, StopRule rule)
    {
        var (frames, frameErrors, stalled) = (point.Frames, point.FrameErrors, point.StalledFrames);
        FrameTally added = default;
        foreach (FrameOutcome frame in outcomes)
        {
            added.Add(frame, stalls);
            if (rule.IsMet(frames + added.Frames, frameErrors + added.FrameErrors, stalled + added.StalledFrames))
            {
                break;
            }
        }

        return added;
    }

    /// <summary>What more frames of one draw add to the counts of draws.</summary>
    private DrawCounts Growth(in FrameTally before, in FrameTally added)
    {
        var after = new FrameTally
        {
            Frames = before.Frames + added.Frames,
            BitErrors = before.BitErrors + added.BitErrors,
            BlockErrors = before.BlockErrors + added.BlockErrors,
            FrameErrors = before.FrameErrors + added.FrameErrors,
        };
        DrawCounts Of(in FrameTally draw) =>
            DrawCounts.OfOne(drawSize, draw.Frames, draw.BitErrors, draw.BlockErrors, draw.FrameErrors);
        return Of(after).Add(Of(before), sign: -1);
    }
}
