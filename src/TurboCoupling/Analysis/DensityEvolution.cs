namespace TurboCoupling;

/// <summary>
/// How ensembles decode on the binary erasure channel as the block length grows without bound. Thread-safe; the same
/// arguments give the same result on every platform.
/// </summary>
/// <example><code>double threshold = DensityEvolution.Threshold(Ensemble.Pic(lambda: 0.125, memory: 15));</code></example>
public static class DensityEvolution
{
    /// <summary>The longest chain that <see cref="Evolve"/> follows.</summary>
    public const int MaxEvolvedLength = 100_000;

    // The end of a chain counts as weak when it costs more than this.
    private const double WeakEndLoss = 1e-4;

    /// <summary>Finds the largest erasure probability at which iterative decoding recovers all information.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="options">The tolerance, chain length and window; by default an endless chain, to 1e-5.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The threshold; 0 if some bits stay erased on any channel, as with a code that is not recursive.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The chain or the window is too short for the memory.</exception>
    public static double Threshold(
        Ensemble ensemble,
        ThresholdOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        options ??= new ThresholdOptions();
        int? chainLength = options.ChainLength is int l ? ensemble.RequireChainLength(l, CoupledCode.MaxChainLength) : null;
        int? window = options.Window is int w ? ensemble.RequireWindow(w) : null;
        return new ChainThreshold(ensemble, options.Tolerance, cancellationToken).Find(chainLength, window, progress);
    }

    /// <summary>
    /// Finds the iterative decoding threshold of a long SC-PCC, SC-SCC or SC-BCC chain with known bits beyond both ends.
    /// </summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="tolerance">How far the result may be from the true threshold, from 1e-7 to 0.01.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The threshold.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The tolerance is out of range.</exception>
    public static double Threshold(
        ComparisonEnsemble ensemble,
        double tolerance = ThresholdOptions.DefaultTolerance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        ThresholdOptions.RequireTolerance(tolerance);
        double? best = null;
        foreach (Recursion recursion in ensemble.CreateRecursions())
        {
            var front = new FrontTrial(recursion, ensemble.Rate, tolerance, cancellationToken);
            best = best is double known ? front.ThresholdAbove(known) ?? known : front.Threshold(progress: progress);
        }

        return best.GetValueOrDefault();
    }

    /// <summary>Finds the threshold of an uncoupled turbo code under MAP decoding, by the area theorem.</summary>
    /// <param name="ensemble">An uncoupled ensemble, which may be punctured and shortened.</param>
    /// <param name="tolerance">How far the result may be from the theorem's value, from 1e-7 to 0.01.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The threshold. Strictly the theorem gives an upper bound, which coupling as in SC-PCC attains.</returns>
    /// <exception cref="ArgumentException">The ensemble is coupled, or the tolerance is out of range.</exception>
    public static double MapThreshold(
        Ensemble ensemble,
        double tolerance = ThresholdOptions.DefaultTolerance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        ThresholdOptions.RequireTolerance(tolerance);
        return ensemble.Scheme == Scheme.Turbo
            ? new AreaTheorem(ensemble, tolerance, cancellationToken).Threshold(progress: progress)
            : throw Require.Invalid(
                nameof(ensemble),
                $"The MAP threshold is computed for uncoupled turbo codes, punctured or shortened, not for a coupled chain ({ensemble}).");
    }

    /// <summary>
    /// Tells whether the end of a terminated chain fails more than 0.0001 below the threshold of the endless chain.
    /// That happens to PPC with <see cref="Termination.Paper"/> at high rates.
    /// </summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="endlessThreshold">Its threshold with default options, if known; that saves most of the work.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Whether the end is the weak point. <see cref="ThresholdOptions.ChainLength"/> tells by how much.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The threshold is not from 0 to 1.</exception>
    public static bool HasWeakEnd(
        Ensemble ensemble, double? endlessThreshold = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        Require.InRange(endlessThreshold ?? 0, 0, 1, "The threshold", nameof(endlessThreshold));

        // A PIC chain ends as it starts, with known bits in place of neighbours.
        if (ensemble.Scheme != Scheme.Ppc)
        {
            return false;
        }

        double threshold = endlessThreshold ?? Threshold(ensemble, cancellationToken: cancellationToken);
        var chain = new ChainThreshold(ensemble, ThresholdOptions.DefaultTolerance, cancellationToken);
        return !chain.End().Reaches(threshold - WeakEndLoss);
    }

    /// <summary>The rate of a terminated chain, in the limit of long blocks: the design rate less the padding's loss.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="chainLength">L, at least 2m.</param>
    /// <returns>The rate.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The chain is too short for the memory.</exception>
    public static double TerminatedRate(Ensemble ensemble, int chainLength)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        double information = ensemble.RequireChainLength(chainLength, CoupledCode.MaxChainLength) * ensemble.InformationShare;
        for (int blocksAfter = 0; blocksAfter < ensemble.Memory; blocksAfter++)
        {
            information -= EndPadding.Zeros(ensemble, blocksAfter, ensemble.Lambda / ensemble.Memory, ensemble.InformationShare);
        }

        return information / (information + (2 * ensemble.Rho * chainLength));
    }

    /// <summary>
    /// Follows the decoding of a terminated chain. In one iteration every block runs its upper and then its lower
    /// decoder, with what its neighbours knew before.
    /// </summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="epsilon">The channel's erasure probability, from 0 to 1.</param>
    /// <param name="chainLength">L, from 2m to <see cref="MaxEvolvedLength"/>.</param>
    /// <returns>
    /// For iteration 0, 1, 2 and so on, a new array with each block's erasure probability, ε times the extrinsic ones of
    /// both decoders. The sequence is lazy, and ends when no block changes by more than 1e-12.
    /// </returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static IEnumerable<double[]> Evolve(Ensemble ensemble, double epsilon, int chainLength)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        Require.InRange(epsilon, 0, 1, "The erasure probability");
        return Iterations(new TurboRecursion(ensemble, ensemble.RequireChainLength(chainLength, MaxEvolvedLength)));

        IEnumerable<double[]> Iterations(Recursion recursion)
        {
            var profile = Profile.Filled(recursion.Messages, chainLength);
            double[] before = new double[chainLength];
            for (bool changed = true; changed; recursion.Iterate(profile, epsilon))
            {
                changed = false;
                double[] erasure = new double[chainLength];
                for (int t = 0; t < chainLength; t++)
                {
                    erasure[t] = epsilon * Math.Clamp(profile[Recursion.Residual][t], 0, 1);
                    changed |= Math.Abs(erasure[t] - before[t]) > 1e-12;
                    before[t] = erasure[t];
                }

                yield return erasure;
            }
        }
    }
}
