using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Decides which blocks of a soft decoder's window are worth more iterations, and when the oldest may leave. It sees
/// only their <em>uncertainty</em>: the mean share by which the totals of a block's inputs fall short of being sure, in
/// each frame. That is 1 if nothing is known, and 0 once the block is settled. Not thread-safe.
/// </summary>
/// <remarks>
/// A coupled block with much uncertainty is in its waterfall, where a long dry spell may yet end well. One that is left
/// with the few bits of a light codeword is on its floor, and gets little patience, since no iteration settles them.
/// </remarks>
/// <param name="layout">The chain.</param>
/// <param name="frames">The frames that are decoded together.</param>
/// <param name="options">The limits that the caller has set.</param>
/// <param name="window">The blocks that are held.</param>
internal sealed class StopPolicy(Layout layout, int frames, DecoderOptions options, int window)
{
    // A trellis with so little uncertainty has passed the steep part of its waterfall, and would object to a wrong bit.
    private const double NearlyDecoded = 1.0 / 8;

    // One with this much is on its way there. With more, it was seen to let pairs of wrong bits stay sure.
    private const double PastSteepest = 3.0 / 16;

    // Two sweeps left five times as many floor errors as waiting without a limit did, and three left twice as many.
    // More cause stalls, since the newest blocks then grow sure of errors that no later block has yet contradicted.
    private const int SweepsForReaders = 3;

    private const double NotVisited = double.PositiveInfinity;

    // The floor begins at one wholly uncertain bit in 256. Where parities are protected, a few doubtful bits are no
    // light codeword: they wait for the blocks that read the parities around them.
    private readonly double _floor = layout.Graph.ProtectsParities ? 0 : 1.0 / 256;

    private readonly StopLimits _forNoise = StopLimits.ForNoise(layout, options);
    private readonly StopLimits _forErasures = StopLimits.ForErasures(options);
    private readonly Progress[] _blocks = [.. Enumerable.Range(0, window).Select(_ => new Progress(frames))];
    private int _opened, _visitsSinceOpening;
    private bool _hasNews;

    /// <summary>
    /// Whether every LLR so far is 0 or certain. Decoding must then end as the erasure decoder's does.
    /// </summary>
    public bool ErasuresOnly { get; set; }

    /// <summary>
    /// Whether a block waits some sweeps for its readers to lose all doubt. That is needed where a trellis reads a bit
    /// twice, as in GSC-PCC. One block can then make that bit sure on its own, and other blocks can correct it only
    /// through the bits around it.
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
    /// Whether the oldest block may leave, because all trellises that read its bits have had their say.
    /// </summary>
    /// <param name="block">The block.</param>
    /// <param name="isSure">Tells whether none of a block's information is in doubt, as of now.</param>
    /// <remarks>
    /// A block without doubts waits for the next one to be nearly decoded, and for the other readers to come close. One
    /// with a few waits until it has lost patience and all its readers have reached their floor.
    /// </remarks>
    public bool IsFinished(int block, Func<int, bool> isSure)
    {
        Progress oldest = Of(block);
        if (!FollowsWave || oldest.Uncertainty >= NearlyDecoded)
        {
            return false;
        }

        double next = 0, most = oldest.Uncertainty;
        for (int reader = Math.Min(_opened - 1, block + layout.Graph.Memory); reader > block; reader--)
        {
            most = Math.Max(most, next = Of(reader).Uncertainty);
        }

        if (WaitsForReaders && most > 0 && _visitsSinceOpening < SweepsForReaders * window)
        {
            return false;
        }

        bool rests = oldest.Uncertainty == 0 || oldest.Trend.Idle >= Limits.OnFloor().Patience;
        return (rests && most < _floor) || (next < NearlyDecoded && most < PastSteepest && isSure(block));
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
    /// For how many more iterations news may still be on its way through the segments, without having reached a bit.
    /// </param>
    public bool EndsVisit(int block, ReadOnlySpan<double> uncertainty, int crossings)
    {
        Progress progress = Of(block);
        progress.Uncertainty = TensorPrimitives.Max(uncertainty);
        bool isOnFloor = layout.Graph.IsCoupled && !ErasuresOnly && progress.Uncertainty < _floor;
        StopLimits limits = isOnFloor ? Limits.OnFloor() : Limits;
        progress.Trend.Record(uncertainty, limits.Tolerance);
        _hasNews |= progress.Trend.Idle == 0;
        return StopsEarly && (progress.Uncertainty == 0 || progress.Trend.Idle >= limits.Patience + crossings);
    }

    /// <summary>
    /// Ends a visit. Progress wakes the neighbours that have doubts. Getting stuck wakes those that have none, since
    /// they may be sure of a wrong word that this block contradicts.
    /// </summary>
    /// <param name="block">
    /// The block. An uncoupled one gets no news, so the limit of a visit is that of the block.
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
            if (other != block && (neighbour.Uncertainty > 0 ? _hasNews : progress.IsStuck && !wasStuck))
            {
                // With noise, a block that has lost patience gets one iteration to profit.
                neighbour.NeedsVisit = true;
                neighbour.Trend.Idle = ErasuresOnly ? 0 : neighbour.Trend.Idle;
            }
        }

        _hasNews = false;
    }

    private Progress Of(int block) => _blocks[block % window];

    private sealed class Progress(int frames)
    {
        public UncertaintyTrend Trend { get; } = new(frames);

        /// <summary>After its last iteration, in the frame that has the most.</summary>
        public double Uncertainty { get; set; }

        public bool NeedsVisit { get; set; }

        /// <summary>Whether its last visit ended with doubts and without patience.</summary>
        public bool IsStuck { get; set; }
    }
}
