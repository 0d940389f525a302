namespace TurboCoupling;

/// <summary>
/// Finds the ensemble with the best erasure threshold at a rate. Thread-safe; the same arguments give the same design
/// on every platform.
/// </summary>
/// <example><code>DesignSearch.Optimize(Ensemble.Ppc(lambda: 0, memory: 1), rate: 2.0 / 3)</code></example>
public static class DesignSearch
{
    // The work of a mask search, roughly in seconds on one core, and the masks that it keeps and varies. Both are
    // choices: more of either finds a slightly better mask now and then, and takes longer.
    private const double MaskBudget = 5;
    private const int MaskLeaders = 6;

    /// <summary>
    /// The lowest rate that a search takes. Unshortened it is 1/3 uncoupled and for SC-PCC, 1/5 for PIC, 1/(2q + 1) for
    /// GSC-PCC and 1e-4 for PPC.
    /// </summary>
    /// <param name="template">Gives the scheme, q and the shortening.</param>
    /// <returns>The rate.</returns>
    public static double LowestRate(Ensemble template)
    {
        ArgumentNullException.ThrowIfNull(template);
        return LambdaGrid.LowestRate(template);
    }

    /// <summary>Finds the best coupling ratio λ, a multiple of 0.001 as a rule, and the ρ that goes with it.</summary>
    /// <param name="template">Gives everything but λ and the puncturing, which is random.</param>
    /// <param name="rate">The design rate: at least <see cref="LowestRate"/>, and below 1.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The design with the best endless chain. A scheme without λ is just punctured.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The scheme cannot reach the rate.</exception>
    public static Design Optimize(
        Ensemble template,
        double rate,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(template);
        var grid = new LambdaGrid(template, rate);
        var search = new LambdaSearch(template, grid, TrialSettings.Default(cancellationToken));
        Design design = search.Run(progress: progress).Describe();
        progress?.Report(1);
        return design;
    }

    /// <summary>
    /// Searches both component codes, of up to 8 states, as well as λ, ρ and the split of PPC. Runs on all cores.
    /// </summary>
    /// <remarks>
    /// Only the threshold counts. The winners tend to need long blocks and to have a high floor. A braided scheme
    /// keeps its own code.
    /// </remarks>
    /// <param name="template">Gives the scheme, memory, q, shortening and termination, and the codes to beat.</param>
    /// <param name="rate">The design rate, as for <see cref="Optimize"/>.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The best design found.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The scheme cannot reach the rate.</exception>
    public static Design OptimizeCodes(
        Ensemble template,
        double rate,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(template);
        return template.Construction.OwnCode is null
            ? new CodeSearch(template, rate, progress, cancellationToken).Run()
            : Optimize(template, rate, progress, cancellationToken);
    }

    /// <summary>
    /// Searches periodic puncturing masks, alike or different for the two parities. A mask fixes ρ, and λ follows from
    /// the rate, which is met exactly. Runs on all cores.
    /// </summary>
    /// <remarks>Regular masks are tried and the best are varied, so a slightly better one can be missed.</remarks>
    /// <param name="template">Gives everything but λ and the puncturing.</param>
    /// <param name="rate">The design rate, as for <see cref="Optimize"/>.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The best design found. Its range of λ is the one value that fits its masks.</returns>
    /// <exception cref="ArgumentOutOfRangeException">No mask gives the rate, or none that does decodes.</exception>
    public static Design OptimizeMasks(
        Ensemble template,
        double rate,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(template);
        LambdaGrid.RequireRate(template, rate);

        // The search ranks masks to a ten-thousandth of the most that a threshold can be. Its leaders are then computed
        // again at the default tolerance.
        double tolerance = Math.Max(ThresholdOptions.MinTolerance, (1 - rate) * 1e-4);
        var search = new MaskThresholds(template, rate, new TrialSettings(tolerance, cancellationToken));
        Design[] leaders = search.Best(MaskLeaders, MaskBudget, share => progress?.Report(0.95 * share));
        if (leaders.Length == 0)
        {
            string masks = $"of a period up to {PuncturingMask.MaxPeriod}", name = template.Construction.Name;
            string cause = search.MetRate
                ? $"No mask {masks} was found that decodes {name} at"
                : $"No mask {masks} gives {name}";
            throw Require.OutOfRange(
                nameof(rate), $"{cause} the rate {rate:G9}. Puncture at random, or choose a simpler fraction.");
        }

        Design[] finalists = AllCores.Map(
            leaders,
            leader => new Design(
                leader.Ensemble, DensityEvolution.Threshold(leader.Ensemble, cancellationToken: cancellationToken)),
            null,
            cancellationToken);
        progress?.Report(1);

        // Of masks that the tolerance cannot tell apart, the shortest wins.
        double good = finalists.Max(design => design.Threshold) - ThresholdOptions.DefaultTolerance;
        return finalists.Where(design => design.Threshold >= good)
            .MinBy(design => design.Ensemble.Puncturing!.ToString().Length)!;
    }

    /// <summary>Runs the search that a scope names, for callers who choose it at run time.</summary>
    /// <param name="template">Gives all that is not searched for.</param>
    /// <param name="rate">The design rate, as for <see cref="Optimize"/>.</param>
    /// <param name="scope">What is searched besides λ and ρ.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The best design found.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The rate is out of reach, or the scope unknown.</exception>
    public static Design Run(
        Ensemble template,
        double rate,
        SearchScope scope,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default) => scope switch
        {
            SearchScope.None => Optimize(template, rate, progress, cancellationToken),
            SearchScope.Codes => OptimizeCodes(template, rate, progress, cancellationToken),
            SearchScope.Masks => OptimizeMasks(template, rate, progress, cancellationToken),
            SearchScope.Codes | SearchScope.Masks => OptimizeCodesAndMasks(template, rate, progress, cancellationToken),
            _ => throw Require.OutOfRange(nameof(scope), $"There is no search scope {scope}."),
        };

    // The codes that win under random puncturing have feedback of a short period, to which many masks are blind. So
    // masks are searched for the template's codes as well, and the better result is taken.
    private static Design OptimizeCodesAndMasks(
        Ensemble template, double rate, IProgress<double>? progress, CancellationToken cancellationToken)
    {
        Design given = OptimizeMasks(template, rate, null, cancellationToken);
        progress?.Report(1.0 / 3);
        Ensemble codes = OptimizeCodes(template, rate, null, cancellationToken).Ensemble;
        progress?.Report(2.0 / 3);
        Design? found = new MaskThresholds(codes, rate, TrialSettings.Default(cancellationToken))
            .Best(MaskLeaders, MaskBudget, report: null).FirstOrDefault();
        progress?.Report(1);
        return found?.Threshold > given.Threshold
            ? new Design(found.Ensemble, DensityEvolution.Threshold(found.Ensemble, null, null, cancellationToken))
            : given;
    }
}
