namespace TurboCoupling.Cli;

/// <summary>The lines under the table of a search that give designs as options, to be pasted on another verb.</summary>
internal static class DesignOptionLines
{
    /// <param name="results">The rows of the table.</param>
    /// <param name="compare">Whether the table compares all schemes.</param>
    /// <param name="everyRow">Whether the rows have codes or masks, for which the table has no room.</param>
    /// <param name="rate">
    /// The rate as it was typed, if there is only one. It is printed in place of ρ, which has no short exact form.
    /// </param>
    public static IEnumerable<string> Of(SchemeThreshold[] results, bool compare, bool everyRow, string? rate)
    {
        // Designs compete with those of the same memory and rate. The rounding removes floating-point differences.
        static (int, double) MemoryAndRate(Design design) =>
            (design.Ensemble.Memory, Math.Round(design.Ensemble.Rate, 9));

        // Among all schemes, only the paper's PIC and PPC compete; another scheme's design gets a line of its own.
        bool Competes(Design design) => !compare || design.Ensemble.Scheme is Scheme.Pic or Scheme.Ppc;

        Design[] designs = [.. results.Select(result => result.Design).OfType<Design>()];
        Design[] winners =
        [
            .. designs.Where(Competes).GroupBy(MemoryAndRate).Select(group => group.MaxBy(design => design.Threshold)!),
        ];
        string Label(Design design) =>
            !Competes(design) ? $"For {SchemeOption.Of(design.Ensemble.Scheme).Name.ToUpperInvariant()}, give"
            : !winners.Contains(design) ? "Runner-up:"
            : compare ? "Best of PIC and PPC:"
            : "Best:";

        // Unless every row needs its line, lines are given only if the search was for one memory and rate.
        return
            from design in designs
            where everyRow || (winners is [var winner] && (design == winner || !Competes(design)))
            select $"{Label(design)} {OptionsOf(design.Ensemble, rate)}";
    }

    /// <summary>What to type to get this very ensemble, so nothing is rounded.</summary>
    public static string OptionsOf(Ensemble ensemble, string? rate)
    {
        var scheme = SchemeOption.Of(ensemble.Scheme);
        string?[] options =
        [
            scheme.Flag,
            scheme.HasDelay ? $"--delay {ensemble.Delay}" : scheme.IsCoupled ? $"-m {ensemble.Memory}" : null,
            scheme.DefaultRepetition is null ? null : $"-q {ensemble.Repetition}",
            scheme.DefaultLambda is null ? null : $"-l {ensemble.Lambda}",
            ensemble.Puncturing is { } mask ? $"--puncture {mask}"
                : rate is null ? $"--rho {ensemble.Rho}"
                : $"-r {rate}",
            ensemble.Shortening > 0 ? $"--shorten {ensemble.Shortening}" : null,
            scheme.OwnCode is null ? $"--code {ensemble.UpperCode}" : null,
            ensemble.LowerCode != ensemble.UpperCode ? $"--lower-code {ensemble.LowerCode}" : null,
            ensemble.Split != 0.5 ? $"--split {ensemble.Split}" : null,
            ensemble.Termination != Termination.Paper ? $"--termination {Words.Of(ensemble.Termination)}" : null,
        ];
        return string.Join(' ', options.OfType<string>());
    }
}
