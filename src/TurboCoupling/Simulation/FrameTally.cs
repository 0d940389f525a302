using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The running sums over some frames of one batch.</summary>
internal struct FrameTally
{
    public long Frames, BitErrors, BlockErrors, FrameErrors, UndetectedErrors, StalledFrames, Iterations;
    public double SquaredBitErrors, SquaredBlockErrors;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(in FrameOutcome frame, StallModel stalls)
    {
        Frames++;
        Iterations += frame.Iterations;
        if (frame.BlockErrors > 0)
        {
            BitErrors += frame.BitErrors;
            BlockErrors += frame.BlockErrors;
            FrameErrors++;
            UndetectedErrors += frame.IsUndetected ? 1 : 0;
            StalledFrames += stalls.HasStalled(frame) ? 1 : 0;
            SquaredBitErrors += (double)frame.BitErrors * frame.BitErrors;
            SquaredBlockErrors += (double)frame.BlockErrors * frame.BlockErrors;
        }
    }
}
