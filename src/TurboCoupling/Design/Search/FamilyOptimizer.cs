namespace TurboCoupling;

/// <summary>
/// Finds a good λ, mask and window for one <see cref="Candidate.Family"/> with one pair of component codes, by hill
/// climbing: it tries one change at a time, and keeps it if the cost falls. Not thread-safe.
/// </summary>
/// <remarks>
/// The cost depends on the threshold, and finding one takes many runs of density evolution. So the optimizer works out
/// which threshold a change would need in order to gain, and tries that first. Most changes fail there, after a single
/// run.
/// </remarks>
/// <param name="template">Unshortened, with the λ that is given or the largest worth trying.</param>
/// <param name="request">The choices to keep.</param>
/// <param name="sizer">Sizes the candidates.</param>
/// <param name="costModel">Compares them.</param>
internal sealed class FamilyOptimizer(Ensemble template, DesignRequest request, BlockSizer sizer, CostModel costModel)
    : IMaskJudge
{
    // The share of its erased information that the oldest block of a window may keep.
    private static readonly ThresholdOptions Strict = new() { WindowLoss = 1e-10 };

    // The work budgets for trying first masks and windows, and for the search of masks. The unit is one trial of a
    // 4-state code under a short mask. They are choices that trade time against slightly better masks.
    private const double Allowance = 50, MaskAllowance = 100;

    // Families and codes rank differently under random puncturing than under masks, so even the first ranking tries
    // this many regular masks.
    private const int FirstSeeds = 2;

    // A braided code's transfer function has no table, so each iteration takes time in proportion to the period.
    private const int LongestBraidedPeriod = 48;

    // Other component codes or masks are kept even if they start at a cost that is higher by this share of R(1 − R),
    // since better masks may still make up for it. Where the request forces a high floor, codes with a lower one may
    // make up for much more. Both are choices that trade time against the risk of dropping the best code early.
    private const double MaskTolerance = 0.004, FloorTolerance = 0.05;

    private readonly HashSet<Candidate> _tried = [];
    private CancellationToken _cancellation;
    private double _lambda = template.Lambda, _ceiling = double.PositiveInfinity, _work;

    public Candidate? Best { get; private set; }

    public double Cost => Best is null ? double.PositiveInfinity : costModel.Cost(Best);

    /// <summary>Whether its scheme fixes the component code, as the braided ones do.</summary>
    public bool HasOwnCode => template.Construction.OwnCode is not null;

    public bool HasAlikeEncoders => template.HasAlikeEncoders;

    private Ensemble Template => template.WithLambda(_lambda);

    private PuncturingMask? Mask => Best?.Ensemble.Puncturing ?? request.Puncturing;

    private bool MayGoOn => _work < Allowance * Math.Min(1, 4 * request.Effort);

    /// <summary>
    /// Finds a first window and mask. For PPC, and for a high q, the largest λ is not the best, so there it is also
    /// lowered by tenths for as long as that gains.
    /// </summary>
    public void Start(CancellationToken cancellation)
    {
        ImproveWindow(cancellation);
        bool isOpen = request is { Lambda: null, Puncturing: null }
            && template is { Scheme: Scheme.Ppc } or { Repetition: > DesignSpace.MostRepetition };
        for (int tenths = 9; isOpen && tenths > 0 && Best is not null; tenths--)
        {
            Ensemble lower = template.WithLambda(template.Lambda * tenths / 10);
            isOpen = Try(sizer.Fit(lower, null, Best.Window), cancellation);
            _lambda = isOpen ? lower.Lambda : _lambda;
        }

        foreach (PuncturingMask seed in Seeds(Best?.Window).Take(FirstSeeds))
        {
            TryMask(seed, cancellation);
        }

        ImproveWindow(cancellation);
    }

    /// <summary>
    /// A new optimizer for other component codes, which starts from this one's λ, mask and window. It has no
    /// <see cref="Best"/> if those codes are clearly worse.
    /// </summary>
    public FamilyOptimizer Vary(RscCode upper, RscCode lower, CancellationToken cancellation)
    {
        bool floorDecides = Best is { HasHighFloor: true } && (request.Scheme is not null || template.Memory == 0);
        var variant = new FamilyOptimizer(Template.WithCode(upper, lower), request, sizer, costModel)
        {
            _ceiling = Cost + ((floorDecides ? FloorTolerance : MaskTolerance) * StallLaw.Variance(request.Rate)),
        };
        if (Best is null)
        {
            variant.Start(cancellation);
            return variant;
        }

        foreach (PuncturingMask? mask in Seeds(Best.Window).Take(FirstSeeds).Prepend(Mask))
        {
            variant.Try(sizer.Fit(variant.Template, mask, Best.Window), cancellation);
        }

        variant.Try(sizer.Fit(variant.Template, variant.Mask ?? Mask, request.Window ?? Best.Window + 1), cancellation);
        return variant;
    }

    /// <summary>
    /// New optimizers that start from other regular masks. The masks of a braided code have nearly the same threshold,
    /// yet differ at a finite length, so it is left to the simulations to choose among them.
    /// </summary>
    public FamilyOptimizer[] VaryMasks(int count, CancellationToken cancellation)
    {
        FamilyOptimizer Variant(PuncturingMask mask)
        {
            var variant = new FamilyOptimizer(Template, request, sizer, costModel)
            {
                _ceiling = Cost + (MaskTolerance * StallLaw.Variance(request.Rate)),
            };
            variant.Try(sizer.Fit(Template, mask, Best!.Window), cancellation);
            return variant;
        }

        IEnumerable<PuncturingMask> others = Seeds(Best?.Window).Distinct().Where(mask => mask != Mask);
        return [.. others.Where(Admits).Take(count).Select(Variant)];
    }

    /// <summary>Sets <see cref="Candidate.Discount"/>, for the best candidate and all that follow.</summary>
    public void Discount(double discount) => Best = Best is null ? null : Best with { Discount = discount };

    /// <summary>Tries regular masks, then small changes to the best, and then the windows again.</summary>
    public void ImproveMask(CancellationToken cancellation)
    {
        PuncturingMask[] seeds = HasOwnCode ? [] : [.. Seeds(Best?.Window)];
        _cancellation = cancellation;
        new MaskSearch(this, leaders: 1, batchSize: 1, cancellation).Run(
            seeds.Prepend(seeds is [] ? null : Mask).OfType<PuncturingMask>().Select(mask => (mask.Upper, mask.Lower)),
            MaskAllowance * Math.Min(1, 4 * request.Effort),
            report: null);
        _work = 0;
        ImproveWindow(cancellation);
    }

    public bool Admits(PuncturingMask mask) => sizer.Fit(Template, mask, Best!.Window) is not null;

    // The bar is not needed, since Try compares with this optimizer's own best.
    public (double? Merit, double Work) Judge(PuncturingMask mask, double? bar)
    {
        double before = _work;
        bool leads = Try(sizer.Fit(Template, mask, Best!.Window), _cancellation) || mask == Mask;
        return (leads ? -Cost : null, _work - before);
    }

    /// <summary>Tries ever longer windows, until that has twice been no gain.</summary>
    public void ImproveWindow(CancellationToken cancellation)
    {
        int misses = 0;
        foreach (int? window in Windows().TakeWhile(_ => misses < 2))
        {
            bool gains = Try(sizer.Fit(Template, Mask, window), cancellation) || window <= Best?.Window;
            misses = gains || Best is null ? 0 : misses + (MayGoOn ? 1 : 2);
        }
    }

    private IEnumerable<PuncturingMask> Seeds(int? window) =>
        Best is not null && request.Puncturing is null
            && sizer.Fit(Template, null, window) is { Ensemble.Rho: < 1 } plain
            ? MaskShapes.Near(plain.Ensemble.Rho)
                .Where(period => !HasOwnCode || period.Length <= LongestBraidedPeriod)
                .Select(period => new PuncturingMask(period))
            : [];

    private bool TryMask(PuncturingMask mask, CancellationToken cancellation) =>
        MayGoOn && Try(sizer.Fit(Template, mask, Best!.Window), cancellation);

    // The windows to try. In one of m + 1 blocks, the last block that reads the oldest one has no neighbour after it to
    // help, which leaves a floor like a turbo code's. So they start at m + 2 wherever that fits.
    private IEnumerable<int?> Windows()
    {
        int memory = template.Memory, most = Math.Min(sizer.BlockCount(template), (4 * memory) + 16);
        bool Fits(int window) => sizer.Fit(Template, Mask, window) is not null;
        int least = memory + (memory + 2 <= most && (request.BlockLength is null || Fits(memory + 2)) ? 2 : 1);
        return memory == 0 || request.Window is not null
            ? [request.Window]
            : Enumerable.Range(least, most + 1 - least).Cast<int?>();
    }

    /// <summary>Makes a candidate the <see cref="Best"/> if it costs less.</summary>
    private bool Try(Candidate? candidate, CancellationToken cancellation)
    {
        if (candidate is null || !_tried.Add(candidate))
        {
            return false;
        }

        // The cost falls by about as much as the threshold rises. So the cost at any assumed threshold tells which
        // threshold the candidate needs in order to cost less than the best.
        candidate = candidate with { Threshold = Best?.Threshold ?? 1 - request.Rate, Discount = Best?.Discount ?? 0 };
        double bar = candidate.Threshold + costModel.Cost(candidate) - Math.Min(Cost, _ceiling);
        _work += Work(candidate.Ensemble);
        if (TrialOf(candidate, cancellation).ThresholdAbove(Math.Max(0, bar)) is not double threshold)
        {
            return false;
        }

        Best = candidate with { Threshold = threshold };
        return true;
    }

    /// <summary>The density evolution that suits a window. A very long one is as good as an endless chain.</summary>
    private Trial TrialOf(Candidate candidate, CancellationToken cancellation)
    {
        Ensemble ensemble = candidate.Ensemble;
        var settings = new TrialSettings(4e-4 * (1 - request.Rate), cancellation);
        int blocks = sizer.BlockCount(ensemble), held = Math.Min(candidate.Window ?? 1, blocks);
        return ensemble.Memory == 0 || held > 16 * (ensemble.Memory + 1) ? FrontTrial.Of(ensemble, settings)
            : held == blocks ? ChainTrial.Terminated(ensemble, sizer.ChainLength, settings)
            : ChainTrial.FirstWindow(ensemble, held, Strict, settings);
    }

    /// <summary>
    /// Roughly how long a trial takes, in the unit of <see cref="Allowance"/>. It only shares out the time.
    /// </summary>
    /// <remarks>
    /// Under a mask the transfer function is fitted anew for each trial. That takes longer with more states and a
    /// longer period, and where parity is coupled, since the function then has two arguments.
    /// </remarks>
    private static double Work(Ensemble ensemble)
    {
        if (ensemble.Puncturing is not { } mask)
        {
            return 0.2;
        }

        int states = Math.Max(ensemble.UpperCode.StateCount, ensemble.LowerCode.StateCount);
        int forStates = states switch { <= 4 => 1, 8 => 3, _ => 40 };
        double forPeriod = 1 + (Math.Max(mask.Upper.Length, mask.Lower.Length) / 100.0);
        return forStates * forPeriod * (ensemble.Scheme == Scheme.Ppc ? 6 : 1);
    }
}
