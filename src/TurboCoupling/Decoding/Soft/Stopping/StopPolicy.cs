using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Decides which blocks of a soft decoder's window are worth more iterations. It goes by their uncertainty: by how much
/// their LLRs fall short of being settled, summed for each frame. Not thread-safe.
/// </summary>
/// <remarks>
/// A coupled block with much uncertainty is in its waterfall, where a long dry spell may yet end well. One that is left
/// with the few bits of a light codeword is on its floor, and gets little patience. One with none is settled, and is
/// visited again only if a neighbour contradicts it.
/// </remarks>
internal sealed class StopPolicy(Layout layout, LaneShape shape, DecoderOptions options, int window)
{
    private const int MaxRestarts = 2;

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

    /// <summary>Limited rounds are counted as plain sweeps, and erasures must end as in the erasure decoder.</summary>
    public bool FollowsWave => options is { EarlyStop: true, Rounds: null } && layout.Graph.IsCoupled && !ErasuresOnly;

    private StopLimits Limits => ErasuresOnly ? _forErasures : _forNoise;

    public bool NeedsVisit(int block) => Of(block).NeedsVisit;

    /// <summary>
    /// Whether the block is settled, or rests on its floor before neighbours that have no more to say.
    /// </summary>
    public bool IsFinished(int block)
    {
        int last = Of(block).Stage == Stage.Settled ? block : Math.Min(_opened - 1, block + layout.Graph.Memory);
        for (int other = block; other <= last; other++)
        {
            if (!Of(other).IsAtRest)
            {
                return false;
            }
        }

        return true;
    }

    public void Open(int block)
    {
        Of(block).Reset();
        _opened = block + 1;
    }

    /// <summary>Starts a visit, and says whether the block should first forget its extrinsics.</summary>
    public bool Enter(int block)
    {
        bool restarts = Of(block).WillRestart;
        Of(block).WillRestart = false;
        return restarts;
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

    /// <summary>
    /// Takes the uncertainty of what a block has posted, and wakes the neighbours to whom that is news.
    /// </summary>
    public void Posted(int block, ReadOnlySpan<long> uncertainty, IPosts posts)
    {
        Progress poster = Of(block);
        poster.Posts.Record(uncertainty, LimitsOf(poster).Tolerance);
        int first = Math.Max(Math.Max(0, _opened - window), block - layout.Graph.Memory);
        for (int other = first; other <= Math.Min(_opened - 1, block + layout.Graph.Memory); other++)
        {
            Progress reader = Of(other);
            if (other == block)
            {
                continue;
            }

            // It may have grown sure of a light codeword before this neighbour could object. With few rounds a restart
            // might not finish.
            if (FollowsWave && poster.Stage != Stage.Waterfall && reader is { IsAtRest: true, Restarts: < MaxRestarts }
                && posts.Contradict(block, other))
            {
                reader.Restart();
            }
            else if (poster.Posts.Idle == 0 && (reader.Stage != Stage.Settled || !FollowsWave))
            {
                // With noise, a block that has lost patience gets one iteration to profit.
                reader.NeedsVisit = true;
                reader.Inputs.Idle = ErasuresOnly ? 0 : reader.Inputs.Idle;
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

        public bool WillRestart { get; set; }

        public int Restarts { get; private set; }

        public bool IsAtRest => Stage != Stage.Waterfall && !NeedsVisit;

        public void Reset()
        {
            Inputs.Reset();
            Posts.Reset();
            (Stage, NeedsVisit, WillRestart, Restarts) = (Stage.Waterfall, true, false, 0);
        }

        public void Restart()
        {
            Inputs.Reset();
            (NeedsVisit, WillRestart, Restarts) = (true, true, Restarts + 1);
        }
    }
}
