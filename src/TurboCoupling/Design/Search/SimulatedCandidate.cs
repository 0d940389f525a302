namespace TurboCoupling;

/// <summary>
/// A candidate whose waterfall is being measured. It is simulated on short chains, and on shorter blocks if its own
/// are long, where frames are lost often enough to count. The fitted law carries the result to its real size, at which
/// it is then checked.
/// </summary>
/// <remarks>
/// A frame is lost to a stall, which the law describes, or to a light word, which the floor predicts. If the floor is
/// low, every lost frame counts towards the law, since a wave that nearly stalls can leave just a few bits too.
/// </remarks>
internal sealed class SimulatedCandidate
{
    // A fit needs frames that are lost, and as near the real waterfall as it can get them. So it chooses the channel on
    // which it expects to lose about this many frames in a round, but never more than this share of them. Both are
    // choices.
    private const double LossesPerRound = 25, MostFer = 0.4;

    // The floor is checked this many of the law's standard deviations beyond the waterfall. In a chain of 100 blocks,
    // fewer than one frame in a million stalls there.
    private const double FloorDeviations = 2;

    // The predicted floor is scaled by the frames seen to be lost to it over those predicted. This many are added to
    // both, so that a frame or two more or less do not move it far.
    private const double TrustInPrediction = 2;

    // The blocks of the chains for the fit, and the most for the checks. Short chains give more frames for the same
    // work, and the law carries their result over to the real length.
    private const int ShortChain = 24, LongestChain = 200;

    // A frame is simulated whole on one core, so a longer one would take more than a check's share of the work.
    private const int MostStepsInChain = 1 << 22;

    // Predicting a floor takes a while, so it is done on a grid of capacities and interpolated. The grid's spacing is
    // in standard deviations of the capacity that a block meets.
    private const double FloorSpacing = 0.25;

    private readonly CostModel _costModel;
    private readonly WaterfallFit _fit;
    private readonly Lazy<CoupledCode> _code;
    private readonly Lazy<BatchSimulator> _short, _real;

    // The candidate with the blocks of the short chains.
    private readonly Candidate _sample;

    // The floors that have been predicted, by their point on the grid.
    private readonly Dictionary<int, (FloorRates Steady, FloorRates Fluctuating)> _floors = [];

    // The frames and bits that were lost to the floor, and those that it was predicted to take.
    private (double Frames, double Bits) _seen, _predicted;

