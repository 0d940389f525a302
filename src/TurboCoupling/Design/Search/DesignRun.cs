namespace TurboCoupling;

/// <summary>One run of the <see cref="CodeDesigner"/>. docs/code-design.md describes the method.</summary>
/// <remarks>
/// <list type="number">
/// <item>
/// The <see cref="Shortlist"/> finds candidates by density evolution, and ranks them by the <see cref="CostModel"/>.
/// </item>
/// <item>
/// Each becomes a <see cref="SimulatedCandidate"/>. Three <see cref="SimulationRound"/>s measure their waterfalls, and
/// after each only those with the lowest cost go on.
/// </item>
/// <item>The best is mended, and is measured again on other noise, since it may have won partly by chance.</item>
/// </list>
/// All numbers of candidates and amounts of work here are choices, which trade the time of a search against the chance
/// of missing a slightly better code. Work is in the steps of <see cref="DecodingWork"/>.
/// </remarks>
internal sealed class DesignRun(
    DesignRequest request, SearchClock clock, IProgress<(string Step, double Share)>? progress)
{
    private const int Shortlisted = 14, Finalists = 5, RunnersUp = 3;

    // Each round's work is shared among its candidates.
    private const double FirstRound = 14e9, SecondRound = 12e9, LastRound = 8e9;

    // The work on the winner. The paper's design gets a share of it.
    private const double Measuring = 14e9, WaterfallCheck = 18e9, FloorCheck = 6e9, PapersShare = 0.25;

    // The work on floors, in multiples of one public search for light words. Where every bit is shared, a quick search
    // is enough to tell that the floor is low. A high floor weighs in the cost, and so gets a full one.
    private const double QuickSearch = 0.1, FullSearch = 1, Mending = 3;

    // The core-seconds that one public search for light words takes at most, by docs/floor.md. It is used only once the
    // time limit has cut a step short, to fit the floor's searches into what is left.
    private const double SecondsPerSearch = 8;

    // Mending a floor below this would take seconds and change nothing that anyone could see.
    private const double NegligibleFloor = 1e-13;

    // This gives the four digits that are printed. The default would take a braided code with a mask many seconds.
    private const double BraidedTolerance = 5e-5;

    // Beyond about this latency a soft decoder's window overflows the cache, and a step takes longer than is counted.
    private const double CachedLatency = 250_000;

    private const string MeasuringStep = "measuring the winner and the paper's design";

    private readonly BlockSizer _sizer = new(request);
    private readonly CostModel _costModel = new(request);

    // The factor on all work of simulating. It is lowered for a window that overflows the cache, whose waterfall is so
    // steep that fewer frames are enough to place it.
    private readonly double _simulating =
        request.Effort * (request.Channel == ChannelKind.Bec ? 1 : Math.Min(1, CachedLatency / request.Latency));

    public DesignOutcome Run()
    {
        var shortlist = new Shortlist(request, _sizer, _costModel, clock);
        int shortlisted = (int)Math.Clamp(Shortlisted * Math.Sqrt(request.Effort), 1 + RunnersUp, Shortlisted);
        Candidate[] candidates = shortlist.Run(shortlisted, Step("ranking by density evolution", 0, 0.1));
        List<SimulatedCandidate> ranked = [.. Choose([.. candidates.Select(each => Prepare(each, isFinal: false))])];

        // Mending, and the few frames of a long code, leave cores idle. The paper's design is measured on those.
        SimulatedCandidate? MeasurePaper() =>
            shortlist.Paper() is { } usual ? Measure(Prepare(usual, isFinal: true), PapersShare, _ => { }) : null;
        Func<SimulatedCandidate?>[] both = [() => MendAndMeasure(ranked[0]), MeasurePaper];
        SimulatedCandidate?[] measured = AllCores.Map(both, measure => measure(), null, clock.Cancellation);
        ranked[0] = measured[0]!;
        SimulatedCandidate? paper = measured[1];
        Reconsider(ranked, paper);

        // The paper's design may also be the winner. It is rated only once, since a candidate is not thread-safe.
        SimulatedCandidate[] best = [.. ranked.Take(1 + RunnersUp)];
        SimulatedCandidate[] all = paper is null || best.Contains(paper) ? best : [.. best, paper];
        RatedDesign[] rated = AllCores.Map(all, Rate, null, clock.Cancellation);
        progress?.Report((MeasuringStep, 1));
        RatedDesign? ratedPaper = paper is null ? null : rated[Array.IndexOf(all, paper)];
        return new(rated[0], rated[1..best.Length], ratedPaper, !clock.HasCut);
    }

    /// <summary>The finalists, the best first. Whoever drops out of a round ranks below those who go on.</summary>
    private SimulatedCandidate[] Choose(SimulatedCandidate[] candidates)
    {
        void Round(int count, double work, double from, double to)
        {
            if (candidates.Length > 1 && !clock.HasCut)
            {
                SimulatedCandidate[] running = candidates[..Math.Min(count, candidates.Length)];
                Action<double> report = Step("simulating the best", from, to);
                double workOfEach = work * _simulating / running.Length;
                clock.Choose(limit => SimulationRound.Run(running, SimulationGoal.Fit, workOfEach, report, limit));
                double[] costs = SimulatedCandidate.Costs(running, CostModel.MendingGain, clock.Cancellation);
                var order = running.Index().OrderBy(each => costs[each.Index]);
                candidates = [.. order.Select(each => each.Item), .. candidates[running.Length..]];
            }
        }

        // Serial and braided codes run in addition, and take no work from the others.
        void RoundOfAll(int usual, double work, double from, double to) =>
            Round(candidates.Length, work * Math.Max(1, (double)candidates.Length / usual), from, to);

        RoundOfAll(Shortlisted, FirstRound, 0.1, 0.22);
        candidates = Shortlist.Leading(candidates, each => each.Candidate, Finalists);
        clock.Choose(limit => SearchFloors(candidates, limit));
        RoundOfAll(Finalists, SecondRound, 0.26, 0.37);
        Round(2, LastRound, 0.37, 0.45);
        return candidates;
    }

    /// <summary>
    /// Mends the best candidate and measures it afresh. If the time limit leaves that measurement with fewer blocks
    /// than the earlier one, the earlier one is kept.
    /// </summary>
    private SimulatedCandidate MendAndMeasure(SimulatedCandidate chosen)
    {
        ErrorFloor? floor = Mend(chosen, Step("searching for light words, and mending", 0.45, 0.55));
        SimulatedCandidate fresh = Prepare(chosen.Candidate, isFinal: true, floor);
        Measure(fresh, share: 1, Step(MeasuringStep, 0.55, 0.98));
        if (!clock.HasCut || fresh.Blocks >= chosen.Blocks)
        {
            return fresh;
        }

        chosen.Floor = floor;
        return chosen;
    }

    // While they are compared, all candidates meet the same random numbers, so that chance favours none. The final
    // measurement meets others. Longer blocks than these are fitted at this length, to get enough frames.
    private SimulatedCandidate Prepare(Candidate candidate, bool isFinal, ErrorFloor? floor = null)
    {
        int longestBlock = (_costModel.IsNoisy ? 30_000 : 50_000) * (isFinal ? 2 : 1);
        return new(candidate, _sizer, _costModel, longestBlock, Rng.Derive(~request.Seed, isFinal ? 1 : 0), floor);
    }

    private void SearchFloors(SimulatedCandidate[] candidates, CancellationToken limit)
    {
        AllCores.Map(candidates, simulated => simulated.Code, null, limit);
        foreach (SimulatedCandidate simulated in candidates.Where(each => each is { Floor: null, HasKnownFloor: true }))
        {
            simulated.Floor =
                Search(simulated, simulated.Candidate.HasHighFloor ? FullSearch : QuickSearch, null, limit);
        }
    }

    private ErrorFloor Search(
        SimulatedCandidate simulated, double effort, Action<double>? report, CancellationToken limit) =>
        ErrorFloor.Search(simulated.Code, simulated.Candidate.Window, Affordable(effort), report, limit);

    /// <summary>
    /// A candidate's floor as the public search finds it, after mending unless it is negligible; null if it has none.
    /// </summary>
    private ErrorFloor? Mend(SimulatedCandidate simulated, Action<double> report)
    {
        if (!simulated.HasKnownFloor)
        {
            return null;
        }

        Action<double> Part(double from, double to) => share => report(double.Lerp(from, to, share));
        SearchFloors([simulated], clock.Cancellation);
        ErrorFloor floor = simulated.Floor!;
        double waterfall = simulated.Parameter(simulated.StallCapacity.Capacity);
        clock.Finish(limit =>
        {
            if (!Mender.Rotates(floor, request.Channel, waterfall))
            {
                floor = Search(simulated, FullSearch, Part(0, 0.3), limit);
            }

            if (floor.At(request.Channel, waterfall).Ber > NegligibleFloor)
            {
                floor = Mender.Mend(
                    floor,
                    simulated.Candidate.Window,
                    request.Channel,
                    waterfall,
                    Affordable(Mending),
                    Part(0.3, 1),
                    limit);
            }
        });
        return floor;
    }

    /// <summary>Fits a candidate's waterfall afresh, and checks it and the floor on the real code.</summary>
    private SimulatedCandidate Measure(SimulatedCandidate simulated, double share, Action<double> report)
    {
        (SimulationGoal Goal, double Work)[] stages =
        [
            (SimulationGoal.Fit, Measuring),
            (SimulationGoal.CheckWaterfall, WaterfallCheck),
            (SimulationGoal.CheckFloor, FloorCheck),
        ];
        clock.Finish(limit =>
        {
            SearchFloors([simulated], limit);
            foreach ((int index, (SimulationGoal goal, double work)) in stages.Index())
            {
                void Report(double part) => report((index + part) / stages.Length);
                SimulationRound.Run([simulated], goal, share * work * _simulating, Report, limit);
            }
        });
        return simulated;
    }

    /// <summary>
    /// Measures the next best candidate too, if the checks have found a floor in the best that was not predicted, or
    /// the paper's design has a better waterfall. If the paper's design is then still better, and the request allows
    /// it, it wins.
    /// </summary>
    private void Reconsider(List<SimulatedCandidate> ranked, SimulatedCandidate? paper)
    {
        bool LosesToPaper() => paper is not null && Waterfall(paper) < Waterfall(ranked[0]);
        if (ranked.Count > 1 && !clock.HasCut && (ranked[0].RefutesFloor || LosesToPaper()))
        {
            SimulatedCandidate next = Prepare(ranked[1].Candidate, isFinal: true, Mend(ranked[1], _ => { }));
            ranked[1] = Measure(next, share: 0.5, _ => { });
            double[] costs = SimulatedCandidate.Costs([ranked[0], next], mendingGain: 1, clock.Cancellation);
            if (!clock.HasCut && costs[1] < costs[0])
            {
                (ranked[0], ranked[1]) = (next, ranked[0]);
            }
        }

        if (LosesToPaper()
            && request.Allows(paper!.Candidate.Ensemble, paper.Candidate.BlockLength, paper.Candidate.Window))
        {
            ranked.Insert(0, paper);
        }
    }

    /// <summary>
    /// The effort for a floor's search: as wanted, or what the time allows, but at least a quick one.
    /// </summary>
    private double Affordable(double effort)
    {
        effort *= Math.Min(1, request.Effort);
        return Math.Max(Math.Min(effort, QuickSearch), clock.Afford(effort * SecondsPerSearch) / SecondsPerSearch);
    }

    // The capacity of the waterfall that is reported. People rely on it, so it errs on the safe side by its standard
    // error.
    private static double Waterfall(SimulatedCandidate simulated) =>
        Math.Max(simulated.WaterfallCapacity(), simulated.StallCapacity.Capacity + simulated.StallCapacity.Error);

    private RatedDesign Rate(SimulatedCandidate simulated)
    {
        Candidate candidate = simulated.Candidate;
        var design = new DesignedCode(simulated.Floor?.Code ?? simulated.Code, candidate.Window).WithSeed(0);
        CoupledCode code = design.Code;
        (double stalls, double error) = simulated.StallCapacity;
        double capacity = Waterfall(simulated), waterfall = simulated.Parameter(capacity);
        var options = ThresholdOptions.For(code.Ensemble, code.ChainLength, design.Decoder);
        options = code.Ensemble.Construction.OwnCode is null ? options : options with { Tolerance = BraidedTolerance };
        return new RatedDesign(design)
        {
            Threshold = DensityEvolution.Threshold(code.Ensemble, options, cancellationToken: clock.Cancellation),
            Waterfall = waterfall,
            WaterfallOfStalls = simulated.Parameter(stalls + error),
            WaterfallError = Math.Abs(simulated.Parameter(stalls + error) - simulated.Parameter(stalls)),
            SimulatedBlocks = simulated.Blocks,
            Floor = simulated.FloorAt(capacity, countsFluctuations: true)?.Ber ?? double.NaN,
            StepsPerBit = simulated.Passes(waterfall, clock.Cancellation) * DecodingWork.StepsPerBit(code.Ensemble),
            Bound = NormalApproximation.Parameter(
                request.Channel, design.Latency, code.Rate, CodeDesigner.WaterfallFer / code.ChainLength),
        };
    }

    private Action<double> Step(string name, double from, double to)
    {
        progress?.Report((name, from));
        return share => progress?.Report((name, double.Lerp(from, to, share)));
    }
}
