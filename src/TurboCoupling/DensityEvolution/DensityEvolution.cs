namespace TurboCoupling;

/// <summary>
/// How ensembles decode as the block length grows without bound: on the binary erasure channel, except for
/// <see cref="AwgnThreshold"/>. Thread-safe; the same arguments give the same result on every platform.
/// </summary>
/// <example><code>DensityEvolution.Threshold(Ensemble.Pic(lambda: 0.125, memory: 15))</code></example>
public static class DensityEvolution
{
    /// <summary>The longest chain that <see cref="Evolve"/> follows.</summary>
    public const int MaxEvolvedLength = 100_000;

    // The end of a chain counts as weak when it lowers the threshold by more than this, a unit of the last digit that
    // the paper prints.
    private const double WeakEndLoss = 1e-4;

    /// <summary>Finds the largest erasure probability at which iterative decoding recovers all information.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="options">The tolerance, chain length and window; by default an endless chain, to 1e-5.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The threshold; 0 if bits stay erased on any channel, as when a code is not recursive.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The chain or the window is too short for the memory.</exception>
    public static double Threshold(
        Ensemble ensemble,
        ThresholdOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new ThresholdOptions();
        options.Validate(ensemble);
        var chain = new ChainThreshold(ensemble, new TrialSettings(options.Tolerance, cancellationToken));
        return chain.Find(options, progress);
    }