    /// <param name="candidate">The candidate.</param>
    /// <param name="sizer">Draws its codes.</param>
    /// <param name="costModel">Gives the channel and the expected law.</param>
    /// <param name="longestBlock">The largest K of the short chains.</param>
    /// <param name="seed">Picks the data and the noise.</param>
    /// <param name="floor">The floor of a code that exists already. If null, a code is drawn.</param>
    public SimulatedCandidate(
        Candidate candidate,
        BlockSizer sizer,
        CostModel costModel,
        int longestBlock,
        long seed,
        ErrorFloor? floor = null)
    {
        (Candidate, _costModel, Floor) = (candidate, costModel, floor);
        _sample = sizer.Shorten(candidate, longestBlock);
        _fit = new WaterfallFit(costModel.Law(candidate), costModel.LimitUncertainty(candidate, _sample.BlockLength));
        _code = new(() => floor?.Code ?? sizer.Draw(candidate));
        BatchSimulator Test(CoupledCode code, int blocks, long noise) => new(
            code.Pinned((int)Math.Min(sizer.ChainLength, Math.Max(blocks, 5L * (candidate.Window ?? 1))), noise),
            candidate,
            costModel.Channel);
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
        && !(_costModel.IsNoisy && TrappingSets.AreUnsought(Candidate.Ensemble));

    /// <summary>The blocks simulated so far.</summary>
    public long Blocks => Simulators.Sum(simulator => simulator.Blocks);

    /// <summary>The work so far, in the unit of <see cref="DecodingWork"/>.</summary>
    public double Work => Simulators.Sum(simulator => simulator.Batches * simulator.BatchWork);

    /// <summary>Whether the real decoder has shown a floor well above the predicted one.</summary>
    public bool RefutesFloor => _seen.Frames >= 1 + (3 * _predicted.Frames);

    /// <summary>
    /// The capacity at which the law alone loses the waterfall's share of frames, and its standard error.
    /// </summary>
    public (double Capacity, double Error) StallCapacity => StallCapacityAt(CodeDesigner.WaterfallFer);

    /// <summary>
    /// The iterations on a block near the waterfall; null on erasures, or if none has been simulated.
    /// </summary>
    public double? Iterations =>
        Simulators.Select(simulator => simulator.Iterations).LastOrDefault(count => count is not null);

    private IEnumerable<BatchSimulator> Simulators =>
        ((Lazy<BatchSimulator>[])[_short, _real]).Where(lazy => lazy.IsValueCreated).Select(lazy => lazy.Value);

    /// <summary>The channel's parameter at a capacity.</summary>
    public double Parameter(double capacity) => _costModel.Parameter(capacity, Candidate.Rate);

    /// <summary>
    /// The floor on a channel of some capacity: as predicted, and scaled to what has been seen of it.
    /// </summary>
    /// <param name="capacity">The channel's.</param>
    /// <param name="countsFluctuations">
    /// Whether to count the losses of a wave that nearly stalls, which fade as stalls do.
    /// </param>
    public FloorRates? FloorAt(double capacity, bool countsFluctuations)
    {
        if (Floor is null)
        {
            return null;
        }

        double spacing = FloorSpacing * _costModel.Deviation(Candidate, Candidate.BlockLength);
        int index = (int)(capacity / spacing);
        double beyond = (capacity / spacing) - index;
        FloorRates At(int point) =>
            countsFluctuations ? Predicted(point, spacing).Fluctuating : Predicted(point, spacing).Steady;
        double Between(double low, double high) =>
            Math.Min(low, high) == 0 ? 0 : Math.Exp(double.Lerp(Math.Log(low), Math.Log(high), beyond));

        // Once the prediction is refuted, only its shape is kept, and frames and bits are each scaled to those seen.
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
    public double WaterfallCapacity(double mendingGain = 1)
    {
        const double Negligible = 0.02 * CodeDesigner.WaterfallFer, Tolerance = 2e-5;

        // The share of frames that may still stall, once the floor has taken its own. Mending lowers only the steady
        // part of the floor, which a few light words cause, and not the part from a window that nearly stalls.
        double LeftForStalls(double capacity) => CodeDesigner.WaterfallFer
            - (FloorAt(capacity, countsFluctuations: true)?.Fer ?? 0)
            + ((FloorAt(capacity, countsFluctuations: false)?.Fer ?? 0) * (1 - (1 / mendingGain)));
        double low = StallLaw.ClampCapacity(StallCapacity.Capacity), high = StallLaw.ClampCapacity(1);
        if (CodeDesigner.WaterfallFer - LeftForStalls(low) < Negligible)
        {
            return low;
        }

        while (high - low > Tolerance)
        {
            double middle = (low + high) / 2, left = LeftForStalls(middle);
            if (left > 0 && StallCapacityAt(left).Capacity <= middle)
            {
                high = middle;
            }
            else
            {
                low = middle;
            }
        }

        return high;
    }

    /// <summary>The cost of each candidate under the <see cref="CostModel"/>, from what is known of it.</summary>
    /// <param name="candidates">
    /// Those to compare. One whose floor cannot be searched is charged for a floor ten times the lowest of the others'.
    /// So it must win clearly, by its waterfall and its work, and a tie goes to a code whose floor is known.
    /// </param>
    /// <param name="mendingGain">The factor by which a floor may yet be lowered.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[] Costs(SimulatedCandidate[] candidates, double mendingGain, CancellationToken cancellation)
    {
        (double Capacity, double? Floor) Measure(SimulatedCandidate each) => (
            each.WaterfallCapacity(mendingGain),
            each.FloorAt(each.StallCapacity.Capacity, countsFluctuations: false)?.Ber / mendingGain);
        (double Capacity, double? Floor)[] found = AllCores.Map(candidates, Measure, null, cancellation);
        double? charged = found.Min(each => each.Floor) is double lowest
            ? 10 * Math.Max(lowest, CostModel.HarmlessFloor)
            : null;
        return
        [
            .. candidates.Zip(found, (each, its) => each._costModel.Cost(
                each.Candidate, its.Capacity, each.HasKnownFloor ? its.Floor : charged, each.Iterations)),
        ];
    }

    /// <summary>The passes over each trellis at a channel parameter, or near it; NaN if none was simulated.</summary>
    public double Passes(double parameter, CancellationToken cancellation) =>
        _costModel.IsNoisy || Blocks == 0
            ? Iterations ?? double.NaN
            : _short.Value.PassesAmongErasures(parameter, cancellation);

    /// <summary>Chooses the next batches and their channel.</summary>
    /// <param name="goal">What they are for.</param>
    /// <param name="work">What they may take; there are none unless that is above 0.</param>
    /// <param name="roundWork">What the whole round takes. More of it lets a fit go further down the waterfall.</param>
    public BatchPlan Plan(SimulationGoal goal, double work, double roundWork)
    {
        BatchSimulator simulator = goal is SimulationGoal.Find or SimulationGoal.Fit ? _short.Value : _real.Value;
        double fer = goal == SimulationGoal.Find
            ? MostFer
            : LossesPerRound * simulator.BatchWork / (simulator.BatchSize * roundWork);
        double deviations = CostModel.Deviations(Exposure(simulator), Math.Clamp(fer, 0.002, MostFer));
        double CapacityAt(double tail) => _fit.Needs(tail, Deviation(simulator)).Capacity;
        double capacity = goal switch
        {
            SimulationGoal.CheckWaterfall => WaterfallCapacity(),
            SimulationGoal.CheckFloor =>
                Math.Max(WaterfallCapacity(), CapacityAt(_costModel.Deviations(Candidate) + FloorDeviations)),
            _ => CapacityAt(deviations),
        };
        capacity = StallLaw.ClampCapacity(Math.Round(capacity, 5));

        // Shorter blocks have a slightly different rate, and need as much more capacity.
        double excess =
            simulator.Code.BlockLength == Candidate.BlockLength ? 0 : BlockRate(simulator.Code) - BlockRate(Code);
        double parameter = _costModel.Parameter(capacity + excess, simulator.Code.Rate);
        int count = (int)Math.Ceiling(Math.Max(0, work) / simulator.BatchWork);

        // Long blocks take far more iterations than the short ones did, so two batches first tell how many.
        if (simulator.Batches == 0 && simulator.Code.BlockLength > _sample.BlockLength)
        {
            count = Math.Min(count, 2);
        }

        return new(simulator, goal, simulator.Batches, count, capacity, parameter);
    }

    /// <summary>Learns from the frames of a plan.</summary>
    public void Add(BatchPlan plan, FrameOutcome[] frames)
    {
        BatchSimulator simulator = plan.Simulator;
        bool tellsFloorApart = Candidate.HasHighFloor || (plan.Goal == SimulationGoal.CheckFloor && HasKnownFloor);
        FrameOutcome[] onFloor =
            Array.FindAll(frames, frame => tellsFloorApart && frame.BitErrors > 0 && !simulator.HasStalled(frame));
        int stalled = frames.Count(frame => frame.BitErrors > 0) - onFloor.Length;
        _fit.Add(plan.Capacity, Deviation(simulator), Exposure(simulator), frames.Length, stalled);
        simulator.Add(frames);
        bool isRealCode = plan.Goal is SimulationGoal.CheckWaterfall or SimulationGoal.CheckFloor;
        if (tellsFloorApart && isRealCode && Floor is not null)
        {
            FloorRates rates = Floor.At(_costModel.Channel, Parameter(plan.Capacity));
            double chains = (double)frames.Length * simulator.Code.InformationLength / Code.InformationLength;
            _seen = (_seen.Frames + onFloor.Length, _seen.Bits + onFloor.Sum(frame => frame.BitErrors));
            _predicted = (
                _predicted.Frames + (chains * rates.Fer),
                _predicted.Bits + (chains * Code.InformationLength * rates.Ber));
        }
    }

    private static double BlockRate(CoupledCode code) =>
        (double)code.BlockInformationLength(0) / code.BlockCodewordLength(0);

    private (FloorRates Steady, FloorRates Fluctuating) Predicted(int point, double spacing)
    {
        FloorRates Predict(bool countsFluctuations) =>
            Floor!.Predict(_costModel.Channel, Parameter(point * spacing), countsFluctuations);
        return _floors.TryGetValue(point, out var known) ? known : _floors[point] = (Predict(false), Predict(true));
    }

    private int Exposure(BatchSimulator simulator) => CostModel.Exposure(Candidate, simulator.Code.ChainLength);

    private double Deviation(BatchSimulator simulator) => _costModel.Deviation(Candidate, simulator.Code.BlockLength);

    private (double Capacity, double Error) StallCapacityAt(double fer) =>
        _fit.Needs(_costModel.Deviations(Candidate, fer), _costModel.Deviation(Candidate, Candidate.BlockLength));

    /// <summary>Consecutive batches that are to be simulated on one channel.</summary>
    internal sealed record BatchPlan(
        BatchSimulator Simulator, SimulationGoal Goal, long First, int Count, double Capacity, double Parameter);
}
