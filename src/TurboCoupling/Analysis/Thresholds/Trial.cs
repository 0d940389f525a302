namespace TurboCoupling;

/// <summary>
/// Decides whether decoding succeeds at one ε, and finds the threshold from such decisions. No decision rests on an
/// iteration limit: each is proved from the monotony of the <see cref="Recursion"/>.
/// </summary>
internal abstract class Trial(Recursion recursion, double tolerance, CancellationToken cancellationToken)
{
    private readonly Profile _probe = Profile.Filled(recursion.Messages, 0);

    protected Recursion Recursion => recursion;

    protected double Tolerance => tolerance;

    protected CancellationToken CancellationToken => cancellationToken;

    /// <summary>
    /// The residual below which a block counts as decoded. Dropping so little moves a threshold by about as much,
    /// provided that the decoded state is stable, which <see cref="Stability"/> checks apart.
    /// </summary>
    protected virtual double Floor => tolerance / 1000;

    /// <summary>
    /// True if decoding succeeds at <paramref name="epsilon"/>; false if it fails at <paramref name="epsilon"/> +
    /// <paramref name="margin"/>. Either may hold between the two, which is what lets a trial end at the threshold.
    /// </summary>
    /// <remarks>After a failure, only lower values may be tried.</remarks>
    public abstract bool Decodes(double epsilon, double margin);

    /// <summary>Finds the threshold by bisection, or the nearer bound if it lies outside them.</summary>
    public double Threshold(double low, double high, IProgress<double>? progress = null)
    {
        double goal = tolerance / 2, start = high - low;
        while (high - low > goal)
        {
            double margin = (high - low) / 8, epsilon = (low + high - margin) / 2;
            (low, high) = Decodes(epsilon, margin) ? (epsilon, high) : (low, epsilon + margin);

            // The last steps cost the most.
            progress?.Report(Math.Min(1, Math.Pow(Math.Log(start / (high - low)) / Math.Log(start / goal), 3)));
        }

        return (low + high) / 2;
    }

    /// <summary>Finds the threshold if it lies between the bounds, and spends just one trial if it is below them.</summary>
    public double? ThresholdAbove(double low, double high)
    {
        double step = tolerance / 4;
        return high > low + (2 * step) && Decodes(low + step, step) ? Threshold(low + step, high) : null;
    }

    /// <summary>Whether to look for a proof now. Looking costs about an iteration, so it gets rarer.</summary>
    protected static bool IsDue(long iteration, ref long due)
    {
        if (iteration < due)
        {
            return false;
        }

        due = iteration + 4 + (iteration / 16);
        return true;
    }

    /// <summary>Runs one iteration and retires the blocks at the start that are decoded.</summary>
    /// <returns>How many were retired.</returns>
    protected int Step(Profile profile, double epsilon)
    {
        cancellationToken.ThrowIfCancellationRequested();
        recursion.Iterate(profile, epsilon);
        ReadOnlySpan<double> residual = profile[Recursion.Residual];
        int decoded = 0;
        for (double floor = Floor; decoded < residual.Length && residual[decoded] < floor;)
        {
            decoded++;
        }

        if (decoded > 0)
        {
            profile.Retire(decoded);
        }

        return decoded;
    }

    /// <summary>If an iteration at ε + margin lowers no message, then no number of them ever will.</summary>
    protected bool IsStuck(Profile profile, double epsilon, double margin)
    {
        _probe.CopyFrom(profile);
        recursion.Iterate(_probe, Math.Min(1, epsilon + margin));
        return profile.IsBelow(_probe, shift: 0, slack: 1e-5 * margin);
    }
}
