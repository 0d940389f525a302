namespace TurboCoupling;

/// <summary>
/// Improves one family with one pair of component codes by density evolution: its λ, its masks and its window. A
/// change that is no gain costs a single trial. Not thread-safe.
/// </summary>
/// <param name="template">Unshortened, with the λ that is given or the largest worth trying.</param>
/// <param name="request">The choices to keep.</param>
/// <param name="sizer">Sizes the candidates.</param>
/// <param name="appraiser">Compares them.</param>
internal sealed class Climb(Ensemble template, DesignRequest request, Sizer sizer, Appraiser appraiser) : IMaskJudge
{
    // The share of its erased information that the oldest block of a window may keep.
    private static readonly ThresholdOptions Strict = new() { WindowLoss = 1e-10 };

    // The work for each step, in trials of a 4-state code under a short mask.
    private const double Allowance = 50, MaskAllowance = 100;

    // Random puncturing ranks families and codes otherwise than masks do, so even a first look takes a few masks.
    private const int FirstSeeds = 2;

    // A braided code's transfer function has no table, so each iteration takes time in proportion to the period.
    private const int LongestBraidedPeriod = 48;

    // What better masks may yet gain, as a share of the channel's dispersion; and where a high floor cannot be avoided,
    // what a lower one may.
    private const double Leeway = 0.004, FloorLeeway = 0.05;

    private readonly HashSet<Candidate> _tried = [];
    private CancellationToken _cancellation;
    private double _lambda = template.Lambda, _ceiling = double.PositiveInfinity, _work;

    public Candidate? Best { get; private set; }

    public double Cost => Best is null ? double.PositiveInfinity : appraiser.Cost(Best);

    /// <summary>Whether its scheme has a component code of its own.</summary>
    public bool HasOwnCode => template.Construction.OwnCode is not null;

    public bool HasAlikeEncoders => template.HasAlikeEncoders;

    private Ensemble Template => template.WithLambda(_lambda);

    private PuncturingMask? Mask => Best?.Ensemble.Puncturing ?? request.Puncturing;

    private bool MayGoOn => _work < Allowance * Math.Min(1, 4 * request.Effort);

    /// <summary>Finds a window, λ where sharing every bit is not the way, and a first mask.</summary>
    public void Start(CancellationToken cancellation)
    {
        ClimbWindows(cancellation);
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

        ClimbWindows(cancellation);
    }

    /// <summary>
    /// Tries other component codes where this climb stands. They may start at a slightly higher cost.
    /// </summary>
    public Climb Vary(RscCode upper, RscCode lower, CancellationToken cancellation)
    {
        bool floorDecides = Best is { HasHighFloor: true } && (request.Scheme is not null || template.Memory == 0);
        var rival = new Climb(Template.WithCode(upper, lower), request, sizer, appraiser)
        {
            _ceiling = Cost + ((floorDecides ? FloorLeeway : Leeway) * StallLaw.Variance(request.Rate)),
        };
        if (Best is null)
        {
            rival.Start(cancellation);
            return rival;
        }

        foreach (PuncturingMask? mask in Seeds(Best.Window).Take(FirstSeeds).Prepend(Mask))
        {
            rival.Try(sizer.Fit(rival.Template, mask, Best.Window), cancellation);
        }

        rival.Try(sizer.Fit(rival.Template, rival.Mask ?? Mask, request.Window ?? Best.Window + 1), cancellation);
        return rival;
    }

    /// <summary>
    /// Rivals with other regular masks. Those of a braided code have nearly one threshold, yet differ at a finite
    /// length, so it is left to the simulations to choose.
    /// </summary>
    public Climb[] VaryMasks(int count, CancellationToken cancellation)
    {
        Climb Rival(PuncturingMask mask)
        {
            var rival = new Climb(Template, request, sizer, appraiser)
            {
                _ceiling = Cost + (Leeway * StallLaw.Variance(request.Rate)),
            };
            rival.Try(sizer.Fit(Template, mask, Best!.Window), cancellation);
            return rival;
        }

        IEnumerable<PuncturingMask> others = Seeds(Best?.Window).Distinct().Where(mask => mask != Mask);
        return [.. others.Where(Admits).Take(count).Select(Rival)];
    }

