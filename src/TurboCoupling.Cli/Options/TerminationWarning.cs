namespace TurboCoupling.Cli;

/// <summary>
/// The warning for a PPC chain whose threshold is set by its termination: its last blocks fail on a channel on which
/// the rest would still decode.
/// </summary>
internal static class TerminationWarning
{
    /// <summary>
    /// Warns once if any of the ensembles has such an end. Each comes with the threshold of its endless chain if that
    /// is known, which saves computing it.
    /// </summary>
    public static void Give(Invocation run, params IEnumerable<(Ensemble? Ensemble, double? Threshold)> designs)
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
