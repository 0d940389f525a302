namespace TurboCoupling;

/// <summary>What a <see cref="Contender"/>'s next frames are to find out.</summary>
internal enum Aim
{
    /// <summary>Where the waterfall roughly is, from short chains that are lost often.</summary>
    Find,

    /// <summary>Its place and slope, from short chains as far down it as the work can see.</summary>
    Fit,

    /// <summary>Whether the real code loses as many frames there as the fit says.</summary>
    CheckWaterfall,

    /// <summary>Whether it loses any well beyond, where only a floor could.</summary>
    CheckFloor,
}

/// <summary>
/// A candidate whose waterfall is being measured. It is simulated on short chains, and on shorter blocks if its own
/// are long, where frames are lost often enough to count. The fitted law carries the result to its real size, at which
/// it is then checked.
/// </summary>
/// <remarks>
/// A frame is lost to a stall, which the law describes, or to a light word, which the floor predicts. If the floor is
/// low, every lost frame counts towards the law, since a wave that nearly stalls can leave just a few bits too.
/// </remarks>
internal sealed class Contender
{
    // Frames are aimed at where about so many of a round's are lost, but never more than this share.
    private const double LossesPerRound = 25, MostFer = 0.4;

    // So many of the law's deviations beyond the waterfall, one frame in a million stalls.
    private const double FloorDeviations = 2;

    // A predicted floor counts as much as so many frames that were seen to be lost to it.
    private const double TrustInPrediction = 2;

    private const int ShortChain = 24, LongestChain = 200;

    // A frame is simulated whole on one core, so a longer one would take more than a check's share of the work.
    private const int MostStepsInChain = 1 << 22;

    private readonly Appraiser _appraiser;
    private readonly WaterfallFit _fit;
    private readonly Lazy<CoupledCode> _code;
    private readonly Lazy<Testbed> _short, _real;
    private readonly Candidate _sample;

    // The predicted floors at capacities that are so many of a block's deviations apart, since each takes a while.
    private const double FloorSpacing = 0.25;
    private readonly Dictionary<int, (FloorRates Steady, FloorRates WithLuck)> _floors = [];

    // The frames and bits that were lost to the floor, and those that it was predicted to take.
    private (double Frames, double Bits) _seen, _predicted;

    /// <param name="candidate">The candidate.</param>
    /// <param name="sizer">Draws its codes.</param>
    /// <param name="appraiser">Gives the channel and the expected law.</param>
    /// <param name="longestBlock">The largest K of the short chains.</param>
    /// <param name="seed">Picks the data and the noise.</param>
    /// <param name="floor">That of its code, if this is not to be drawn.</param>
    public Contender(
        Candidate candidate, Sizer sizer, Appraiser appraiser, int longestBlock, long seed, ErrorFloor? floor = null)
    {
        (Candidate, _appraiser, Floor) = (candidate, appraiser, floor);
        _sample = sizer.Shorten(candidate, longestBlock);
        _fit = new WaterfallFit(appraiser.Law(candidate), appraiser.Doubt(candidate, _sample.BlockLength));
        _code = new(() => floor?.Code ?? sizer.Draw(candidate));
        Testbed Test(CoupledCode code, int blocks, long noise) => new(
            code.Pinned((int)Math.Min(sizer.ChainLength, Math.Max(blocks, 5L * (candidate.Window ?? 1))), noise),
            candidate,
            appraiser.Channel);
        _short = new(() => Test(_sample == candidate ? Code : sizer.Draw(_sample), ShortChain, seed));
        _real = new(() => Test(Code, Math.Min(LongestChain, MostStepsInChain / Code.BlockLength), ~seed));
    }

    public Candidate Candidate { get; }

    /// <summary>The code at its real size.</summary>
    public CoupledCode Code => _code.Value;

    /// <summary>The floor of <see cref="Code"/> in its window, once it has been searched for.</summary>
    public ErrorFloor? Floor
    {
        get;
        set
        {
            field = value;
            _floors.Clear();
        }
    }

    /// <summary>Whether its light words can be searched. If not, every lost frame counts towards the law.</summary>
    public bool HasKnownFloor => Candidate.Ensemble.Construction.IsParallel
        && !(_appraiser.IsNoisy && TrappingSets.AreUnsought(Candidate.Ensemble));

    /// <summary>The blocks simulated so far.</summary>
    public long Blocks => Testbeds.Sum(testbed => testbed.Blocks);

    /// <summary>The work so far, in the unit of <see cref="DecodingWork"/>.</summary>
    public double Work => Testbeds.Sum(testbed => testbed.Batches * testbed.BatchWork);

