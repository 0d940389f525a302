namespace TurboCoupling;

/// <summary>
/// Picks the candidates that are worth simulating, by density evolution: first the families, then their component
/// codes, then masks for the best of those. Each has a <see cref="FamilyOptimizer"/> that does not see the others, so
/// the result does not depend on the threads.
/// </summary>
internal sealed class Shortlist(DesignRequest request, BlockSizer sizer, CostModel costModel, SearchClock clock)
{
    // How many go on at each stage: the families whose codes are varied, the codes that each of them keeps, the
    // optimizers that search masks, and the masks that a braided family tries in place of other codes. These are
    // choices that trade time against the risk of dropping the best code early.
    private const int Families = 5, CodesPerFamily = 3, Masked = 16, MasksForOwnCode = 8;

    // Serial and braided codes get so many places for each one of the turbo codes.
    private const double FurtherPlaces = 0.2;

    // The list takes at most this many of one family, unless there are too few others. The scaling law ranks families
    // only roughly, so several should reach the simulations.
    private const int ListedPerFamily = 4;

    // Component codes with a better erasure threshold than the paper's tend to keep little of that gain on AWGN, so
    // this share of it is not counted there. It is a rule of thumb, and sets only who is simulated and the prior of
    // their fit. A lower value spends more simulations on codes that may be good only among erasures, and a higher one
    // may miss a real gain.
    private const double NoisyDiscount = 0.7;

    /// <summary>Up to so many candidates and a few further ones, the best first, and at least one.</summary>
    /// <exception cref="ArgumentException">No code has the rate, the latency and the given choices.</exception>
    public Candidate[] Run(int count, Action<double> report)
    {
        FamilyOptimizer[] optimizers =
            [.. DesignSpace.Families(request).Select(each => new FamilyOptimizer(each, request, sizer, costModel))];
        ForEach(optimizers, optimizer => optimizer.Start(clock.Cancellation), null, clock.Cancellation);
        clock.Choose(limit =>
        {
            optimizers = VaryCodes(optimizers, share => report(share / 2), limit);
            ForEach(optimizers, optimizer => optimizer.ImproveMask(limit), share => report((1 + share) / 2), limit);
        });

        Candidate[] ranked =
        [
            .. optimizers.Select(optimizer => optimizer.Best).OfType<Candidate>().OrderBy(costModel.Cost)
                .GroupBy(candidate => candidate.Family)
                .SelectMany(family => family.Index())
                .OrderBy(entry => entry.Index >= ListedPerFamily)
                .ThenBy(entry => costModel.Cost(entry.Item))
                .Select(entry => entry.Item),
        ];
        Candidate?[] settled = AllCores.Map([.. WithLongerWindows(ranked)], sizer.Settle, null, clock.Cancellation);
        Candidate[] listed = Leading(settled.OfType<Candidate>().Distinct(), candidate => candidate, count);
        return listed.Length > 0 ? listed : throw Impossible();
    }

    /// <summary>
    /// The paper's design with the best threshold, in the window that suits it; null if there is none.
    /// </summary>
    public Candidate? Paper()
    {
        Candidate? Of(Ensemble scheme)
        {
            // Of the request, only what makes the comparison fair is kept.
            var same = new DesignRequest(request.Rate, request.Latency)
            {
                Lambda = DesignSearch.Optimize(scheme, request.Rate, null, clock.Cancellation).Ensemble.Lambda,
                ChainLength = sizer.ChainLength,
                HasTails = request.HasTails,
            };
            var fitter = new BlockSizer(same);
            var optimizer = new FamilyOptimizer(scheme.WithLambda(same.Lambda.Value), same, fitter, costModel);
            optimizer.ImproveWindow(clock.Cancellation);
            return optimizer.Best is { } best ? fitter.SettlePlain(best) : null;
        }

        Ensemble[] schemes = [Ensemble.Pic(0), Ensemble.Ppc(0).WithTermination(Termination.Strong)];
        return sizer.ChainLength < 2
            ? null
            : AllCores.Map(schemes, Of, null, clock.Cancellation).MaxBy(candidate => candidate?.Threshold ?? 0);
    }

