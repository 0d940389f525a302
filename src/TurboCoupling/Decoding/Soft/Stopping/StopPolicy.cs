using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Decides which blocks of a soft decoder's window are worth more iterations, and when the oldest may leave. It sees
/// only their <em>uncertainty</em>: the mean share by which the totals of a block's inputs fall short of being sure, in
/// each frame. That is 1 if nothing is known, and 0 once the block is settled. Not thread-safe.
/// </summary>
/// <remarks>
/// A coupled block with much uncertainty is in its waterfall, where many iterations without progress may still be
/// followed by success. One that is left with the few bits of a light codeword is on its error floor. No iteration
/// settles those, so it is given up sooner. A block's <em>readers</em> are the m later blocks that read its bits.
/// </remarks>
/// <param name="layout">The chain.</param>
/// <param name="frames">The frames that are decoded together.</param>
/// <param name="options">The limits that the caller has set.</param>
/// <param name="window">The blocks that are held.</param>
internal sealed class StopPolicy(Layout layout, int frames, DecoderOptions options, int window)
{
    private const double NotVisited = double.PositiveInfinity;

    private readonly SoftTuning _tuning = options.Tuning;

    // Serial and braided codes have no floor in this sense. A few uncertain bits there are no light codeword, and are
    // settled by the blocks that read the parities around them.
    private readonly double _floor = layout.Graph.ProtectsParities ? 0 : options.Tuning.OnFloor;

    private readonly StopLimits _forNoise = StopLimits.ForNoise(layout, options);
    private readonly StopLimits _forErasures = StopLimits.ForErasures(options);
    private readonly Progress[] _blocks = [.. Enumerable.Range(0, window).Select(_ => new Progress(frames))];
    private int _opened, _visitsSinceOpening;

    // Whether the visit under way has lowered its block's uncertainty.
    private bool _hasProgressed;

    /// <summary>
    /// Whether every LLR so far is 0 or certain. Decoding must then end as the erasure decoder's does.
    /// </summary>
    public bool ErasuresOnly { get; set; }

    /// <summary>
    /// Whether a block waits some sweeps for its readers to be sure of all their bits. That is needed where a trellis
    /// reads a bit twice, as in GSC-PCC. One block can then make that bit sure on its own, and other blocks can
    /// correct it only through the bits around it.
    /// </summary>
    public bool WaitsForReaders { get; set; }

    /// <summary>Whether a visit may end before its iterations are used up.</summary>
    public bool StopsEarly => options.EarlyStop;

    /// <summary>The most iterations in a visit.</summary>
    public int Iterations => Limits.Iterations;

    /// <summary>Whether blocks may leave before the window has settled. Limited rounds are all run.</summary>
    public bool FollowsWave => options is { EarlyStop: true, Rounds: null } && !ErasuresOnly;

    private StopLimits Limits => ErasuresOnly ? _forErasures : _forNoise;

    public bool NeedsVisit(int block) => Of(block).NeedsVisit;

    /// <summary>
    /// Whether the oldest block may leave, because more work on its readers would not change its bits.
    /// </summary>
    /// <param name="block">The block.</param>
    /// <param name="isSure">Tells whether all of a block's information is sure, by its present totals.</param>
    /// <remarks>
    /// A block that is sure may still be wrong, so it waits until the next one is nearly decoded and its other readers
    /// are close to that. A block with a few uncertain bits waits until it rests and all its readers are on their
    /// floor.
    /// </remarks>
    public bool IsFinished(int block, Func<int, bool> isSure)
    {
        Progress oldest = Of(block);
        if (!FollowsWave || oldest.Uncertainty >= _tuning.NearlyDecoded)
        {
            return false;
        }

        double next = 0, most = oldest.Uncertainty;
        for (int reader = Math.Min(_opened - 1, block + layout.Graph.Memory); reader > block; reader--)
        {
            next = Of(reader).Uncertainty;
            most = Math.Max(most, next);
        }

        if (WaitsForReaders && most > 0 && _visitsSinceOpening < _tuning.SweepsForReaders * window)
        {
            return false;
        }

        bool rests = oldest.Uncertainty == 0 || oldest.Trend.Idle >= _tuning.PatienceOnFloor;
        bool readersWouldObject = next < _tuning.NearlyDecoded && most < _tuning.PastSteepest;
        return (rests && most < _floor) || (readersWouldObject && isSure(block));
    }