    /// <summary>
    /// Finds the iterative decoding threshold of a long SC-PCC, SC-SCC or SC-BCC chain, terminated at both ends.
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
        var settings = new TrialSettings(ThresholdOptions.RequireTolerance(tolerance), cancellationToken);
        Recursion[] fronts = ensemble.CreateRecursions();
        double Search(Recursion front) =>
            new FrontTrial(front, ensemble.Rate, settings).Threshold(front == fronts[0] ? progress : null);
        return AllCores.Map(fronts, Search, null, cancellationToken).Max();
    }

    /// <summary>
    /// Finds the least Eb/N0 at which iterative decoding recovers all information from BPSK on AWGN, by following
    /// samples of the LLRs. That takes seconds, and up to minutes for a large memory.
    /// </summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="options">The tolerance, chain length, seed and threads; by default an endless chain.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The threshold; null if errors stay on any channel, as under a blind mask.</returns>
    /// <exception cref="ArgumentOutOfRangeException">See <see cref="AwgnThresholdOptions.Validate"/>.</exception>
    public static AwgnThreshold? AwgnThreshold(
        Ensemble ensemble,
        AwgnThresholdOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        options ??= new AwgnThresholdOptions();
        options.Validate(ensemble);
        AwgnThreshold? threshold = new SampledThreshold(ensemble, options, progress, cancellationToken).Find();
        progress?.Report(1);
        return threshold;
    }

    /// <summary>Finds the threshold of an uncoupled turbo code under MAP decoding, by the area theorem.</summary>
    /// <param name="ensemble">An uncoupled ensemble, which may be punctured and shortened.</param>
    /// <param name="tolerance">How far the result may be from the theorem's value, from 1e-7 to 0.01.</param>
    /// <param name="progress">Receives the share of the work that is done, from 0 to 1.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The threshold. Strictly the theorem gives an upper bound, which SC-PCC attains.</returns>
    /// <exception cref="ArgumentException">The ensemble is coupled, or the tolerance is out of range.</exception>
    public static double MapThreshold(
        Ensemble ensemble,
        double tolerance = ThresholdOptions.DefaultTolerance,
        IProgress<double>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        var settings = new TrialSettings(ThresholdOptions.RequireTolerance(tolerance), cancellationToken);
        return ensemble.Memory == 0
            ? new AreaTheorem(ensemble, settings).Threshold(progress)
            : throw Require.Invalid(
                nameof(ensemble),
                $"MAP thresholds are for uncoupled turbo codes, punctured or shortened; {ensemble} is coupled.");
    }

    /// <summary>
    /// Tells whether the end of a terminated chain fails more than 0.0001 below the threshold of the endless chain.
    /// That happens to PPC with <see cref="Termination.Paper"/> at high rates.
    /// </summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="endlessThreshold">Its threshold with default options, if known, which saves work.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Whether the end is the weak point. A threshold with a chain length tells by how much.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The threshold is not from 0 to 1.</exception>
    public static bool HasWeakEnd(
        Ensemble ensemble, double? endlessThreshold = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        Require.InRange(endlessThreshold ?? 0, 0, 1, "The threshold", nameof(endlessThreshold));

        // The other chains end as they start, with known bits in place of neighbours.
        if (!Recursion.Of(ensemble).CouplesParity)
        {
            return false;
        }

        double threshold = endlessThreshold ?? Threshold(ensemble, cancellationToken: cancellationToken);
        var chain = new ChainThreshold(ensemble, TrialSettings.Default(cancellationToken));
        return !chain.End().Reaches(threshold - WeakEndLoss);
    }

    /// <summary>The rate of a terminated chain of long blocks: the design rate less what its end costs.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="chainLength">L: at least 2m, or 1 for SC-PCC and GSC-PCC.</param>
    /// <returns>The rate.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The chain is too short for the memory.</exception>
    public static double TerminatedRate(Ensemble ensemble, int chainLength)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        ensemble.RequireChainLength(chainLength, CoupledCode.MaxChainLength);
        double information = EndPadding.ChainInformation(ensemble, chainLength);
        return information / (information + (2 * ensemble.Rho * (chainLength + (double)ensemble.ClosingBlocks)));
    }

    /// <summary>
    /// Follows the decoding of a terminated chain. In one iteration every block runs its upper and then its lower
    /// decoder, with what its neighbours knew before. In SC-PCC and GSC-PCC the two run side by side.
    /// </summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="epsilon">The channel's erasure probability, from 0 to 1.</param>
    /// <param name="chainLength">L, from 2m, or 1 for SC-PCC and GSC-PCC, to <see cref="MaxEvolvedLength"/>.</param>
    /// <param name="window">W, at least m + 1, to iterate only a window, which moves on when nothing changes.</param>
    /// <returns>
    /// For iteration 0, 1, 2 and so on, a new array with the erasure probability of each of the L blocks: ε times the
    /// extrinsic ones of its decoders. The sequence is lazy, and ends when no message changes by more than 1e-12.
    /// </returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static IEnumerable<double[]> Evolve(Ensemble ensemble, double epsilon, int chainLength, int? window = null)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        Require.InRange(epsilon, 0, 1, "The erasure probability");
        ensemble.RequireChainLength(chainLength, MaxEvolvedLength);
        int? held = window is int blocks ? ensemble.RequireWindow(blocks) : null;
        return Wave.Follow(ensemble, epsilon, chainLength, held);
    }

    /// <summary>The exact transfer function of a component code's BCJR decoder on an endless trellis.</summary>
    /// <param name="code">The code.</param>
    /// <param name="inputErasure">p, the erasure probability of the input bits, from 0 to 1.</param>
    /// <param name="parityErasure">q, the erasure probability of the parity bits, from 0 to 1.</param>
    /// <returns>The extrinsic erasure probabilities f_p(p, q) and f_q(p, q).</returns>
    /// <exception cref="ArgumentOutOfRangeException">A probability is out of range.</exception>
    public static (double Input, double Parity) Transfer(RscCode code, double inputErasure, double parityErasure)
    {
        ArgumentNullException.ThrowIfNull(code);
        double[] input = new double[TransferFunction.RowLength(1)], parity = new double[input.Length];
        input[0] = TransferFunction.Odds(Require.InRange(inputErasure, 0, 1, "The input's erasure probability"));
        parity[0] = TransferFunction.Odds(Require.InRange(parityErasure, 0, 1, "The parity's erasure probability"));
        TransferFunction.Of(code).Apply([input, parity], 1);
        return (input[0], parity[0]);
    }
}
