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
    /// L, the blocks of a chain that ends as its <see cref="Ensemble.Termination"/> says: at least 2m. For SC-PCC and
    /// GSC-PCC, the blocks that carry information: at least 1, and m more close the chain. By default it is endless.
    /// </summary>
    public int? ChainLength { get; init; }

    /// <summary>
    /// W, the blocks in a sliding window that is iterated until nothing changes before it moves: at least m + 1. By
    /// default the whole chain is decoded at once.
    /// </summary>
    /// <remarks>
    /// A window over SC-PCC or GSC-PCC always leaves some erasures behind. Its threshold is where the oldest block
    /// recovers all but a millionth of its erased information.
    /// </remarks>
    public int? Window { get; init; }

    /// <summary>The share of its erased information that a block of SC-PCC or GSC-PCC may lose to a window.</summary>
    internal double WindowLoss { get; init; } = 1e-6;

    /// <summary>The options whose threshold a code approaches as its blocks grow.</summary>
    /// <param name="ensemble">The code's ensemble.</param>
    /// <param name="chainLength">The code's L.</param>
    /// <param name="decoder">Gives the window; by default there is none.</param>
    /// <returns>Options with that chain and window, or with neither for an uncoupled code.</returns>
    public static ThresholdOptions For(Ensemble ensemble, int chainLength, DecoderOptions? decoder = null)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        return ensemble.Memory == 0 ? new() : new() { ChainLength = chainLength, Window = decoder?.Window };
    }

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
