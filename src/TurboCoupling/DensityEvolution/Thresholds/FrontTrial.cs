namespace TurboCoupling;

/// <summary>
/// Follows the decoding front of an endless chain. Behind the front all is decoded, and ahead of it lies the plateau
/// at which a chain without ends stops, so only the few multiples of m blocks in between are kept.
/// </summary>
internal sealed class FrontTrial(Recursion recursion, double rate, TrialSettings settings)
    : Trial(recursion, recursion.StabilityLimit(null, 1 - rate), settings)
{
    private const double Slack = 1e-10;

    // Any profile will do as a start, and the one that the last trial left has nearly the right shape.
    private readonly Profile _profile = Profile.Filled(recursion.Messages, (2 * recursion.Memory) + 1);
    private readonly Profile _earlier = Profile.Filled(recursion.Messages, 0);

    /// <summary>A stretch so long that its two ends do not affect each other.</summary>
    public static int LongStretch(int memory) => 32 * (memory + 1);

    public static FrontTrial Of(Ensemble ensemble, TrialSettings settings) =>
        new(Recursion.Of(ensemble, chainLength: null, settings.Tolerance), ensemble.Rate, settings);

    protected override bool Decodes(double epsilon, double margin)
    {
        if (Plateau(epsilon) is not double[] plateau)
        {
            return true;
        }

        _profile.ScaleTo(plateau);
        while (_profile.Count > (2 * Recursion.Memory) + 1 && IsLevel(_profile.Count - 2))
        {
            _profile.Shorten();
        }

        _earlier.CopyFrom(_profile);
        for (long iteration = 0, due = 0, renewal = 0; ; iteration++)
        {
            _profile.Extend(Step(_profile, epsilon));
            if (!IsLevel(_profile.Count - 1) && _profile.Count < LongStretch(Recursion.Memory))
            {
                _profile.Extend(1 + (Recursion.Memory / 8));
            }

            if (!IsDue(iteration, ref due))
            {
                continue;
            }

            // A profile below its own earlier self, moved on by a block, will repeat that step for ever.
            bool moves = _profile.IsBelow(_earlier, shift: 1, Slack);
            if (moves || IsStuck(_profile, epsilon, margin))
            {
                return moves;
            }

            // The comparison can only succeed once the change of ε has worn off.
            if (iteration >= renewal && !_profile.IsBelow(_earlier, shift: 0, Slack))
            {
                _earlier.CopyFrom(_profile);
                renewal = iteration + (iteration / 2);
            }
        }
    }

    // The threshold depends on the square of what is cut off ahead of the front.
    private bool IsLevel(int block)
    {
        for (int message = 0; message < Recursion.Messages; message++)
        {
            double plateau = _profile.Beyond[message], dip = plateau - _profile[message][block];
            if (dip > 0 && dip * dip > Floor * plateau * plateau)
            {
                return false;
            }
        }

        return true;
    }
}
