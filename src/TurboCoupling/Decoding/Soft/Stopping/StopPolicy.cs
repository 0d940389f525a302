namespace TurboCoupling;

/// <summary>
/// Decides which blocks of a soft decoder's window are worth more iterations. It sees only their uncertainty: by how
/// much their LLRs fall short of being settled, summed for each frame. Not thread-safe.
/// </summary>
internal sealed class StopPolicy(Layout layout, LaneShape shape, DecoderOptions options, int window)
{
    private readonly StopLimits _forNoise = StopLimits.ForNoise(layout, options);
    private readonly StopLimits _forErasures = StopLimits.ForErasures(options);
    private readonly Progress[] _blocks = [.. Enumerable.Range(0, window).Select(_ => new Progress(shape.Frames))];
    private int _opened;

    /// <summary>Whether every LLR so far is 0 or certain.</summary>
    public bool ErasuresOnly { get; set; }

    /// <summary>Whether <see cref="EndsVisit"/> is asked after each iteration.</summary>
    public bool StopsEarly => options.EarlyStop;

    /// <summary>The most iterations in a visit.</summary>
    public int Iterations => Limits.Iterations;

    private StopLimits Limits => ErasuresOnly ? _forErasures : _forNoise;

    public bool NeedsVisit(int block) => Of(block).NeedsVisit;

    public void Open(int block)
    {
        Progress progress = Of(block);
        progress.Inputs.Reset();
        progress.Posts.Reset();
        (progress.NeedsVisit, _opened) = (true, block + 1);
    }

    /// <summary>Takes the uncertainty of a block's inputs after an iteration, and says whether to leave it.</summary>
    /// <param name="block">The block.</param>
    /// <param name="uncertainty">By frame.</param>
    /// <param name="crossed">Whether a segment has learnt something from its neighbours that it has not used.</param>
    public bool EndsVisit(int block, ReadOnlySpan<long> uncertainty, bool crossed)
    {
        UncertaintyTrend trend = Of(block).Inputs;
        trend.Record(uncertainty, Limits.Tolerance);

        // Among erasures, what is known can cross segment after segment before it resolves a bit.
        bool stalled = trend.Idle >= Limits.Patience + (ErasuresOnly && crossed ? shape.Segments : 0);
        bool settled = !uncertainty.ContainsAnyExcept(0);
        return stalled || (settled && !(ErasuresOnly && layout.Graph.SharesChecks));
    }

    /// <summary>
    /// Ends a visit. An uncoupled block gets no news, so the limit of one visit is the limit of the block.
    /// </summary>
    public void Leave(int block, bool early) => Of(block).NeedsVisit = !early && layout.Graph.IsCoupled;

    /// <summary>Takes the uncertainty of what a block has posted, and wakes its neighbours if that is news.</summary>
    public void Posted(int block, ReadOnlySpan<long> uncertainty)
    {
        UncertaintyTrend trend = Of(block).Posts;
        trend.Record(uncertainty, Limits.Tolerance);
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

    private Progress Of(int block) => _blocks[block % window];

    private sealed class Progress(int frames)
    {
        public UncertaintyTrend Inputs { get; } = new(frames);

        public UncertaintyTrend Posts { get; } = new(frames);

        public bool NeedsVisit { get; set; }
    }
}
