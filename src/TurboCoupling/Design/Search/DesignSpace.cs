namespace TurboCoupling;

/// <summary>The families and component codes that a request leaves open.</summary>
internal static class DesignSpace
{
    /// <summary>The largest q that is searched. Beyond it, repeating every bit costs too much threshold.</summary>
    public const int MostRepetition = 3;

    private static readonly int[] Memories = [1, 2, 3, 4, 6], Repetitions = [2, MostRepetition], Delays = [2, 3, 4];

    // Of two candidates with equal cost, the one whose scheme comes first here is preferred.
    private static readonly Scheme[] AllSchemes =
        [Scheme.Pic, Scheme.GscPcc, Scheme.Ppc, Scheme.ScPcc, Scheme.Turbo, Scheme.HscBcc, Scheme.ScBcc, Scheme.ScScc];

    // PPC has no information left at λ = 1, and its best λ is well below.
    private const double MostParityCoupling = 0.7;

    /// <summary>An ensemble for each scheme, m, q and δ, with the largest λ worth trying.</summary>
    /// <exception cref="ArgumentException">No scheme takes the given choices.</exception>
    public static Ensemble[] Families(DesignRequest request)
    {
        var families = new List<Ensemble>();
        ArgumentException? refusal = null;
        foreach (Func<Ensemble> choice in Choices(request))
        {
            try
            {
                families.Add(Family(request, choice()));
            }
            catch (ArgumentException error)
            {
                refusal ??= error;
            }
        }

        return families.Count > 0 ? [.. families] : throw refusal!;
    }

    /// <summary>
    /// All pairs of up to 4 states, and two alike of 8. The paper's code comes first, as it is the safest.
    /// </summary>
    public static (RscCode Upper, RscCode Lower)[] Codes(DesignRequest request)
    {
        RscCode[] codes = [.. CodeSearch.DistinctCodes().Prepend(RscCode.Paper).Distinct()];
        return request.UpperCode is { } given ? [(given, request.LowerCode ?? given)]
            : request.LowerCode is { } lower ? [.. codes.Select(upper => (upper, lower))]
            : [.. from i in Enumerable.Range(0, codes.Length)
                  from other in codes[..(i + 1)]
                  where other == codes[i] || codes[i].StateCount <= 4
                  select (other, codes[i])];
    }

    /// <summary>Each makes an ensemble, or throws if its scheme does not take the given choices.</summary>
    private static IEnumerable<Func<Ensemble>> Choices(DesignRequest request)
    {
        static int?[] Each(int? given, bool applies, int[] open) =>
            given is not null || !applies ? [given] : [.. open.Cast<int?>()];
        Ensemble Make(Scheme scheme, int? memory, int? repetition, int? delay)
        {
            Ensemble made = Ensemble.Create(scheme, request.Lambda ?? 0, memory, repetition);
            return delay is null ? made
                : scheme == Scheme.HscBcc && memory is null ? Ensemble.HscBcc(delay.Value)
                : throw Require.Invalid(nameof(delay), $"A delay is for HSC-BCC, in place of the memory.");
        }

        Scheme[] schemes = request.Scheme is { } given ? [given]
            : request.Repetition is not null ? [Scheme.GscPcc]
            : request.Delay is not null ? [Scheme.HscBcc]
            : request is not { Split: null, Termination: null } ? [Scheme.Ppc]
            : AllSchemes;
        return
            from scheme in schemes
            let hasMemory = scheme is not (Scheme.Turbo or Scheme.HscBcc)
            from memory in Each(request.Memory, hasMemory, MemoriesOf(scheme))
            from repetition in Each(request.Repetition, scheme == Scheme.GscPcc, Repetitions)
            from delay in Each(request.Delay, scheme == Scheme.HscBcc && memory is null, Delays)
            select new Func<Ensemble>(() => Make(scheme, memory, repetition, delay));
    }

    // Density evolution of the braided code is slow, and with a longer memory neither has come near the best.
    private static int[] MemoriesOf(Scheme scheme) => scheme switch
    {
        Scheme.ScBcc => Memories[..1],
        Scheme.ScScc => Memories[..3],
        _ => Memories,
    };

    private static Ensemble Family(DesignRequest request, Ensemble plain)
    {
        (RscCode upper, RscCode lower) = Codes(request)[0];
        bool couplesParity = plain.Scheme == Scheme.Ppc;
        Ensemble family = plain
            .WithCode(upper, lower)
            .WithSplit(request.Split ?? 0.5)
            .WithTermination(request.Termination ?? (couplesParity ? Termination.Strong : Termination.Paper));
        family.RequireTakes(request.Puncturing);
        family.RequireChainLength(request.ChainLengthOrDefault, CoupledCode.MaxChainLength);
        Require.InRange(family.Repetition, 1, GraphRules.MaxPositions / 2, "q of a real code", "repetition");
        if (request.Window is int window)
        {
            family.RequireWindow(
                family.Memory > 0 ? window : throw Require.Invalid("window", $"An uncoupled code has no window."));
        }

        return family.WithLambda(
            request.Lambda ?? (couplesParity ? MostParityCoupling : LambdaGrid.MostLambda(family)));
    }
}
