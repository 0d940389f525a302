namespace TurboCoupling.Cli;

/// <summary>The warning for a PPC chain whose last blocks fail before the rest.</summary>
internal static class WeakEnd
{
    public static void WarnIfSo(Invocation run, Ensemble ensemble, double? endlessThreshold = null)
    {
        if (ensemble is { Scheme: Scheme.Ppc, Termination: Termination.Paper }
            && LiveProgress.Show(run, "Checking the chain's end", _ => DensityEvolution.HasWeakEnd(ensemble, endlessThreshold, run.CancellationToken)))
        {
            run.Warn($"with the paper's termination the end of the chain is the weak point of {ensemble}; --termination strong mends that.");
        }
    }
}
