namespace TurboCoupling.Cli;

/// <summary>One point of the sweeps in <see cref="EnsembleOptions"/>.</summary>
/// <param name="Ensemble">The ensemble, or a template if <paramref name="OpenRate"/> is set.</param>
/// <param name="OpenRate">The rate for which λ and ρ are still to be chosen.</param>
internal sealed record EnsembleRequest(Ensemble Ensemble, double? OpenRate = null);
