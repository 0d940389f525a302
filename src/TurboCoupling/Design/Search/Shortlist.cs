namespace TurboCoupling;

/// <summary>
/// Picks the candidates that are worth simulating, by density evolution: first the families, then their component
/// codes, then masks for the best of those. The climbs do not see each other, so the threads do not matter.
/// </summary>
internal sealed class Shortlist(DesignRequest request, Sizer sizer, Appraiser appraiser, SearchClock clock)
{
    private const int Families = 5, CodesPerFamily = 3, Masked = 16, MasksForOwnCode = 8;

    // Serial and braided codes get so many places for each one of the turbo codes.
    private const double FurtherPlaces = 0.2;

    // So many of one family at most, unless there are too few others.
    private const int ListedPerFamily = 4;

    // Codes with a better erasure threshold than the paper's were measured to keep little of that gain on AWGN.
    private const double NoisyDiscount = 0.7;

    /// <summary>Up to so many candidates and a few further ones, the best first, and at least one.</summary>
    /// <exception cref="ArgumentException">No code has the rate, the latency and the given choices.</exception>
    public Candidate[] Run(int count, Action<double> report)
    {
        Climb[] climbs = [.. DesignSpace.Families(request).Select(each => new Climb(each, request, sizer, appraiser))];
        ForEach(climbs, climb => climb.Start(clock.Cancellation), null, clock.Cancellation);
        clock.Choose(limit =>
        {
            climbs = VaryCodes(climbs, share => report(share / 2), limit);
            ForEach(climbs, climb => climb.ClimbMasks(limit), share => report((1 + share) / 2), limit);
        });

        Candidate[] ranked =
        [
            .. climbs.Select(climb => climb.Best).OfType<Candidate>().OrderBy(appraiser.Cost)
                .GroupBy(candidate => candidate.Family)
                .SelectMany(family => family.Index())
                .OrderBy(entry => entry.Index >= ListedPerFamily)
                .ThenBy(entry => appraiser.Cost(entry.Item))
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
            var fitter = new Sizer(same);
            var climb = new Climb(scheme.WithLambda(same.Lambda.Value), same, fitter, appraiser);
            climb.ClimbWindows(clock.Cancellation);
            return climb.Best is { } best ? fitter.SettlePlain(best) : null;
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
        bool isOpen = appraiser.IsNoisy && request.Window is null && candidate.Window == candidate.Ensemble.Memory + 2;
        Ensemble template = candidate.Ensemble.WithShortening(0);
        return isOpen && sizer.Fit(template, template.Puncturing, candidate.Window + 1) is { } longer
            ? [longer with { Threshold = candidate.Threshold, Discount = candidate.Discount }, candidate]
            : (Candidate[])[candidate];
    }).Distinct();

    private static void ForEach(Climb[] climbs, Action<Climb> step, Action<double>? report, CancellationToken limit) =>
        AllCores.Map(
            climbs,
            climb =>
            {
                step(climb);
                return climb;
            },
            report,
            limit);

    /// <summary>The best families, each with its best codes and with those that it came with.</summary>
    private Climb[] VaryCodes(Climb[] families, Action<double> report, CancellationToken limit)
    {
        Climb[] best = Leading(families.OrderBy(family => family.Cost), climb => climb.Best, Scaled(Families));
        var others = DesignSpace.Codes(request)[1..];
        Climb[] plain = Array.FindAll(best, family => !family.HasOwnCode);
        (Climb Family, RscCode Upper, RscCode Lower)[] jobs =
            [.. from family in plain from pair in others select (family, pair.Upper, pair.Lower)];
        Climb[] all = AllCores.Map(jobs, job => job.Family.Vary(job.Upper, job.Lower, limit), report, limit);
        Climb[] Varied(Climb family) => family.HasOwnCode
            ? family.VaryMasks(MasksForOwnCode, limit)
            : all[(Array.IndexOf(plain, family) * others.Length)..][..others.Length];
        Climb[][] rivals = AllCores.Map(best, Varied, null, limit);
        foreach ((Climb family, Climb[] varied) in best.Zip(rivals).Where(_ => appraiser.IsNoisy))
        {
            double usual = family.Best?.Threshold ?? 1;
            Array.ForEach(family.HasOwnCode ? [] : varied, climb => climb.Discount(
                NoisyDiscount * Math.Max(0, (climb.Best?.Threshold ?? 0) - usual)));
        }

        int kept = Math.Max(CodesPerFamily, Families / best.Length);
        IEnumerable<Climb> ranked = best
            .Zip(rivals, (family, varied) => varied.OrderBy(climb => climb.Cost).Take(kept).Prepend(family))
            .SelectMany(each => each)
            .Where(climb => climb.Best is not null)
            .OrderBy(climb => climb.Cost);
        return Leading(ranked, climb => climb.Best, Scaled(Masked));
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
