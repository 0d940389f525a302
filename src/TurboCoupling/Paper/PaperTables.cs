using System.Collections.Concurrent;
using static TurboCoupling.PrintedTables;

namespace TurboCoupling;

/// <summary>Recomputes Tables I to IV. Tables II and III share the designs that they search for.</summary>
internal sealed class PaperTables(
    ConcurrentDictionary<(Scheme, string, int), Design> designs,
    Action<double> report,
    CancellationToken cancellationToken)
{
    // λ is printed to two decimals, and may be off by half a unit of the last. ρ and the gaps are printed to four. ρ
    // may be off by one unit, and a gap by one and a half: one from the threshold that is cut off, and half from
    // rounding.
    private const double LambdaSlack = 0.005, RhoSlack = 0.0001, GapSlack = 0.00015;

    // The paper quotes the comparison ensembles from elsewhere, rounded either way.
    private const double ComparisonSlack = 0.0002;

    public IEnumerable<PaperFinding> Unpunctured(UnpuncturedRow[] table) => Compute(table, columns: 2, Unpunctured);

    public IEnumerable<PaperFinding> Designs() => Compute(TableII, columns: 4, Designs);

    public IEnumerable<PaperFinding> ByRate() => Compute(TableIII, columns: 5, (row, column) =>
        row.Ensemble is "pic" or "ppc" ? PartiallyCoupled(row, column) : [Comparison(row, column)]);

    private static string Subject(string ensemble, string ratio, int memory) =>
        $"{ensemble.ToUpperInvariant()} {ratio} m={memory}";

    private static PaperFinding[] About(Ensemble ensemble, params PaperFinding[] findings) =>
        Array.ConvertAll(findings, finding => finding with
        {
            Ensemble = EnumName.Of(ensemble.Scheme),
            Rate = ensemble.Rate,
            Memory = ensemble.Memory,
            Lambda = ensemble.Lambda,
        });

    private PaperFinding[] Unpunctured(UnpuncturedRow row, int column)
    {
        Ensemble ensemble = Ensemble.Create(row.Scheme, Ratio(row.Lambda), Memories[column]);
        string subject = Subject(EnumName.Of(row.Scheme), $"λ={row.Lambda}", ensemble.Memory);
        double printed = row.Thresholds[column], threshold = Threshold(ensemble), capacity = 1 - ensemble.Rate;
        var cell = PaperFinding.OfThreshold(subject, printed, threshold);
        return About(
            ensemble,
            (row.Lambda, ensemble.Memory) == ("17/19", 1)
                ? cell.OrMisprint(0.9410, 0.0001, "An independent computation gives 0.94102.")
                : cell,
            PaperFinding.Within(subject, "gap", row.Gaps[column], capacity - threshold, GapSlack)
                .OrMisprint(capacity - printed, GapSlack, "The printed gap is not 1 − R less the printed threshold."));
    }

    private PaperFinding[] Designs(DesignRow row, int column)
    {
        DesignRange printed = row.Designs[column];
        Ensemble best = Best(row.Scheme, row.Rate, Memories[column]).Ensemble;
        string subject = Subject(EnumName.Of(row.Scheme), $"R={row.Rate}", best.Memory);
        PaperFinding InRange(string quantity, double computed, double min, double max, double slack) =>
            PaperFinding.Within(
                subject, quantity, Math.Round((min + max) / 2, 6), computed, ((max - min) / 2) + slack) with
            {
                PaperText = min == max ? null : Invariant($"{min}–{max}"),
            };

        double RhoAt(double lambda) => Ensemble.Create(row.Scheme, lambda, 1).WithRate(best.Rate).Rho;
        double least = RhoAt(printed.LambdaMax), most = RhoAt(printed.LambdaMin);

        // ρ follows from λ, so it also inherits the slack of λ.
        double rhoSlack = RhoSlack + RhoAt(best.Lambda - LambdaSlack) - best.Rho;
        return About(
            best,
            InRange("λ", best.Lambda, printed.LambdaMin, printed.LambdaMax, LambdaSlack),
            InRange("ρ", best.Rho, printed.RhoMin, printed.RhoMax, rhoSlack)
                .OrMisprint((least + most) / 2, (most - least) / 2, "The printed ρ does not follow from R and λ."));
    }

    private PaperFinding[] PartiallyCoupled(RateRow row, int column)
    {
        int memory = Memories[column];
        double printed = row.Thresholds[column];
        var (ensemble, threshold) = BestAsInPaper(EnumName.Parse<Scheme>(row.Ensemble), row.Rate, memory);
        var cell = PaperFinding.OfThreshold(Subject(row.Ensemble, $"R={row.Rate}", memory), printed, threshold);
        return About(ensemble, (row.Ensemble, row.Rate, memory) == ("ppc", "1/3", 200)
            ? cell.OrMisprint(printed, 0.00005, "Rounded up, where the other cells are cut off.")
            : cell);
    }

    private PaperFinding Comparison(RateRow row, int column)
    {
        int memory = Memories[column];
        double rate = Ratio(row.Rate), printed = row.Thresholds[column];
        double ThresholdAt(double exactRate) => DensityEvolution.Threshold(
            new ComparisonEnsemble(EnumName.Parse<ComparisonScheme>(row.Ensemble), exactRate, memory),
            cancellationToken: cancellationToken);

        string subject = Subject(row.Ensemble, $"R={row.Rate}", memory);
        PaperFinding cell = PaperFinding.Within(subject, "threshold", printed, ThresholdAt(rate), ComparisonSlack) with
        {
            Ensemble = row.Ensemble,
            Rate = rate,
            Memory = memory,
        };
        if (cell is { Ensemble: "sc-bcc", Verdict: PaperVerdict.Differs })
        {
            // The difference is explained if the threshold at a ρ of three decimals is the printed one. The value that
            // was meant is then the printed one, moved by what cutting ρ off changes.
            double cutRho = Math.Floor(1000 * (1 - rate) / (2 * rate)) / 1000;
            double meant = printed + cell.Computed - ThresholdAt(1 / (1 + (2 * cutRho)));
            return cell.OrMisprint(
                meant, ComparisonSlack, "The printed value is that of ρ cut off after three digits.");
        }

        return (row.Ensemble, row.Rate, memory) == ("sc-scc", "2/3", 1)
            ? cell.OrMisprint(0.3003, ComparisonSlack, "0.3303 is very probably 0.3003.")
            : cell;
    }

    // The last column is not searched: the paper takes its largest λ of the column before.
    private (Ensemble Ensemble, double Threshold) BestAsInPaper(Scheme scheme, string rate, int memory)
    {
        if (memory != Memories[^1])
        {
            Design best = Best(scheme, rate, memory);
            return (best.Ensemble, best.Threshold);
        }

        double lambda = TableII.Single(row => (row.Scheme, row.Rate) == (scheme, rate)).Designs[^1].LambdaMax;
        Ensemble ensemble = Ensemble.Create(scheme, lambda, memory).WithRate(Ratio(rate));
        return (ensemble, Threshold(ensemble));
    }

    private Design Best(Scheme scheme, string rate, int memory) => designs.GetOrAdd((scheme, rate, memory), _ =>
        DesignSearch.Optimize(
            Ensemble.Create(scheme, 0, memory), Ratio(rate), cancellationToken: cancellationToken));

    private double Threshold(Ensemble ensemble) =>
        DensityEvolution.Threshold(ensemble, cancellationToken: cancellationToken);

    private IEnumerable<PaperFinding> Compute<TRow>(TRow[] rows, int columns, Func<TRow, int, PaperFinding[]> cell)
    {
        var jobs =
            from row in rows
            from column in Enumerable.Range(0, columns)
            select (row, column);
        return AllCores.Map(jobs.ToArray(), job => cell(job.row, job.column), report, cancellationToken)
            .SelectMany(findings => findings);
    }
}
