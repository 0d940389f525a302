namespace TurboCoupling;

/// <summary>
/// Follows the decoding front of an endless chain. Behind the front all is decoded, and ahead of it lies the plateau
/// at which a chain without ends stops, so only the few multiples of m blocks in between are kept.
/// </summary>
internal sealed class FrontTrial(Recursion recursion, double rate, TrialSettings settings)
    : Trial(recursion, recursion.StabilityLimit(null, 1 - rate), settings)
{
    // The relative excess that a comparison of two profiles puts down to rounding.
    private const double Slack = 1e-10;

    // Any profile will do as a start, and the one that the last trial left has nearly the right shape.
    private readonly Profile _profile = Profile.Filled(recursion.Messages, (2 * recursion.Memory) + 1);
    private readonly Profile _earlier = Profile.Filled(recursion.Messages, 0);

    /// <summary>
    /// A stretch so long that its two ends do not affect each other. The length is a choice, several times that of a
    /// usual front. It also caps the blocks that are followed, and so the time of an iteration.
    /// </summary>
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
        while (_profile.Count > (2 * Recursion.Memory) + 1 && IsOnPlateau(_profile.Count - 2))
        {
            _profile.Shorten();
        }

        _earlier.CopyFrom(_profile);
        for (long iteration = 0, due = 0, renewal = 0; ; iteration++)
        {
            // The stretch moves along with the front, and grows if the front is felt at its far end.
            int retired = IterateAndRetire(_profile, epsilon);
            _profile.Extend(retired);
            if (!IsOnPlateau(_profile.Count - 1) && _profile.Count < LongStretch(Recursion.Memory))
            {
                _profile.Extend(1 + (Recursion.Memory / 8));
            }

            if (!IsCheckDue(iteration, ref due))
            {
                continue;
            }

            // If the profile lies below an earlier one that is moved on by a block, the front has advanced by a block.
            // The equations are monotone and alike at every block, so it will do so again for ever.
            bool moves = _profile.IsBelow(_earlier, shift: 1, Slack);
            if (moves || IsStuck(_profile, epsilon, margin))
            {
                return moves;
            }

            // The first profile has the shape of another ε, and parts of it may have to rise. The front would take long
            // to get below such a profile, so a later one replaces it. That happens ever more rarely, to leave a slow
            // front the time to advance by a block.
            if (iteration >= renewal && !_profile.IsBelow(_earlier, shift: 0, Slack))
            {
                _earlier.CopyFrom(_profile);
                renewal = iteration + (iteration / 2);
            }
        }
    }

    // Whether a block is so close to the plateau that those after it need not be followed. Leaving out a relative dip
    // moves the threshold by about its square, so the square is held to the same bound as a decoded residual.
    private bool IsOnPlateau(int block)
    {
        for (int message = 0; message < Recursion.Messages; message++)
        {
            double plateau = _profile.Beyond[message], dip = plateau - _profile[message][block];
            if (dip > 0 && dip * dip > DecodedResidual * plateau * plateau)
            {
                return false;
            }
        }

        return true;
    }
}