    /// <summary>Takes block 0, or the next one.</summary>
    public void Open(int block)
    {
        Progress progress = Of(block);
        progress.Trend.Reset();
        (progress.Uncertainty, progress.NeedsVisit, progress.IsStuck) = (NotVisited, true, false);
        (_opened, _visitsSinceOpening) = (block + 1, 0);
    }

    /// <summary>Takes a block's uncertainty after an iteration, and says whether to leave the block.</summary>
    /// <param name="block">The block.</param>
    /// <param name="uncertainty">By frame.</param>
    /// <param name="crossings">
    /// For how many more iterations state metrics may still be crossing from segment to segment, before they change a
    /// bit.
    /// </param>
    public bool EndsVisit(int block, ReadOnlySpan<double> uncertainty, int crossings)
    {
        Progress progress = Of(block);
        progress.Uncertainty = TensorPrimitives.Max(uncertainty);
        bool isOnFloor = layout.Graph.IsCoupled && !ErasuresOnly && progress.Uncertainty < _floor;
        StopLimits limits = isOnFloor
            ? Limits with { Tolerance = _tuning.ToleranceOnFloor, Patience = _tuning.PatienceOnFloor }
            : Limits;
        progress.Trend.Record(uncertainty, limits.Tolerance);
        _hasProgressed |= progress.Trend.Idle == 0;
        return StopsEarly && (progress.Uncertainty == 0 || progress.Trend.Idle >= limits.Patience + crossings);
    }

    /// <summary>
    /// Ends a visit. Progress wakes the neighbours that are uncertain. Getting stuck wakes those that are sure, since
    /// they may be sure of a wrong word that this block contradicts.
    /// </summary>
    /// <param name="block">
    /// The block. An uncoupled one is never visited again.
    /// </param>
    /// <param name="early">Whether it was left before its iterations were used up.</param>
    public void Leave(int block, bool early)
    {
        Progress progress = Of(block);
        _visitsSinceOpening++;
        bool wasStuck = progress.IsStuck;
        progress.IsStuck = early && progress.Uncertainty > 0 && !ErasuresOnly;
        progress.NeedsVisit = !early && layout.Graph.IsCoupled;
        int last = Math.Min(_opened - 1, block + layout.Graph.Memory);
        for (int other = Math.Max(Math.Max(0, _opened - window), block - layout.Graph.Memory); other <= last; other++)
        {
            Progress neighbour = Of(other);
            if (other != block && (neighbour.Uncertainty > 0 ? _hasProgressed : progress.IsStuck && !wasStuck))
            {
                // Among erasures the neighbour goes on until nothing changes again. With noise it keeps its count of
                // idle iterations, so one that had given up gets just one more to show progress.
                neighbour.NeedsVisit = true;
                neighbour.Trend.Idle = ErasuresOnly ? 0 : neighbour.Trend.Idle;
            }
        }

        _hasProgressed = false;
    }

    private Progress Of(int block) => _blocks[block % window];

    private sealed class Progress(int frames)
    {
        public UncertaintyTrend Trend { get; } = new(frames);

        /// <summary>After its last iteration, in the frame that has the most.</summary>
        public double Uncertainty { get; set; }

        public bool NeedsVisit { get; set; }

        /// <summary>Whether its last visit gave up with some bits still uncertain.</summary>
        public bool IsStuck { get; set; }
    }
}
