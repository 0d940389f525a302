namespace TurboCoupling;

/// <summary>Sets the coupled schemes side by side at one rate. Thread-safe.</summary>
/// <example><code>SchemeComparison.At(Ensemble.Pic(lambda: 0, memory: 1), rate: 0.5)</code></example>
public static class SchemeComparison
{
    /// <summary>
    /// Finds the best PIC and PPC designs, the thresholds of SC-PCC, SC-SCC and SC-BCC, the best GSC-PCC design and
    /// the threshold of HSC-BCC at δ = 2m, in that order, as far as each reaches the rate. Runs on all cores.
    /// </summary>
    /// <param name="template">
    /// A coupled ensemble. It gives the memory and the codes, and the shortening of the designs. Its own scheme also
    /// takes its split, termination or q from it; otherwise q is 2.
    /// </param>
    /// <param name="rate">The design rate: at least 1e-4, and below 1.</param>
    /// <param name="scope">What is searched for the three designs. The others are punctured at random.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>A row for each scheme.</returns>
    /// <exception cref="ArgumentException">The template is uncoupled, or no scheme reaches the rate.</exception>
    public static IReadOnlyList<SchemeThreshold> At(
        Ensemble template,
        double rate,
        SearchScope scope = SearchScope.None,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(template);
        if (template.Memory == 0)
        {
            throw Require.Invalid(nameof(template), $"A comparison needs a coupling memory; {template} has none.");
        }

        // PPC reaches the lowest rates, so what it refuses all do.
        LambdaGrid.RequireRate(As(Scheme.Ppc, template), rate);
        IEnumerable<Func<SchemeThreshold>> Designs(params Scheme[] schemes) =>
            from scheme in schemes
            let start = As(scheme, template)
            where LambdaGrid.Reaches(start, rate)
            select new Func<SchemeThreshold>(
                () => SchemeThreshold.Of(DesignSearch.Run(start, rate, scope, null, cancellationToken)));
        var rivals =
            from scheme in Enum.GetValues<ComparisonScheme>()
            where rate >= ComparisonEnsemble.LowestRate
            let code = scheme == ComparisonScheme.ScBcc ? null : template.UpperCode
            let rival = new ComparisonEnsemble(scheme, rate, template.Memory, code)
            select new Func<SchemeThreshold>(() =>
                SchemeThreshold.Of(rival, DensityEvolution.Threshold(rival, cancellationToken: cancellationToken)));

        SchemeThreshold HalfCoupled()
        {
            Ensemble ensemble = Ensemble.Create(Scheme.HscBcc, memory: template.Memory).WithRate(rate);
            return SchemeThreshold.Of(ensemble, DensityEvolution.Threshold(ensemble, null, null, cancellationToken));
        }

        Func<SchemeThreshold>[] rows = [.. Designs(Scheme.Pic, Scheme.Ppc), .. rivals, .. Designs(Scheme.GscPcc)];
        rows = rate >= ComparisonEnsemble.LowestRate ? [.. rows, HalfCoupled] : rows;
        return AllCores.Map(rows, row => row(), share => progress?.Report(share), cancellationToken);
    }

    private static Ensemble As(Scheme scheme, Ensemble template) => scheme == template.Scheme
        ? template
        : Ensemble.Create(scheme, memory: template.Memory)
            .WithShortening(template.Shortening)
            .WithCode(template.UpperCode, template.LowerCode);
}
