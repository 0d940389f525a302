namespace TurboCoupling;

/// <summary>
/// One run of the <see cref="CodeDesigner"/>: a shortlist, rounds of simulation that each halve it, and the mending and
/// measuring of the winner. All work is in counted core-seconds.
/// </summary>
internal sealed class Tournament(
    DesignRequest request, SearchClock clock, IProgress<(string Step, double Share)>? progress)
{
    private const int Entrants = 12, Finalists = 5, RunnersUp = 3;

    // The work of simulation on the erasure channel, shared among the contenders. Soft decoding gets more.
    private const double FirstRound = 9, SecondRound = 8, LastRound = 7, Measuring = 14, NoisyFactor = 2;

    // In multiples of the public search for light words, which takes about so long. Where every bit is shared, a
    // quick search tells that the floor is low; a floor that is not takes longer to find.
    private const double QuickSearch = 0.15, FullSearch = 1, Mending = 3, WorkPerSearch = 4;

    // Mending a floor below this would take seconds and change nothing that anyone could see.
    private const double NegligibleFloor = 1e-16;

    private const string MeasuringStep = "measuring the winner and the paper's design";

    private readonly Sizer _sizer = new(request);
    private readonly Appraiser _appraiser = new(request);

    private double SimulationScale => request.Effort * (_appraiser.IsNoisy ? NoisyFactor : 1);

    public DesignOutcome Run()
    {
        var shortlist = new Shortlist(request, _sizer, _appraiser, clock);
        int entrants = (int)Math.Clamp(Entrants * Math.Sqrt(request.Effort), 1 + RunnersUp, Entrants);
        Candidate[] candidates = shortlist.Run(entrants, Step("ranking by density evolution", 0, 0.1));
        Contender[] ranked = Choose([.. candidates.Select(candidate => Enter(candidate, isFinal: false))]);

        ErrorFloor floor = Mend(ranked[0]);
        Contender winner = Enter(ranked[0].Candidate, isFinal: true, floor.Code);
        Contender[] paper = shortlist.Paper() is { } usual ? [Enter(usual, isFinal: true)] : [];
        clock.Finish(limit =>
        {
            SearchFloors(paper, limit);
            double work = Measuring * SimulationScale / 2;
            Race.Run([winner, .. paper], work, Step(MeasuringStep, 0.75, 0.98), limit);
        });

        winner.Floor = floor;
        Contender measured = clock.HasCut && winner.Blocks < ranked[0].Blocks ? ranked[0] : winner;
        Contender[] others = [.. ranked.Skip(1).Take(RunnersUp)];
        RatedDesign[] rated = AllCores.Map(
            [winner, .. others, .. paper],
            (Contender each) => Rate(each, each == winner ? measured : each),
            null,
            clock.Cancellation);
        progress?.Report((MeasuringStep, 1));
        return new(rated[0], rated[1..(1 + others.Length)], paper is [] ? null : rated[^1], !clock.HasCut);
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
                clock.Choose(limit => Race.Run(running, work * SimulationScale / running.Length, report, limit));
                field = [.. running.OrderBy(contender => contender.Cost), .. field[running.Length..]];
            }
        }

        Round(Entrants, FirstRound, 0.1, 0.25);
        field = field[..Math.Min(Finalists, field.Length)];
        clock.Choose(limit => SearchFloors(field, limit));
        Round(Finalists, SecondRound, 0.3, 0.45);
        Round(2, LastRound, 0.45, 0.6);
        return field;
    }

    // All contenders of a race meet the same random numbers, and the final measurement meets others.
    private Contender Enter(Candidate candidate, bool isFinal, CoupledCode? code = null)
    {
        int longestBlock = (_appraiser.IsNoisy ? 12_000 : 50_000) * (isFinal ? 2 : 1);
        return new(candidate, _sizer, _appraiser, longestBlock, Rng.Derive(~request.Seed, isFinal ? 1 : 0), code);
    }

    private void SearchFloors(Contender[] contenders, CancellationToken limit)
    {
        AllCores.Map(contenders, contender => contender.Code, null, limit);
        foreach (Contender contender in contenders)
        {
            double effort = Affordable(contender.Candidate.HasHighFloor ? FullSearch : QuickSearch);
            contender.Floor = ErrorFloor.Search(contender.Code, effort, null, limit);
        }
    }

    /// <summary>The winner's floor as the public search finds it, after mending unless it is negligible.</summary>
    private ErrorFloor Mend(Contender winner)
    {
        Action<double> report = Step("searching for light words, and mending", 0.6, 0.75);
        Action<double> Part(double from, double to) => share => report(double.Lerp(from, to, share));
        if (winner.Floor is null)
        {
            SearchFloors([winner], clock.Cancellation);
        }

        clock.Finish(limit =>
        {
            if (winner.FloorBer <= NegligibleFloor)
            {
                winner.Floor = ErrorFloor.Search(winner.Code, Affordable(FullSearch), Part(0, 0.25), limit);
            }

            if (winner.FloorBer > NegligibleFloor)
            {
                winner.Floor = Mender.Mend(
                    winner.Code, request.Channel, winner.Waterfall, Affordable(Mending), Part(0.25, 1), limit);
            }
        });
        return winner.Floor!;
    }

    private double Affordable(double effort)
    {
        effort *= Math.Min(1, request.Effort);
        return Math.Max(Math.Min(effort, QuickSearch), clock.Afford(effort * WorkPerSearch) / WorkPerSearch);
    }

    /// <param name="contender">Has the code and its floor.</param>
    /// <param name="measured">Has its waterfall.</param>
    private RatedDesign Rate(Contender contender, Contender measured)
    {
        var design = new DesignedCode(contender.Code, contender.Candidate.Window).WithSeed(0);
        CoupledCode code = design.Code;
        (double capacity, double error) = measured.Need;
        double waterfall = measured.Waterfall;
        return new RatedDesign(design)
        {
            Threshold = DensityEvolution.Threshold(
                code.Ensemble,
                ThresholdOptions.For(code.Ensemble, code.ChainLength, design.Decoder),
                cancellationToken: clock.Cancellation),
            Waterfall = waterfall,
            WaterfallError = Math.Abs(_appraiser.Parameter(capacity + error, code.Rate) - waterfall),
            SimulatedBlocks = measured.Blocks,
            Floor = contender.Floor?.At(request.Channel, waterfall).Ber ?? double.NaN,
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
