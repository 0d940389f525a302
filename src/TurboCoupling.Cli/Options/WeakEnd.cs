namespace TurboCoupling.Cli;

/// <summary>The warning for a PPC chain whose last blocks fail before the rest.</summary>
internal static class WeakEnd
{
    /// <summary>Warns once for all the ensembles, each with its endless chain's threshold if that is known.</summary>
    public static void WarnIfSo(Invocation run, params IEnumerable<(Ensemble? Ensemble, double? Threshold)> designs)
    {
        Ensemble[] weak = LiveProgress.Show<Ensemble[]>(run, "Checking the chain's end", _ =>
        [
            .. from design in designs
               where design.Ensemble is { Termination: Termination.Paper }
                   && SchemeOption.Of(design.Ensemble.Scheme).CouplesParity
                   && DensityEvolution.HasWeakEnd(design.Ensemble, design.Threshold, run.CancellationToken)
               select design.Ensemble,
        ]);
        if (weak.Length > 0)
        {
            string others = weak.Length > 1 ? $" and {weak.Length - 1} more" : "";
            run.Warn($"with the paper's termination the end of the chain is the weak point of {weak[0]}{others}; "
                + "--termination strong mends that.");
        }
    }
}
