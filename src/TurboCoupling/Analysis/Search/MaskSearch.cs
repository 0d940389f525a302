namespace TurboCoupling;

/// <summary>
/// Looks for the puncturing masks with the best thresholds: regular ones first, then small changes to the leaders. A
/// mask that does not beat the last leader costs a single trial.
/// </summary>
/// <remarks>
/// The search ends when it has done a set amount of work, which is counted and not timed, and the members of a
/// batch do not see each other's results. So the outcome is the same on any machine.
/// </remarks>
/// <param name="template">Gives all but λ and the puncturing.</param>
/// <param name="rate">The design rate.</param>
/// <param name="leaders">How many masks are kept.</param>
/// <param name="settings">The accuracy of their thresholds.</param>
internal sealed class MaskSearch(Ensemble template, double rate, int leaders, TrialSettings settings)
{
    private const double SeedShare = 0.45;
    private const int MostNeighbours = 200;
    private const double MostPairRisk = 1.25;

    // What a candidate costs before its first iteration.
    private const double SetUpWork = 1e-4;

    // Each digit of the rarer kind must earn this share of the capacity, or long masks would win by a hair.
    private const double DigitPrice = 2e-5;

    private readonly MaskSpace _space = new(template, rate);
    private readonly HashSet<PuncturingMask> _tried = [];
    private Design[] _leaders = [];
    private double _work;

    /// <summary>How many masks are judged side by side. The budget is overrun by up to one batch.</summary>
    public int BatchSize { get; init; } = 8;

    /// <summary>
    /// Whether to pass over masks that leave clearly more pairs of erased inputs unresolved than random puncturing
    /// does. Such pairs make the error floor, and the very best thresholds are bought with them.
    /// </summary>
    public bool SparesFloor { get; init; }

    /// <summary>Whether any mask met the rate, with or without a threshold.</summary>
    public bool MetRate => _tried.Count > 0;

    /// <summary>The best designs, the best first. None has the threshold 0.</summary>
    /// <param name="budget">The <see cref="ComponentTransfer.Work"/> to spend at m = 1. Longer fronts get more.</param>
    /// <param name="report">Receives the share of the budget that is spent.</param>
    public Design[] Run(double budget, Action<double>? report)
    {
        budget *= Math.Sqrt(Math.Max(1, template.Memory));
        Ensemble random = new LambdaSearch(template, new LambdaGrid(template, rate), settings).Run().Best;
        bool Try(Queue<Ensemble> candidates)
        {
            bool tried = TryBatch(candidates);
            report?.Invoke(Math.Min(1, _work / budget));
            return tried;
        }

        var seeds = new Queue<Ensemble>(_space.Seeds(random.Rho));
        while (_work < (_leaders.Length > 0 ? SeedShare : 2) * budget && Try(seeds))
        {
        }

        // A leader's turn comes the more often the higher it stands, and the less it has been varied.
        var varied = new Dictionary<PuncturingMask, (int Turns, Queue<Ensemble>? Left)>();
        while (_work < budget)
        {
            PuncturingMask[] masks = [.. _leaders.Select(MaskOf)];
            PuncturingMask? leader = masks.Index()
                .Where(entry => varied.GetValueOrDefault(entry.Item).Left is not { Count: 0 })
                .OrderBy(entry => (entry.Index + 1) * (varied.GetValueOrDefault(entry.Item).Turns + 2))
                .Select(entry => entry.Item)
                .FirstOrDefault();
            if (leader is not null)
            {
                (int turns, Queue<Ensemble>? left) = varied.GetValueOrDefault(leader);
                left ??= new(_space.Neighbours(leader, masks).Take(MostNeighbours));
                varied[leader] = (turns + 1, left);
                Try(left);
            }
            else if (!Try(seeds))
            {
                break;
            }
        }

        return _leaders;
    }

    private static PuncturingMask MaskOf(Design design) => design.Ensemble.Puncturing!;

    // How often the decoders miss an erased input, over how often another one is erased, in a sparse pattern.
    private static double PairRisk(TransferPair decoders, double epsilon)
    {
        const double Sparse = 1e-9;
        double upper = Sparse, lower = Sparse;
        decoders.Upper.Apply(new Span<double>(ref upper), epsilon);
        decoders.Lower.Apply(new Span<double>(ref lower), epsilon);
        return (upper + lower) / Sparse;
    }

    private bool TryBatch(Queue<Ensemble> candidates)
    {
        var batch = new List<Ensemble>();
        while (batch.Count < BatchSize && candidates.TryDequeue(out Ensemble? candidate))
        {
            batch.AddRange(IsNew(candidate) ? [candidate] : []);
        }

        double? bar = _leaders.Length < leaders ? null : Merit(_leaders[^1]);
        var results = AllCores.Map([.. batch], (Ensemble each) => Judge(each, bar), null, settings.Cancellation);
        _work += results.Sum(result => result.Work);
        var risen = results.Select(result => result.Design).OfType<Design>();
        _leaders = [.. _leaders.Concat(risen).OrderByDescending(Merit).Take(leaders)];
        return batch.Count > 0;
    }

    private (Design? Design, double Work) Judge(Ensemble ensemble, double? bar)
    {
        TransferPair decoders = ComponentTransfer.Of(ensemble, settings.Tolerance);
        TransferPair random = ComponentTransfer.Of(ensemble.WithRho(ensemble.Rho), settings.Tolerance);
        if (SparesFloor && PairRisk(decoders, 1 - rate) > MostPairRisk * PairRisk(random, 1 - rate))
        {
            return (null, SetUpWork + decoders.Work);
        }

        var trial = new FrontTrial(Recursion.Of(ensemble, decoders, chainLength: null), rate, settings);
        double? threshold = trial.ThresholdAbove((bar + Price(ensemble.Puncturing!)) ?? 0);
        return (threshold is double found ? new Design(ensemble, found) : null, SetUpWork + decoders.Work);
    }

    private double Merit(Design design) => design.Threshold - Price(MaskOf(design));

    private double Price(PuncturingMask mask) =>
        DigitPrice * (1 - rate) * (MaskShapes.Rarer(mask.Upper) + MaskShapes.Rarer(mask.Lower));

    // Swapping the masks changes nothing if the two encoders are alike.
    private bool IsNew(Ensemble ensemble)
    {
        PuncturingMask mask = ensemble.Puncturing!;
        bool alike = template.UpperCode == template.LowerCode && template.Split == 0.5;
        return !(alike && _tried.Contains(new PuncturingMask(mask.Lower, mask.Upper))) && _tried.Add(mask);
    }
}