    /// <summary>Sets <see cref="Candidate.Discount"/>, for the best candidate and all that follow.</summary>
    public void Discount(double discount) => Best = Best is null ? null : Best with { Discount = discount };

    /// <summary>Tries regular masks, then small changes to the best, and then the windows again.</summary>
    public void ClimbMasks(CancellationToken cancellation)
    {
        PuncturingMask[] seeds = HasOwnCode ? [] : [.. Seeds(Best?.Window)];
        _cancellation = cancellation;
        new MaskSearch(this, leaders: 1, batchSize: 1, cancellation).Run(
            seeds.Prepend(seeds is [] ? null : Mask).OfType<PuncturingMask>().Select(mask => (mask.Upper, mask.Lower)),
            MaskAllowance * Math.Min(1, 4 * request.Effort),
            report: null);
        _work = 0;
        ClimbWindows(cancellation);
    }

    public bool Admits(PuncturingMask mask) => sizer.Fit(Template, mask, Best!.Window) is not null;

    // The climb's own best is the bar.
    public (double? Merit, double Work) Judge(PuncturingMask mask, double? bar)
    {
        double before = _work;
        bool leads = Try(sizer.Fit(Template, mask, Best!.Window), _cancellation) || mask == Mask;
        return (leads ? -Cost : null, _work - before);
    }

    /// <summary>Tries ever longer windows, until that has twice been no gain.</summary>
    public void ClimbWindows(CancellationToken cancellation)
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

    // In a window of m + 1 the oldest block's last neighbour has had no help, and leaves it a floor like a turbo
    // code's.
    private IEnumerable<int?> Windows()
    {
        int memory = template.Memory, most = Math.Min(sizer.BlockCount(template), (4 * memory) + 16);
        bool Fits(int window) => sizer.Fit(Template, Mask, window) is not null;
        int least = memory + (memory + 2 <= most && (request.BlockLength is null || Fits(memory + 2)) ? 2 : 1);
        return memory == 0 || request.Window is not null
            ? [request.Window]
            : Enumerable.Range(least, most + 1 - least).Cast<int?>();
    }

    private bool Try(Candidate? candidate, CancellationToken cancellation)
    {
        if (candidate is null || !_tried.Add(candidate))
        {
            return false;
        }

        candidate = candidate with { Threshold = Best?.Threshold ?? 1 - request.Rate, Discount = Best?.Discount ?? 0 };
        double bar = candidate.Threshold + appraiser.Cost(candidate) - Math.Min(Cost, _ceiling);
        _work += Work(candidate.Ensemble);
        if (TrialOf(candidate, cancellation).ThresholdAbove(Math.Max(0, bar)) is not double threshold)
        {
            return false;
        }

        Best = candidate with { Threshold = threshold };
        return true;
    }

    private Trial TrialOf(Candidate candidate, CancellationToken cancellation)
    {
        Ensemble ensemble = candidate.Ensemble;
        var settings = new TrialSettings(4e-4 * (1 - request.Rate), cancellation);
        int blocks = sizer.BlockCount(ensemble), held = Math.Min(candidate.Window ?? 1, blocks);
        return ensemble.Memory == 0 || held > 16 * (ensemble.Memory + 1) ? FrontTrial.Of(ensemble, settings)
            : held == blocks ? ChainTrial.Terminated(ensemble, sizer.ChainLength, settings)
            : ChainTrial.FirstWindow(ensemble, held, Strict, settings);
    }

    // A masked transfer function is fitted anew for each trial, and with two arguments where parity is coupled.
    private static double Work(Ensemble ensemble) => ensemble.Puncturing is not { } mask ? 0.2
        : Math.Max(ensemble.UpperCode.StateCount, ensemble.LowerCode.StateCount) switch { <= 4 => 1, 8 => 3, _ => 40 }
            * (1 + (Math.Max(mask.Upper.Length, mask.Lower.Length) / 100.0))
            * (ensemble.Scheme == Scheme.Ppc ? 6 : 1);
}
