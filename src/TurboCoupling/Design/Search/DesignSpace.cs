namespace TurboCoupling;

/// <summary>The families and component codes that a request leaves open.</summary>
internal static class DesignSpace
{
    /// <summary>The largest q that is searched. Beyond it, repeating every bit costs too much threshold.</summary>
    public const int MostRepetition = 3;

    private static readonly int[] Memories = [1, 2, 3, 4, 6], Repetitions = [2, MostRepetition];

    // PPC has no information left at λ = 1, and its best λ is well below.
    private const double MostParityCoupling = 0.7;

    /// <summary>An ensemble for each scheme, m and q, with the largest λ worth trying.</summary>
    /// <exception cref="ArgumentException">No scheme takes the given choices.</exception>
    public static Ensemble[] Families(DesignRequest request)
    {
        var families = new List<Ensemble>();
        ArgumentException? refusal = null;
        foreach ((Scheme scheme, int? memory, int? repetition) in Choices(request))
        {
            try
            {
                families.Add(Family(request, scheme, memory, repetition));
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

    private static IEnumerable<(Scheme Scheme, int? Memory, int? Repetition)> Choices(DesignRequest request)
    {
        static int?[] Each(int? given, bool applies, int[] open) =>
            given is not null || !applies ? [given] : [.. open.Cast<int?>()];

        Scheme[] schemes = request.Scheme is { } given ? [given]
            : request.Repetition is not null ? [Scheme.GscPcc]
            : request is not { Split: null, Termination: null } ? [Scheme.Ppc]
            : [Scheme.Pic, Scheme.GscPcc, Scheme.Ppc, Scheme.ScPcc, Scheme.Turbo];
        return
            from scheme in schemes
            from memory in Each(request.Memory, scheme != Scheme.Turbo, Memories)
            from repetition in Each(request.Repetition, scheme == Scheme.GscPcc, Repetitions)
            select (scheme, memory, repetition);
    }

    private static Ensemble Family(DesignRequest request, Scheme scheme, int? memory, int? repetition)
    {
        (RscCode upper, RscCode lower) = Codes(request)[0];
        bool couplesParity = scheme == Scheme.Ppc;
        Ensemble family = Ensemble.Create(scheme, request.Lambda ?? 0, memory, repetition)
            .WithCode(upper, lower)
            .WithSplit(request.Split ?? 0.5)
            .WithTermination(request.Termination ?? (couplesParity ? Termination.Strong : Termination.Paper));
        family.RequireChainLength(request.ChainLengthOrDefault, CoupledCode.MaxChainLength);
        Require.InRange(family.Repetition, 1, GraphRules.MaxPositions / 2, "q of a real code", nameof(repetition));
        if (request.Window is int window)
        {
            family.RequireWindow(
                family.Memory > 0 ? window : throw Require.Invalid("window", $"An uncoupled code has no window."));
        }

        return family.WithLambda(
            request.Lambda ?? (couplesParity ? MostParityCoupling : LambdaGrid.MostLambda(family)));
    }
}
