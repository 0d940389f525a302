namespace TurboCoupling;

/// <summary>
/// Looks for the best puncturing masks: some seeds first, then small changes to the leaders. A mask that does not beat
/// the last leader costs a single trial.
/// </summary>
/// <remarks>
/// The search ends when it has done a set amount of work, which is counted and not timed, and the members of a
/// batch do not see each other's results. So the outcome is the same on any machine.
/// </remarks>
/// <param name="judge">Rates the masks.</param>
/// <param name="leaders">How many masks are kept.</param>
/// <param name="batchSize">How many are judged side by side. The budget is overrun by up to one batch.</param>
/// <param name="cancellation">Stops the search.</param>
internal sealed class MaskSearch(IMaskJudge judge, int leaders, int batchSize, CancellationToken cancellation)
{
    // The share of the budget that goes to seeds; the rest goes to varying the leaders. While no seed has any merit
    // there is nothing to vary, so seeds may then overrun the budget. Both are choices between breadth and depth.
    private const double SeedShare = 0.45, SeedShareWithoutLeader = 2;

    // A long mask has thousands of neighbours. Only the first are tried, so that it does not use up the budget.
    private const int MostNeighbours = 200;

    private readonly HashSet<PuncturingMask> _tried = [];

    // For each mask that has been varied: how many batches it has had, and its neighbours that are still to be tried.
    private readonly Dictionary<PuncturingMask, int> _turns = [];
    private readonly Dictionary<PuncturingMask, Queue<PuncturingMask>> _neighbours = [];

    private (PuncturingMask Mask, double Merit)[] _leaders = [];
    private double _work;

    /// <summary>The best masks, the best first.</summary>
    /// <param name="seeds">The periods to start from, the most promising first.</param>
    /// <param name="budget">The work to spend, in the judge's unit.</param>
    /// <param name="report">Receives the share of the budget that is spent.</param>
    public (PuncturingMask Mask, double Merit)[] Run(
        IEnumerable<(string Upper, string Lower)> seeds, double budget, Action<double>? report)
    {
        bool Try(Queue<PuncturingMask> candidates)
        {
            bool tried = TryBatch(candidates);
            report?.Invoke(Math.Min(1, _work / budget));
            return tried;
        }

        var unseen = new Queue<PuncturingMask>(Admitted(seeds));
        while (_work < (_leaders.Length > 0 ? SeedShare : SeedShareWithoutLeader) * budget)
        {
            if (!Try(unseen))
            {
                break;
            }
        }

        while (_work < budget)
        {
            if (NextToVary() is PuncturingMask leader)
            {
                _turns[leader] = _turns.GetValueOrDefault(leader) + 1;
                Try(UntriedNeighbours(leader));
            }
            else if (!Try(unseen))
            {
                break;
            }
        }

        return _leaders;
    }

    /// <summary>
    /// The masks that one change makes of this one. First comes the same change to both periods, if they are alike;
    /// then a period from one of the partners; then changes to the upper and to the lower period in turn.
    /// </summary>
    private static IEnumerable<(string Upper, string Lower)> Neighbours(PuncturingMask mask, PuncturingMask[] partners)
    {
        var both = MaskShapes.Variations(mask.Upper).Select(period => (period, period));
        var crossed = partners.SelectMany(
            other => ((string, string)[])[(mask.Upper, other.Lower), (other.Upper, mask.Lower)]);
        var upper = MaskShapes.Variations(mask.Upper).Select(period => (period, mask.Lower));
        var lower = MaskShapes.Variations(mask.Lower).Select(period => (mask.Upper, period));
        var each = upper.Index().Concat(lower.Index()).OrderBy(entry => entry.Index).Select(entry => entry.Item);
        return (mask.Upper == mask.Lower ? both : []).Concat(crossed).Concat(each);
    }

    /// <summary>
    /// The leader whose turn it is, or null if none has neighbours left. A leader gets turns in inverse proportion to
    /// its rank, so the best is varied most.
    /// </summary>
    private PuncturingMask? NextToVary() => _leaders
        .Select((leader, index) => (leader.Mask, Rank: index + 1))
        .Where(leader => _neighbours.GetValueOrDefault(leader.Mask) is not { Count: 0 })
        .OrderBy(leader => leader.Rank * (_turns.GetValueOrDefault(leader.Mask) + 2))
        .Select(leader => leader.Mask)
        .FirstOrDefault();

    private Queue<PuncturingMask> UntriedNeighbours(PuncturingMask mask)
    {
        if (!_neighbours.TryGetValue(mask, out Queue<PuncturingMask>? untried))
        {
            PuncturingMask[] partners = [.. _leaders.Select(leader => leader.Mask)];
            _neighbours[mask] = untried = new(Admitted(Neighbours(mask, partners)).Take(MostNeighbours));
        }

        return untried;
    }

    private IEnumerable<PuncturingMask> Admitted(IEnumerable<(string Upper, string Lower)> periods) => periods
        .Where(pair => (pair.Upper + pair.Lower).Contains('1'))
        .Select(pair => new PuncturingMask(MaskShapes.Canonical(pair.Upper), MaskShapes.Canonical(pair.Lower)))
        .Where(judge.Admits);

    private bool TryBatch(Queue<PuncturingMask> candidates)
    {
        var batch = new List<PuncturingMask>();
        while (batch.Count < batchSize && candidates.TryDequeue(out PuncturingMask? mask))
        {
            bool isMirrored = judge.HasAlikeEncoders && _tried.Contains(new PuncturingMask(mask.Lower, mask.Upper));
            if (!isMirrored && _tried.Add(mask))
            {
                batch.Add(mask);
            }
        }

        double? bar = _leaders.Length < leaders ? null : _leaders[^1].Merit;
        var results = AllCores.Map([.. batch], (PuncturingMask each) => judge.Judge(each, bar), null, cancellation);
        _work += results.Sum(result => result.Work);
        var risen = batch.Zip(results).Where(pair => pair.Second.Merit is not null)
            .Select(pair => (Mask: pair.First, Merit: pair.Second.Merit!.Value));
        _leaders = [.. _leaders.Concat(risen).OrderByDescending(leader => leader.Merit).Take(leaders)];
        return batch.Count > 0;
    }
}
