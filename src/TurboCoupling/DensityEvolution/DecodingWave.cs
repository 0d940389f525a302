using System.ComponentModel;

namespace TurboCoupling;

/// <summary>Chooses what to watch of <see cref="DensityEvolution.Evolve"/>. Thread-safe.</summary>
public static class DecodingWave
{
    private const int UsualSnapshots = 8, MaxValues = 2_000_000;

    /// <summary>A chain in which a wave has room to travel: 1 block when uncoupled, else 100 or, if more, 4m.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <returns>L.</returns>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static int SuggestChainLength(Ensemble ensemble)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        return Math.Max(ensemble.DefaultChainLength, 4 * ensemble.Memory);
    }

    /// <summary>
    /// An erasure probability close enough to the threshold for the wave to be slow, and far enough for it to cross in
    /// some thousand iterations.
    /// </summary>
    /// <param name="threshold">The threshold, from 0 to 1.</param>
    /// <returns>The probability, to five digits.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The threshold is out of range.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static double SuggestEpsilon(double threshold) =>
        Math.Round(threshold - (0.02 * Require.InRange(threshold, 0, 1, "The threshold") * (1 - threshold)), 5);

    /// <summary>Keeps evenly spaced iterations of a wave, and its last.</summary>
    /// <param name="wave">The erasures at iteration 0, 1, 2 and so on.</param>
    /// <param name="iterations">The last iteration, at least 1; by default the wave runs to its end.</param>
    /// <param name="every">The step, at least 1; by default a power of two that leaves about eight.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The snapshots, in order.</returns>
    /// <exception cref="ArgumentOutOfRangeException">
    /// A value is below 1, or the step keeps over 2·10⁶ values.
    /// </exception>
    public static IReadOnlyList<WaveSnapshot> Sample(
        IEnumerable<double[]> wave,
        int? iterations = null,
        int? every = null,
        CancellationToken cancellationToken = default)
    {
        Require.InRange(iterations ?? 1, 1, int.MaxValue, "The last iteration", nameof(iterations));
        long step = Require.InRange(every ?? 1, 1, int.MaxValue, "The step", nameof(every)), iteration = 0;
        var kept = new List<WaveSnapshot>();
        WaveSnapshot? latest = null;
        foreach (double[] erasures in wave)
        {
            if (iteration > iterations)
            {
                break;
            }

            cancellationToken.ThrowIfCancellationRequested();
            latest = new WaveSnapshot(iteration, erasures);
            if (iteration++ % step == 0)
            {
                kept.Add(latest);
            }

            // The number of iterations is not known beforehand, so the step doubles whenever there are too many.
            if (every is null && kept.Count > UsualSnapshots + 2)
            {
                step *= 2;
                kept.RemoveAll(snapshot => snapshot.Iteration % step != 0);
            }
            else if ((long)kept.Count * erasures.Length > MaxValues)
            {
                throw Require.OutOfRange(
                    nameof(every),
                    $"A step of {every} gives over {MaxValues} rows; raise it, or limit the iterations.");
            }
        }

        return latest is null || kept[^1] == latest ? kept : [.. kept, latest];
    }
}