    // Density evolution lets a window run for ever. A soft decoder that has to decide when a block is finished often
    // does better with one more block, and only a simulation can tell.
    private IEnumerable<Candidate> WithLongerWindows(Candidate[] ranked) => ranked.SelectMany(candidate =>
    {
        bool isOpen = costModel.IsNoisy && request.Window is null && candidate.Window == candidate.Ensemble.Memory + 2;
        Ensemble template = candidate.Ensemble.WithShortening(0);
        return isOpen && sizer.Fit(template, template.Puncturing, candidate.Window + 1) is { } longer
            ? [longer with { Threshold = candidate.Threshold, Discount = candidate.Discount }, candidate]
            : (Candidate[])[candidate];
    }).Distinct();

    private static void ForEach(
        FamilyOptimizer[] optimizers, Action<FamilyOptimizer> step, Action<double>? report, CancellationToken limit) =>
        AllCores.Map(
            optimizers,
            optimizer =>
            {
                step(optimizer);
                return optimizer;
            },
            report,
            limit);

    /// <summary>The best families, each with its best codes and with those that it came with.</summary>
    private FamilyOptimizer[] VaryCodes(FamilyOptimizer[] families, Action<double> report, CancellationToken limit)
    {
        FamilyOptimizer[] best = Leading(families.OrderBy(each => each.Cost), each => each.Best, Scaled(Families));
        var others = DesignSpace.Codes(request)[1..];
        FamilyOptimizer[] plain = Array.FindAll(best, family => !family.HasOwnCode);
        (FamilyOptimizer Family, RscCode Upper, RscCode Lower)[] jobs =
            [.. from family in plain from pair in others select (family, pair.Upper, pair.Lower)];
        FamilyOptimizer[] all =
            AllCores.Map(jobs, job => job.Family.Vary(job.Upper, job.Lower, limit), report, limit);
        FamilyOptimizer[] Varied(FamilyOptimizer family) => family.HasOwnCode
            ? family.VaryMasks(MasksForOwnCode, limit)
            : all[(Array.IndexOf(plain, family) * others.Length)..][..others.Length];
        FamilyOptimizer[][] variants = AllCores.Map(best, Varied, null, limit);
        foreach ((FamilyOptimizer family, FamilyOptimizer[] varied) in best.Zip(variants))
        {
            if (costModel.IsNoisy && !family.HasOwnCode)
            {
                DiscountGains(family, varied);
            }
        }

        int kept = Math.Max(CodesPerFamily, Families / best.Length);
        IEnumerable<FamilyOptimizer> ranked = best
            .Zip(variants, (family, varied) => varied.OrderBy(each => each.Cost).Take(kept).Prepend(family))
            .SelectMany(each => each)
            .Where(optimizer => optimizer.Best is not null)
            .OrderBy(optimizer => optimizer.Cost);
        return Leading(ranked, optimizer => optimizer.Best, Scaled(Masked));
    }

    private static void DiscountGains(FamilyOptimizer family, FamilyOptimizer[] withOtherCodes)
    {
        double usual = family.Best?.Threshold ?? 1;
        foreach (FamilyOptimizer other in withOtherCodes)
        {
            other.Discount(NoisyDiscount * Math.Max(0, (other.Best?.Threshold ?? 0) - usual));
        }
    }

    /// <summary>
    /// The first so many turbo codes of a ranking, and some of the others, in their order. The scaling law ranks the
    /// two kinds against each other only roughly, so neither may take the other's places.
    /// </summary>
    public static T[] Leading<T>(IEnumerable<T> ranking, Func<T, Candidate?> candidate, int count)
    {
        var byKind = ranking.Index().ToLookup(each => candidate(each.Item)?.Ensemble.Construction.IsParallel != false);
        bool hasTurboCodes = byKind[true].Any(each => candidate(each.Item) is not null);
        int further = hasTurboCodes ? (int)Math.Ceiling(FurtherPlaces * count) : count;
        var chosen = byKind[true].Take(count).Concat(byKind[false].Take(further));
        return [.. chosen.OrderBy(each => each.Index).Select(each => each.Item)];
    }

    private int Scaled(int count) => (int)Math.Ceiling(count * Math.Min(1, Math.Sqrt(request.Effort)));

    private ArgumentException Impossible() => new(
        Invariant($"No code with the given choices reaches 99% of the rate {request.Rate:G6}, fits a latency of ")
            + Invariant($"{request.Latency} code bits and decodes. Leave more of them to the search."));
}
