namespace TurboCoupling;

/// <summary>Decides whether decoding succeeds at one ε, and finds the threshold from such decisions.</summary>
/// <param name="recursion">The equations.</param>
/// <param name="limit">An upper bound on the threshold, at most that of <see cref="Stability"/>.</param>
/// <param name="settings">The accuracy that is asked for.</param>
internal abstract class Trial(Recursion recursion, double limit, TrialSettings settings)
{
    private readonly Profile _probe = Profile.Filled(recursion.Messages, 0);
    private long _looks;

    protected Recursion Recursion => recursion;

    /// <summary>
    /// The residual below which a block counts as decoded. While the decoded state is stable, dropping so little moves
    /// a threshold by about as much.
    /// </summary>
    protected virtual double Floor => settings.Tolerance / 1000;

    /// <summary>Finds the threshold by bisection, or the nearer bound if it is outside these and the limit.</summary>
    public double Threshold(IProgress<double>? progress = null, double low = 0, double high = 1)
    {
        high = Math.Min(high, limit);
        double goal = 2 * settings.Step, start = high - low;
        while (high - low > goal)
        {
            double margin = (high - low) / 8, epsilon = (low + high - margin) / 2;
            (low, high) = Decodes(epsilon, margin) ? (epsilon, high) : (low, epsilon + margin);

            // The last steps cost the most.
            progress?.Report(Math.Min(1, Math.Pow(Math.Log(start / (high - low)) / Math.Log(start / goal), 3)));
        }

        return (low + high) / 2;
    }

    /// <summary>Whether the threshold is at least ε, to <see cref="TrialSettings.Step"/>.</summary>
    public bool Reaches(double epsilon) => epsilon <= 0 || (epsilon < limit && Decodes(epsilon, settings.Step));

    /// <summary>Finds the threshold if it is clearly above a bar, and spends just one trial if not.</summary>
    public double? ThresholdAbove(double bar) =>
        Reaches(bar + settings.Step) ? Threshold(low: bar + settings.Step) : null;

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

    /// <summary>
    /// True if decoding succeeds at <paramref name="epsilon"/>; false if it fails at <paramref name="epsilon"/> +
    /// <paramref name="margin"/>. Between the two either answer is right, so a trial ends even at the threshold, and
    /// without an iteration limit that would bias it.
    /// </summary>
    protected abstract bool Decodes(double epsilon, double margin);

    /// <summary>Runs one iteration and retires the blocks at the start that are decoded.</summary>
    /// <returns>How many were retired.</returns>
    protected int Step(Profile profile, double epsilon)
    {
        settings.Cancellation.ThrowIfCancellationRequested();
        recursion.Iterate(profile, epsilon);
        return profile.RetireBelow(Floor);
    }

    /// <summary>If an iteration at ε + margin lowers no message, then no number of them ever will.</summary>
    /// <remarks>
    /// Where a transfer function is flat, its table's error may lower a message at the larger ε for ever. The profile
    /// then comes to rest at ε itself, which is looked for now and then.
    /// </remarks>
    protected bool IsStuck(Profile profile, double epsilon, double margin) =>
        Withstands(profile, Math.Min(1, epsilon + margin), slack: 1e-5 * margin)
        || (++_looks % 32 == 0 && Withstands(profile, epsilon, slack: 1e-12));

    /// <summary>The messages at which a chain without ends stops, or null if it decodes.</summary>
    protected double[]? Plateau(double epsilon)
    {
        Profile profile = Profile.Uniform(recursion.Messages);
        for (double before = double.MaxValue, after = recursion.Messages; before - after > 1e-13 * after;)
        {
            if (Step(profile, epsilon) > 0)
            {
                return null;
            }

            (before, after) = (after, 0);
            for (int message = 0; message < recursion.Messages; message++)
            {
                after += profile[message][0];
            }
        }

        return profile.Block(0);
    }

    private bool Withstands(Profile profile, double epsilon, double slack)
    {
        _probe.CopyFrom(profile);
        recursion.Iterate(_probe, epsilon);
        return profile.IsBelow(_probe, shift: 0, slack);
    }
}
