namespace TurboCoupling;

/// <summary>The accuracy of a threshold, and the chain and schedule that it is for. Immutable.</summary>
public sealed record ThresholdOptions
{
    /// <summary>The default <see cref="Tolerance"/>.</summary>
    public const double DefaultTolerance = 1e-5;

    internal const double MinTolerance = 1e-7;

    /// <summary>How far the result may be from the true threshold: from 1e-7 to 0.01, and 1e-5 by default.</summary>
    public double Tolerance { get; init => field = RequireTolerance(value); } = DefaultTolerance;

    /// <summary>
    /// L, the blocks of a chain that ends as its <see cref="Ensemble.Termination"/> says: at least 2m. By default the
    /// chain is endless.
    /// </summary>
    public int? ChainLength { get; init; }

    /// <summary>
    /// W, the blocks in a sliding window that is iterated until nothing changes before it moves: at least m + 1. By
    /// default the whole chain is decoded at once.
    /// </summary>
    public int? Window { get; init; }

    /// <summary>Checks the chain length and the window against an ensemble, before any work is done.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <exception cref="ArgumentOutOfRangeException">The chain or the window is too short.</exception>
    public void Validate(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        if (ChainLength is int chainLength)
        {
            ensemble.RequireChainLength(chainLength, CoupledCode.MaxChainLength);
        }

        if (Window is int window)
        {
            ensemble.RequireWindow(window);
        }
    }

    internal static double RequireTolerance(double tolerance) =>
        Require.InRange(tolerance, MinTolerance, 0.01, "The tolerance");
}
