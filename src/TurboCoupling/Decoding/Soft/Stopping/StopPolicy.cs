using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Decides which blocks of a soft decoder's window are worth more iterations. It sees only their uncertainty: by how
/// much their LLRs fall short of being settled, summed for each frame. Not thread-safe.
/// </summary>
/// <remarks>
/// A coupled block with much uncertainty is in its waterfall, where a long dry spell may yet end well. One that is left
/// with the few bits of a light codeword is on its floor, and gets little patience: more iterations would only make it
/// sure of its errors. One with none is settled, but still hears its neighbours out, which saves some floor errors.
/// </remarks>
internal sealed class StopPolicy(Layout layout, LaneShape shape, DecoderOptions options, int window)
{
    private readonly StopLimits _forNoise = StopLimits.ForNoise(layout, options);
    private readonly StopLimits _forErasures = StopLimits.ForErasures(options);
    private readonly Progress[] _blocks = [.. Enumerable.Range(0, window).Select(_ => new Progress(shape.Frames))];
    private int _opened;

    private enum Stage
    {
        Waterfall,
        Floor,
        Settled,
    }

    /// <summary>Whether every LLR so far is 0 or certain.</summary>
    public bool ErasuresOnly { get; set; }

    /// <summary>Whether <see cref="EndsVisit"/> is asked after each iteration.</summary>
    public bool StopsEarly => options.EarlyStop;

    /// <summary>The most iterations in a visit.</summary>
    public int Iterations => Limits.Iterations;

    private StopLimits Limits => ErasuresOnly ? _forErasures : _forNoise;

    public bool NeedsVisit(int block) => Of(block).NeedsVisit;

    /// <summary>
    /// Whether the block rests, and its later neighbours have had their say. Limited rounds are all run, and erasures
    /// must end as in the erasure decoder.
    /// </summary>
    /// <remarks>
    /// Even a settled block may hold a light codeword of its own two trellises, so it waits for the next one to leave
    /// its waterfall. Waiting for all m would take several times the iterations in a short window.
    /// </remarks>
    public bool IsFinished(int block)
    {
        bool settled = Of(block).Stage == Stage.Settled;
        bool finished = options.Rounds is null && !ErasuresOnly && Of(block).IsAtRest;
        int last = Math.Min(_opened - 1, block + Math.Min(layout.Graph.Memory, settled ? 1 : int.MaxValue));
        for (int later = block + 1; finished && later <= last; later++)
        {
            finished = settled ? Of(later).Stage != Stage.Waterfall : Of(later).IsAtRest;
        }

        return finished;
    }

    public void Open(int block)
    {
        Progress progress = Of(block);
        progress.Inputs.Reset();
        progress.Posts.Reset();
        (progress.Stage, progress.NeedsVisit, _opened) = (Stage.Waterfall, true, block + 1);
    }

    /// <summary>Takes the uncertainty of a block's inputs after an iteration, and says whether to leave it.</summary>
    /// <param name="block">The block.</param>
    /// <param name="uncertainty">By frame.</param>
    /// <param name="crossed">Whether a segment has learnt something from its neighbours that it has not used.</param>
    public bool EndsVisit(int block, ReadOnlySpan<long> uncertainty, bool crossed)
    {
        Progress progress = Of(block);
        long most = TensorPrimitives.Max(uncertainty);
        if (layout.Graph.IsCoupled && !ErasuresOnly)
        {
            // The floor begins at one wholly uncertain bit in 256.
            progress.Stage = most == 0 ? Stage.Settled : most < shape.Cells ? Stage.Floor : Stage.Waterfall;
        }

        StopLimits limits = LimitsOf(progress);
        progress.Inputs.Record(uncertainty, limits.Tolerance);

        // Among erasures, what is known can cross segment after segment before it resolves a bit.
        return progress.Inputs.Idle >= limits.Patience + (ErasuresOnly && crossed ? shape.Segments : 0)
            || (most == 0 && !(ErasuresOnly && layout.Graph.SharesChecks));
    }

    /// <summary>Ends a visit. An uncoupled block gets no news, so the limit of a visit is that of the block.</summary>
    public void Leave(int block, bool early) => Of(block).NeedsVisit = !early && layout.Graph.IsCoupled;

    /// <summary>Takes the uncertainty of what a block has posted, and wakes its neighbours if that is news.</summary>
    public void Posted(int block, ReadOnlySpan<long> uncertainty)
    {
        UncertaintyTrend trend = Of(block).Posts;
        trend.Record(uncertainty, LimitsOf(Of(block)).Tolerance);
        int first = Math.Max(Math.Max(0, _opened - window), block - layout.Graph.Memory);
        int last = Math.Min(_opened - 1, block + layout.Graph.Memory);
        for (int other = first; trend.Idle == 0 && other <= last; other++)
        {
            if (other != block)
            {
                // With noise, a block that has lost patience gets one iteration to profit.
                Of(other).NeedsVisit = true;
                Of(other).Inputs.Idle = ErasuresOnly ? 0 : Of(other).Inputs.Idle;
            }
        }
    }

    private StopLimits LimitsOf(Progress progress) => progress.Stage == Stage.Waterfall ? Limits : Limits.OnFloor();

    private Progress Of(int block) => _blocks[block % window];

    private sealed class Progress(int frames)
    {
        public UncertaintyTrend Inputs { get; } = new(frames);

        public UncertaintyTrend Posts { get; } = new(frames);

        public Stage Stage { get; set; }

        public bool NeedsVisit { get; set; }

        public bool IsAtRest => Stage != Stage.Waterfall && !NeedsVisit;
    }
}
