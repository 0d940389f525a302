namespace TurboCoupling;

/// <summary>
/// Finds the ensemble with the best erasure threshold at a rate. Thread-safe; the same arguments give the same design
/// on every platform.
/// </summary>
/// <example><code>DesignSearch.Optimize(Ensemble.Ppc(lambda: 0, memory: 1), rate: 2.0 / 3)</code></example>
public static class DesignSearch
{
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
    /// <remarks>Only the threshold counts. The winners tend to need long blocks and to have a high floor.</remarks>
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
        return new CodeSearch(template, rate, progress, cancellationToken).Run();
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
            _ => throw Require.OutOfRange(nameof(scope), $"There is no search scope {scope}."),
        };
}
