namespace TurboCoupling;

/// <summary>What a <see cref="MaskSearch"/> is after.</summary>
internal interface IMaskJudge
{
    /// <summary>Whether swapping the two periods of a mask changes nothing.</summary>
    bool HasAlikeEncoders { get; }

    /// <summary>Whether a mask can meet the rate.</summary>
    bool Admits(PuncturingMask mask);

    /// <summary>A mask's merit, or null if it does not beat the bar; and the work that it took to find out.</summary>
    (double? Merit, double Work) Judge(PuncturingMask mask, double? bar);
}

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
    private const double SeedShare = 0.45;
    private const int MostNeighbours = 200;

    private readonly HashSet<PuncturingMask> _tried = [];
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
        while (_work < (_leaders.Length > 0 ? SeedShare : 2) * budget && Try(unseen))
        {
        }

        // A leader's turn comes the more often the higher it stands, and the less it has been varied.
        var varied = new Dictionary<PuncturingMask, (int Turns, Queue<PuncturingMask>? Left)>();
        while (_work < budget)
        {
            PuncturingMask[] masks = [.. _leaders.Select(leader => leader.Mask)];
            PuncturingMask? leader = masks.Index()
                .Where(entry => varied.GetValueOrDefault(entry.Item).Left is not { Count: 0 })
                .OrderBy(entry => (entry.Index + 1) * (varied.GetValueOrDefault(entry.Item).Turns + 2))
                .Select(entry => entry.Item)
                .FirstOrDefault();
            if (leader is not null)
            {
                (int turns, Queue<PuncturingMask>? left) = varied.GetValueOrDefault(leader);
                left ??= new(Admitted(Neighbours(leader, masks)).Take(MostNeighbours));
                varied[leader] = (turns + 1, left);
                Try(left);
            }
            else if (!Try(unseen))
            {
                break;
            }
        }

        return _leaders;
    }

    /// <summary>What one change makes of a mask: to both periods if they are alike, and then to each.</summary>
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
            batch.AddRange(!isMirrored && _tried.Add(mask) ? [mask] : []);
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
