namespace TurboCoupling;

/// <summary>
/// Finds the ensemble with the best erasure threshold at a rate. Thread-safe; the same arguments give the same design on
/// every platform.
/// </summary>
/// <example><code>Design best = DesignSearch.Optimize(Ensemble.Ppc(lambda: 0, memory: 1), rate: 2.0 / 3);</code></example>
public static class DesignSearch
{
    /// <summary>Finds the best coupling ratio λ, a multiple of 0.001 as a rule, and the ρ that goes with it.</summary>
    /// <param name="template">Gives the scheme, memory, codes, shortening, split and termination; not λ or ρ.</param>
    /// <param name="rate">The design rate, above 0 and below 1.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the search.</param>
    /// <returns>The design whose endless chain has the best threshold. An uncoupled template is just punctured.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The scheme cannot reach the rate.</exception>
    public static Design Optimize(
        Ensemble template, double rate, IProgress<double>? progress = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(template);
        if (template.Scheme == Scheme.Turbo)
        {
            Ensemble punctured = template.WithRate(rate);
            return new Design(punctured, DensityEvolution.Threshold(punctured, null, progress, cancellationToken), 0, 0);
        }

        Design design = new LambdaSearch(template, new LambdaGrid(template, rate), ThresholdOptions.DefaultTolerance, cancellationToken)
            .Climb(progress)
            .Describe();
        progress?.Report(1);
        return design;
    }
}
