namespace TurboCoupling;

/// <summary>
/// One run of the <see cref="CodeDesigner"/>: a shortlist, rounds of simulation that each halve it, and the mending,
/// measuring and checking of the winner. All work is in the steps of <see cref="DecodingWork"/>.
/// </summary>
internal sealed class Tournament(
    DesignRequest request, SearchClock clock, IProgress<(string Step, double Share)>? progress)
{
    private const int Entrants = 14, Finalists = 5, RunnersUp = 3;

    // Each round's work is shared among its contenders.
    private const double FirstRound = 14e9, SecondRound = 12e9, LastRound = 8e9;

    // The work on the winner. The paper's design gets a share of it.
    private const double Measuring = 14e9, WaterfallCheck = 18e9, FloorCheck = 6e9, PapersShare = 0.25;

    // In multiples of the public search for light words. Where every bit is shared, a quick search tells that the floor
    // is low; a floor that is not takes longer to find.
    private const double QuickSearch = 0.1, FullSearch = 1, Mending = 3;

    // Only a search that its time has cut short needs to know about how many core-seconds such a search takes.
    private const double SecondsPerSearch = 8;

    // Mending a floor below this would take seconds and change nothing that anyone could see.
    private const double NegligibleFloor = 1e-13;

    // This gives the four digits that are printed. The default would take a braided code with a mask many seconds.
    private const double BraidedTolerance = 5e-5;

    private const double CachedLatency = 250_000;

    private const string MeasuringStep = "measuring the winner and the paper's design";

    private readonly Sizer _sizer = new(request);
    private readonly Appraiser _appraiser = new(request);

    // The factor on all work of simulating. A soft decoder's long window overflows the cache, and its waterfall is so
    // steep that fewer frames place it.
    private readonly double _simulating =
        request.Effort * (request.Channel == ChannelKind.Bec ? 1 : Math.Min(1, CachedLatency / request.Latency));

    public DesignOutcome Run()
    {
        var shortlist = new Shortlist(request, _sizer, _appraiser, clock);
        int entrants = (int)Math.Clamp(Entrants * Math.Sqrt(request.Effort), 1 + RunnersUp, Entrants);
        Candidate[] candidates = shortlist.Run(entrants, Step("ranking by density evolution", 0, 0.1));
        List<Contender> ranked = [.. Choose([.. candidates.Select(candidate => Enter(candidate, isFinal: false))])];

        // Mending, and the few frames of a long code, leave cores idle. The paper's design is measured on those.
        Contender? MeasurePaper() =>
            shortlist.Paper() is { } usual ? Measure(Enter(usual, isFinal: true), PapersShare, _ => { }) : null;
        Func<Contender?>[] both = [() => MendAndMeasure(ranked[0]), MeasurePaper];
        Contender?[] measured = AllCores.Map(both, measure => measure(), null, clock.Cancellation);
        ranked[0] = measured[0]!;
        Contender? paper = measured[1];
        Reconsider(ranked, paper);
        RatedDesign[] rated = AllCores.Map(
            [.. ranked.Take(1 + RunnersUp), .. paper is null ? [] : (Contender[])[paper]],
            Rate,
            null,
            clock.Cancellation);
        progress?.Report((MeasuringStep, 1));
        return new(rated[0], rated[1..^(paper is null ? 0 : 1)], paper is null ? null : rated[^1], !clock.HasCut);
    }

    /// <summary>The finalists, the best first. Whoever drops out of a round ranks below those who go on.</summary>
    private Contender[] Choose(Contender[] field)
    {
        void Round(int count, double work, double from, double to)
        {
            if (field.Length > 1 && !clock.HasCut)
            {
                Contender[] running = field[..Math.Min(count, field.Length)];
                Action<double> report = Step("simulating the best", from, to);
                clock.Choose(
                    limit => Race.Run(running, Aim.Fit, work * _simulating / running.Length, report, limit));
                double[] costs = Contender.Costs(running, Appraiser.MendingGain, clock.Cancellation);
                var order = running.Index().OrderBy(each => costs[each.Index]);
                field = [.. order.Select(each => each.Item), .. field[running.Length..]];
            }
        }

        // Serial and braided codes run in addition, and take no work from the others.
        void RoundOfAll(int usual, double work, double from, double to) =>
            Round(field.Length, work * Math.Max(1, (double)field.Length / usual), from, to);

        RoundOfAll(Entrants, FirstRound, 0.1, 0.22);
        field = Shortlist.Leading(field, each => each.Candidate, Finalists);
        clock.Choose(limit => SearchFloors(field, limit));
        RoundOfAll(Finalists, SecondRound, 0.26, 0.37);
        Round(2, LastRound, 0.37, 0.45);
        return field;
    }

    /// <summary>The winner of the race as it is measured afresh, unless the time has left that less certain.</summary>
    private Contender MendAndMeasure(Contender chosen)
    {
        ErrorFloor? floor = Mend(chosen, Step("searching for light words, and mending", 0.45, 0.55));
        Contender fresh = Measure(Enter(chosen.Candidate, isFinal: true, floor), 1, Step(MeasuringStep, 0.55, 0.98));
        if (!clock.HasCut || fresh.Blocks >= chosen.Blocks)
        {
            return fresh;
        }

        chosen.Floor = floor;
        return chosen;
    }

    // All contenders of a race meet the same random numbers, and the final measurement meets others.
    private Contender Enter(Candidate candidate, bool isFinal, ErrorFloor? floor = null)
    {
        int longestBlock = (_appraiser.IsNoisy ? 30_000 : 50_000) * (isFinal ? 2 : 1);
        return new(candidate, _sizer, _appraiser, longestBlock, Rng.Derive(~request.Seed, isFinal ? 1 : 0), floor);
    }

    private void SearchFloors(Contender[] contenders, CancellationToken limit)
    {
        AllCores.Map(contenders, contender => contender.Code, null, limit);
        foreach (Contender contender in contenders.Where(each => each is { Floor: null, HasKnownFloor: true }))
        {
            contender.Floor =
                Search(contender, contender.Candidate.HasHighFloor ? FullSearch : QuickSearch, null, limit);
        }
    }

    private ErrorFloor Search(Contender contender, double effort, Action<double>? report, CancellationToken limit) =>
        ErrorFloor.Search(contender.Code, contender.Candidate.Window, Affordable(effort), report, limit);

    /// <summary>
    /// A contender's floor as the public search finds it, after mending unless it is negligible; null if it has none.
    /// </summary>
    private ErrorFloor? Mend(Contender contender, Action<double> report)
    {
        if (!contender.HasKnownFloor)
        {
            return null;
        }

        Action<double> Part(double from, double to) => share => report(double.Lerp(from, to, share));
        SearchFloors([contender], clock.Cancellation);
        ErrorFloor floor = contender.Floor!;
        double waterfall = contender.Parameter(contender.StallNeed.Capacity);
        clock.Finish(limit =>
        {
            if (!Mender.Rotates(floor, request.Channel, waterfall))
            {
                floor = Search(contender, FullSearch, Part(0, 0.3), limit);
            }

            if (floor.At(request.Channel, waterfall).Ber > NegligibleFloor)
            {
                floor = Mender.Mend(
                    floor,
                    contender.Candidate.Window,
                    request.Channel,
                    waterfall,
                    Affordable(Mending),
                    Part(0.3, 1),
                    limit);
            }
        });
        return floor;
    }

    /// <summary>Fits a contender's waterfall afresh, and checks it and the floor on the real code.</summary>
    private Contender Measure(Contender contender, double share, Action<double> report)
    {
        (Aim Aim, double Work)[] stages =
            [(Aim.Fit, Measuring), (Aim.CheckWaterfall, WaterfallCheck), (Aim.CheckFloor, FloorCheck)];
        clock.Finish(limit =>
        {
            SearchFloors([contender], limit);
            foreach ((int index, (Aim aim, double work)) in stages.Index())
            {
                void Report(double part) => report((index + part) / stages.Length);
                Race.Run([contender], aim, share * work * _simulating, Report, limit);
            }
        });
        return contender;
    }

    /// <summary>
    /// If the checks have shown the winner a floor, or the paper's design does better, the next best gets its chance.
    /// If that does no better than the paper's design either, and the request allows this one, it wins.
    /// </summary>
    private void Reconsider(List<Contender> ranked, Contender? paper)
    {
        bool LosesToPaper() => paper is not null && Waterfall(paper) < Waterfall(ranked[0]);
        if (ranked.Count > 1 && !clock.HasCut && (ranked[0].RefutesFloor || LosesToPaper()))
        {
            Contender next = Enter(ranked[1].Candidate, isFinal: true, Mend(ranked[1], _ => { }));
            ranked[1] = Measure(next, share: 0.5, _ => { });
            double[] costs = Contender.Costs([ranked[0], next], mendingGain: 1, clock.Cancellation);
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

    private double Affordable(double effort)
    {
        effort *= Math.Min(1, request.Effort);
        return Math.Max(Math.Min(effort, QuickSearch), clock.Afford(effort * SecondsPerSearch) / SecondsPerSearch);
    }

    // A figure that people rely on errs on the safe side, by its standard error.
    private static double Waterfall(Contender contender) =>
        Math.Max(contender.Need(), contender.StallNeed.Capacity + contender.StallNeed.Error);

    private RatedDesign Rate(Contender contender)
    {
        Candidate candidate = contender.Candidate;
        var design = new DesignedCode(contender.Floor?.Code ?? contender.Code, candidate.Window).WithSeed(0);
        CoupledCode code = design.Code;
        (double stalls, double error) = contender.StallNeed;
        double capacity = Waterfall(contender), waterfall = contender.Parameter(capacity);
        var options = ThresholdOptions.For(code.Ensemble, code.ChainLength, design.Decoder);
        options = code.Ensemble.Construction.OwnCode is null ? options : options with { Tolerance = BraidedTolerance };
        return new RatedDesign(design)
        {
            Threshold = DensityEvolution.Threshold(code.Ensemble, options, cancellationToken: clock.Cancellation),
            Waterfall = waterfall,
            WaterfallOfStalls = contender.Parameter(stalls + error),
            WaterfallError = Math.Abs(contender.Parameter(stalls + error) - contender.Parameter(stalls)),
            SimulatedBlocks = contender.Blocks,
            Floor = contender.FloorAt(capacity, countsLuck: true)?.Ber ?? double.NaN,
            StepsPerBit = contender.Passes(waterfall, clock.Cancellation) * DecodingWork.StepsPerBit(code.Ensemble),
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
