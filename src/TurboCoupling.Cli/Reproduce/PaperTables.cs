using System.Collections.Concurrent;
using static TurboCoupling.Cli.PrintedTables;

namespace TurboCoupling.Cli;

/// <summary>Recomputes Tables I to IV. Tables II and III share their design searches.</summary>
internal sealed class PaperTables(Invocation run)
{
    // Half a unit of the last printed digit of λ, and the paper's own accuracy in ρ and in a gap.
    private const double LambdaSlack = 0.005, RhoSlack = 0.0001, GapSlack = 0.00015;

    // The paper quotes the comparison ensembles from elsewhere, rounded either way.
    private const double ComparisonSlack = 0.0002;

    private readonly ConcurrentDictionary<(Scheme, string, int), Design> _designs = new();

    public IEnumerable<Finding> Unpunctured(string title, UnpuncturedRow[] table) =>
        Compute(title, table, columns: 2, (row, column) =>
        {
            int memory = Memories[column];
            Ensemble ensemble = EnsembleOptions.Create(row.Scheme, Numbers.Parse(row.Lambda), memory);
            string subject = $"{Name(row.Scheme)} λ={row.Lambda} m={memory}";
            double threshold = Threshold(ensemble), gap = row.Gaps[column], capacity = 1 - ensemble.Rate;
            Finding cell = Finding.OfThreshold(subject, row.Thresholds[column], threshold);
            return About(
                ensemble,
                (row.Lambda, memory) == ("17/19", 1) ? cell.Unless(0.9410, 0.0001, "An independent computation gives 0.94102.") : cell,
                Finding.Within(subject, "gap", gap, capacity - threshold, gap - GapSlack, gap + GapSlack)
                    .Unless(capacity - row.Thresholds[column], GapSlack, "The printed gap is not 1 − R less the printed threshold."));
        });

    public IEnumerable<Finding> Designs() => Compute("Table II", TableII, columns: 4, (row, column) =>
    {
        DesignRange printed = row.Designs[column];
        Ensemble best = Best(row.Scheme, row.Rate, Memories[column]).Ensemble;
        string subject = $"{Name(row.Scheme)} R={row.Rate} m={best.Memory}";
        Finding InRange(string quantity, double computed, double min, double max, double slack) =>
            Finding.Within(subject, quantity, (min + max) / 2, computed, min - slack, max + slack)
                with { PaperText = min == max ? null : $"{min}–{max}" };

        double RhoAt(double lambda) => EnsembleOptions.Create(row.Scheme, lambda, 1).WithRate(best.Rate).Rho;
        double rhoMin = RhoAt(printed.LambdaMax), rhoMax = RhoAt(printed.LambdaMin);
        return About(
            best,
            InRange("λ", best.Lambda, printed.LambdaMin, printed.LambdaMax, LambdaSlack),
            InRange("ρ", best.Rho, printed.RhoMin, printed.RhoMax, RhoSlack + RhoAt(best.Lambda - LambdaSlack) - best.Rho)
                .Unless((rhoMin + rhoMax) / 2, (rhoMax - rhoMin) / 2, "The printed ρ does not follow from R and the printed λ."));
    });

    public IEnumerable<Finding> ByRate() => Compute("Table III", TableIII, columns: 5, (row, column) =>
    {
        int memory = Memories[column];
        double rate = Numbers.Parse(row.Rate), printed = row.Thresholds[column];
        string subject = $"{row.Ensemble.ToUpperInvariant()} R={row.Rate} m={memory}";
        if (row.Ensemble is "pic" or "ppc")
        {
            var (ensemble, threshold) = BestAsInPaper(Words.Parse<Scheme>(row.Ensemble), row.Rate, memory);
            Finding found = Finding.OfThreshold(subject, printed, threshold);
            return About(ensemble, (row.Ensemble, row.Rate, memory) == ("ppc", "1/3", 200)
                ? found.Unless(printed, 0.00005, "Rounded up, where the other cells are cut off.")
                : found);
        }

        double Of(double exactRate) => DensityEvolution.Threshold(
            new ComparisonEnsemble(Words.Parse<ComparisonScheme>(row.Ensemble), exactRate, memory), cancellationToken: run.CancellationToken);
        Finding cell = Finding.Within(subject, "threshold", printed, Of(rate), printed - ComparisonSlack, printed + ComparisonSlack)
            with { Ensemble = row.Ensemble, Rate = rate, Memory = memory };
        double cutRho = Math.Floor(1000 * (1 - rate) / (2 * rate)) / 1000;
        return
        [
            (cell.Verdict, row.Ensemble, row.Rate, memory) switch
            {
                (_, "sc-scc", "2/3", 1) => cell.Unless(0.3003, ComparisonSlack, "0.3303 is very probably 0.3003."),
                (Verdict.Differs, "sc-bcc", _, _) when Math.Abs(Of(1 / (1 + (2 * cutRho))) - printed) <= ComparisonSlack =>
                    cell with { Verdict = Verdict.Misprint, Note = "The printed value is that of ρ cut off after three digits." },
                _ => cell,
            },
        ];
    });

    private static string Name(Scheme scheme) => Words.Of(scheme).ToUpperInvariant();

    private static Finding[] About(Ensemble ensemble, params Finding[] findings) => Array.ConvertAll(
        findings,
        finding => finding with { Ensemble = Words.Of(ensemble.Scheme), Rate = ensemble.Rate, Memory = ensemble.Memory, Lambda = ensemble.Lambda });

    // The last column is not searched: the paper takes its largest λ of the column before.
    private (Ensemble Ensemble, double Threshold) BestAsInPaper(Scheme scheme, string rate, int memory)
    {
        if (memory != Memories[^1])
        {
            Design best = Best(scheme, rate, memory);
            return (best.Ensemble, best.Threshold);
        }

        double lambda = TableII.Single(row => (row.Scheme, row.Rate) == (scheme, rate)).Designs[^1].LambdaMax;
        Ensemble ensemble = EnsembleOptions.Create(scheme, lambda, memory).WithRate(Numbers.Parse(rate));
        return (ensemble, Threshold(ensemble));
    }

    private Design Best(Scheme scheme, string rate, int memory) => _designs.GetOrAdd(
        (scheme, rate, memory),
        _ => DesignSearch.Optimize(EnsembleOptions.Create(scheme, 0, memory), Numbers.Parse(rate), cancellationToken: run.CancellationToken));

    private double Threshold(Ensemble ensemble) => DensityEvolution.Threshold(ensemble, cancellationToken: run.CancellationToken);

    private IEnumerable<Finding> Compute<TRow>(string title, TRow[] rows, int columns, Func<TRow, int, Finding[]> cell) =>
        LiveProgress.ShowAll(run, title, [.. from row in rows from column in Enumerable.Range(0, columns) select new Func<IProgress<double>, Finding[]>(_ => cell(row, column))])
            .SelectMany(findings => findings);
}
