namespace TurboCoupling;

/// <summary>Decides whether decoding succeeds at one ε, and finds the threshold from such decisions.</summary>
/// <remarks>
/// Near a threshold decoding takes ever more iterations, so a limit on them would bias the result. A trial has none.
/// The equations are monotone, which lets it run until it has a proof of success or of failure.
/// </remarks>
/// <param name="recursion">The equations.</param>
/// <param name="limit">An upper bound on the threshold, at most that of <see cref="Stability"/>.</param>
/// <param name="settings">The accuracy that is asked for.</param>
internal abstract class Trial(Recursion recursion, double limit, TrialSettings settings)
{
    // A message that falls by less than this share of the margin, relative to its value, counts as not lowered. That
    // forgives rounding, and is far less than the margin itself changes a message.
    private const double SlackPerMargin = 1e-5;

    // Looking for a profile at rest costs another iteration and is seldom needed, so only one check in so many does.
    private const int ChecksPerRestCheck = 32;

    // The relative changes below which a profile and the plateau are at rest. Both are choices: some hundreds or
    // thousands of times the rounding error of a double, so that they are always reached.
    private const double RestSlack = 1e-12, PlateauSlack = 1e-13;

    private readonly Profile _probe = Profile.Filled(recursion.Messages, 0);
    private long _checks;

    protected Recursion Recursion => recursion;

    /// <summary>
    /// The residual below which a block counts as decoded. While the decoded state is stable, dropping so little moves
    /// a threshold by about as much, so a thousandth of the tolerance is safe.
    /// </summary>
    protected virtual double DecodedResidual => settings.Tolerance / 1000;

    /// <summary>
    /// Finds the threshold by bisection between two bounds, of which the upper is cut to the limit. If the threshold
    /// lies outside them, the result is the nearer bound.
    /// </summary>
    public double Threshold(IProgress<double>? progress = null, double low = 0, double high = 1)
    {
        high = Math.Min(high, limit);
        double goal = 2 * settings.Step, start = high - low;
        while (high - low > goal)
        {
            // A trial proves success at ε or failure at ε + margin. Those two lie on either side of the middle, so both
            // answers leave 9/16 of the interval. A wider margin would end each trial sooner, but take more of them.
            double margin = (high - low) / 8, epsilon = (low + high - margin) / 2;
            (low, high) = Decodes(epsilon, margin) ? (epsilon, high) : (low, epsilon + margin);

            // This is the share of the steps that are done, cubed because the last steps cost the most.
            progress?.Report(Math.Min(1, Math.Pow(Math.Log(start / (high - low)) / Math.Log(start / goal), 3)));
        }

        return (low + high) / 2;
    }

    /// <summary>Whether the threshold is at least ε, to <see cref="TrialSettings.Step"/>.</summary>
    public bool Reaches(double epsilon) => epsilon <= 0 || (epsilon < limit && Decodes(epsilon, settings.Step));

    /// <summary>Finds the threshold if it is clearly above a bar, and spends just one trial if not.</summary>
    public double? ThresholdAbove(double bar) =>
        Reaches(bar + settings.Step) ? Threshold(low: bar + settings.Step) : null;

    /// <summary>
    /// Whether to look for a proof at this iteration. Looking costs about an iteration, so the gaps grow with the
    /// count: they make a trial longer by at most a sixteenth and a few iterations.
    /// </summary>
    protected static bool IsCheckDue(long iteration, ref long due)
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
    protected int IterateAndRetire(Profile profile, double epsilon)
    {
        settings.Cancellation.ThrowIfCancellationRequested();
        recursion.Iterate(profile, epsilon);
        return profile.RetireBelow(DecodedResidual);
    }

    /// <summary>
    /// Whether decoding provably fails at ε + margin. The equations are monotone, so if one iteration there lowers no
    /// message of the profile, no number of them ever will.
    /// </summary>
    /// <remarks>
    /// Where a transfer function is flat, the error of its table can outweigh the margin, and lower some message at the
    /// larger ε every time. The profile then comes to rest at ε itself, which is looked for now and then.
    /// </remarks>
    protected bool IsStuck(Profile profile, double epsilon, double margin) =>
        LowersNothing(profile, Math.Min(1, epsilon + margin), SlackPerMargin * margin)
        || (++_checks % ChecksPerRestCheck == 0 && LowersNothing(profile, epsilon, RestSlack));

    /// <summary>
    /// The fixed point of a chain without ends, in which all blocks are alike: the messages of one block, or null if it
    /// decodes. Far ahead of a decoding front, a chain rests on this plateau.
    /// </summary>
    protected double[]? Plateau(double epsilon)
    {
        Profile profile = Profile.Uniform(recursion.Messages);
        double before = double.MaxValue, after = recursion.Messages;
        while (before - after > PlateauSlack * after)
        {
            if (IterateAndRetire(profile, epsilon) > 0)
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

    private bool LowersNothing(Profile profile, double epsilon, double slack)
    {
        _probe.CopyFrom(profile);
        recursion.Iterate(_probe, epsilon);
        return profile.IsBelow(_probe, shift: 0, slack);
    }
}