    /// <summary>Whether the real decoder has shown a floor well above the predicted one.</summary>
    public bool RefutesFloor => _seen.Frames >= 1 + (3 * _predicted.Frames);

    /// <summary>
    /// The capacity at which the law alone loses the waterfall's share of frames, and its standard error.
    /// </summary>
    public (double Capacity, double Error) StallNeed => NeedFor(CodeDesigner.WaterfallFer);

    /// <summary>
    /// The iterations on a block near the waterfall; null on erasures, or if none has been simulated.
    /// </summary>
    public double? Iterations =>
        Testbeds.Select(testbed => testbed.Iterations).LastOrDefault(count => count is not null);

    private IEnumerable<Testbed> Testbeds =>
        ((Lazy<Testbed>[])[_short, _real]).Where(lazy => lazy.IsValueCreated).Select(lazy => lazy.Value);

    /// <summary>The channel's parameter at a capacity.</summary>
    public double Parameter(double capacity) => _appraiser.Parameter(capacity, Candidate.Rate);

    /// <summary>
    /// The floor on a channel of some capacity: as predicted, and scaled to what has been seen of it.
    /// </summary>
    /// <param name="capacity">The channel's.</param>
    /// <param name="countsLuck">
    /// Whether to count the losses of a wave that nearly stalls, which fade as stalls do.
    /// </param>
    public FloorRates? FloorAt(double capacity, bool countsLuck)
    {
        if (Floor is null)
        {
            return null;
        }

        double spacing = FloorSpacing * _appraiser.Deviation(Candidate, Candidate.BlockLength);
        int index = (int)(capacity / spacing);
        double beyond = (capacity / spacing) - index;
        FloorRates At(int point) => Predicted(point, spacing) is var both && countsLuck ? both.WithLuck : both.Steady;
        double Between(double low, double high) =>
            Math.Min(low, high) == 0 ? 0 : Math.Exp(double.Lerp(Math.Log(low), Math.Log(high), beyond));

        double trust = RefutesFloor ? 0 : TrustInPrediction;
        double frames = (_seen.Frames + trust) / (_predicted.Frames + trust);
        double bits = RefutesFloor ? _seen.Bits / _predicted.Bits : frames;
        return new FloorRates(
            Parameter(capacity),
            Math.Min(0.5, Between(At(index).Ber, At(index + 1).Ber) * bits),
            Math.Min(1, Between(At(index).Fer, At(index + 1).Fer) * frames));
    }

    /// <summary>The capacity at which stalls and the floor together lose the waterfall's share of frames.</summary>
    /// <param name="mendingGain">The factor by which the floor may yet be lowered.</param>
    public double Need(double mendingGain = 1)
    {
        const double Negligible = 0.02 * CodeDesigner.WaterfallFer, Tolerance = 2e-5;

        // Mending removes a few light words, but not the many that bad luck leaves in the window.
        double LeftForStalls(double capacity) => CodeDesigner.WaterfallFer
            - (FloorAt(capacity, countsLuck: true)?.Fer ?? 0)
            + ((FloorAt(capacity, countsLuck: false)?.Fer ?? 0) * (1 - (1 / mendingGain)));
        double low = StallLaw.Inside(StallNeed.Capacity), high = StallLaw.Inside(1);
        if (CodeDesigner.WaterfallFer - LeftForStalls(low) < Negligible)
        {
            return low;
        }

        while (high - low > Tolerance)
        {
            double middle = (low + high) / 2, left = LeftForStalls(middle);
            (left > 0 && NeedFor(left).Capacity <= middle ? ref high : ref low) = middle;
        }

        return high;
    }

    /// <summary>The rank of each among the others; see <see cref="Appraiser"/>.</summary>
    /// <param name="rivals">
    /// The contenders. One whose floor cannot be searched is charged a decade more than the lowest of the others'. So
    /// it must win clearly, by its waterfall and its work, and a tie goes to a code whose floor is known.
    /// </param>
    /// <param name="mendingGain">The factor by which a floor may yet be lowered.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[] Costs(Contender[] rivals, double mendingGain, CancellationToken cancellation)
    {
        (double Need, double? Floor) Measure(Contender each) =>
            (each.Need(mendingGain), each.FloorAt(each.StallNeed.Capacity, countsLuck: false)?.Ber / mendingGain);
        (double Need, double? Floor)[] found = AllCores.Map(rivals, Measure, null, cancellation);
        double? charged = found.Min(each => each.Floor) is double lowest
            ? 10 * Math.Max(lowest, Appraiser.HarmlessFloor)
            : null;
        return
        [
            .. rivals.Zip(found, (each, its) => each._appraiser.Cost(
                each.Candidate, its.Need, each.HasKnownFloor ? its.Floor : charged, each.Iterations)),
        ];
    }

    /// <summary>The passes over each trellis at a channel parameter, or near it; NaN if none was simulated.</summary>
    public double Passes(double parameter, CancellationToken cancellation) =>
        _appraiser.IsNoisy || Blocks == 0
            ? Iterations ?? double.NaN
            : _short.Value.PassesAmongErasures(parameter, cancellation);

    /// <summary>Chooses the next batches and their channel.</summary>
    /// <param name="aim">What they are for.</param>
    /// <param name="work">What they may take; there are none unless that is above 0.</param>
    /// <param name="roundWork">What the whole round takes. More of it lets a fit go further down the waterfall.</param>
    public Stretch Plan(Aim aim, double work, double roundWork)
    {
        Testbed testbed = aim is Aim.Find or Aim.Fit ? _short.Value : _real.Value;
        double fer = aim == Aim.Find ? MostFer : LossesPerRound * testbed.BatchWork / (testbed.BatchSize * roundWork);
        double deviations = Appraiser.Deviations(Exposure(testbed), Math.Clamp(fer, 0.002, MostFer));
        double capacity = aim switch
        {
            Aim.CheckWaterfall => Need(),
            Aim.CheckFloor => Math.Max(
                Need(), _fit.Needs(_appraiser.Deviations(Candidate) + FloorDeviations, Deviation(testbed)).Capacity),
            _ => _fit.Needs(deviations, Deviation(testbed)).Capacity,
        };

        // Shorter blocks have a slightly different rate, and need as much more capacity.
        capacity = StallLaw.Inside(Math.Round(capacity, 5));
        double excess =
            testbed.Code.BlockLength == Candidate.BlockLength ? 0 : BlockRate(testbed.Code) - BlockRate(Code);
        int count = (int)Math.Ceiling(Math.Max(0, work) / testbed.BatchWork);

        // Long blocks take far more iterations than the short ones did, so two batches first tell how many.
        count = testbed.Batches == 0 && testbed.Code.BlockLength > _sample.BlockLength ? Math.Min(count, 2) : count;
        return new(
            testbed, aim, testbed.Batches, count, capacity, _appraiser.Parameter(capacity + excess, testbed.Code.Rate));
    }

    /// <summary>Learns from the frames of a stretch.</summary>
    public void Add(Stretch stretch, FrameOutcome[] frames)
    {
        Testbed testbed = stretch.Testbed;
        bool tellsFloorApart = Candidate.HasHighFloor || (stretch.Aim == Aim.CheckFloor && HasKnownFloor);
        FrameOutcome[] onFloor =
            Array.FindAll(frames, frame => tellsFloorApart && frame.BitErrors > 0 && !testbed.HasStalled(frame));
        int stalled = frames.Count(frame => frame.BitErrors > 0) - onFloor.Length;
        _fit.Add(stretch.Capacity, Deviation(testbed), Exposure(testbed), frames.Length, stalled);
        testbed.Add(frames);
        if (tellsFloorApart && stretch.Aim is Aim.CheckWaterfall or Aim.CheckFloor && Floor is not null)
        {
            FloorRates rates = Floor.At(_appraiser.Channel, Parameter(stretch.Capacity));
            double chains = (double)frames.Length * testbed.Code.InformationLength / Code.InformationLength;
            _seen = (_seen.Frames + onFloor.Length, _seen.Bits + onFloor.Sum(frame => frame.BitErrors));
            _predicted = (
                _predicted.Frames + (chains * rates.Fer),
                _predicted.Bits + (chains * Code.InformationLength * rates.Ber));
        }
    }

    private static double BlockRate(CoupledCode code) =>
        (double)code.BlockInformationLength(0) / code.BlockCodewordLength(0);

    private (FloorRates Steady, FloorRates WithLuck) Predicted(int point, double spacing)
    {
        FloorRates Predict(bool countsLuck) =>
            Floor!.Predict(_appraiser.Channel, Parameter(point * spacing), countsLuck);
        return _floors.TryGetValue(point, out var known) ? known : _floors[point] = (Predict(false), Predict(true));
    }

    private int Exposure(Testbed testbed) => Appraiser.Exposure(Candidate, testbed.Code.ChainLength);

    private double Deviation(Testbed testbed) => _appraiser.Deviation(Candidate, testbed.Code.BlockLength);

    private (double Capacity, double Error) NeedFor(double fer) =>
        _fit.Needs(_appraiser.Deviations(Candidate, fer), _appraiser.Deviation(Candidate, Candidate.BlockLength));

    /// <summary>Batches in a row on one channel.</summary>
    internal sealed record Stretch(Testbed Testbed, Aim Aim, long First, int Count, double Capacity, double Parameter);
}
