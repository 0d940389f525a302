namespace TurboCoupling;

/// <summary>Plain density evolution of a whole chain, one iteration after another, to be watched.</summary>
internal static class Wave
{
    private const double LeastChange = 1e-12;

    /// <summary>
    /// The erasure probability of each block that carries information, at the start and after every iteration that
    /// changes a message.
    /// </summary>
    public static IEnumerable<double[]> Follow(Ensemble ensemble, double epsilon, int chainLength, int? heldBlocks)
    {
        var recursion = Recursion.Of(ensemble, chainLength);
        int blocks = chainLength + ensemble.ClosingBlocks, window = Math.Min(heldBlocks ?? blocks, blocks);
        Profile profile = Profile.Filled(recursion.Messages, window), next = Profile.Filled(recursion.Messages, 0);
        yield return Erasures(profile, epsilon, chainLength);
        for (int first = 0; first + window <= blocks;)
        {
            // The profile ends with the window, so the blocks after it stay untouched.
            profile.Extend(first + window - profile.Count);
            next.CopyFrom(profile);
            recursion.Iterate(next, epsilon);
            double change = 0;
            for (int message = 0; message < recursion.Messages; message++)
            {
                for (int t = first; t < first + window; t++)
                {
                    change = Math.Max(change, profile[message][t] - next[message][t]);
                    profile[message][t] = next[message][t];
                }
            }

            if (change > LeastChange)
            {
                yield return Erasures(profile, epsilon, chainLength);
            }
            else
            {
                first++;
            }
        }
    }

    private static double[] Erasures(Profile profile, double epsilon, int chainLength)
    {
        ReadOnlySpan<double> residuals = profile[Recursion.Residual];
        double[] erasures = new double[chainLength];
        for (int t = 0; t < chainLength; t++)
        {
            erasures[t] = t < residuals.Length ? epsilon * Math.Clamp(residuals[t], 0, 1) : epsilon;
        }

        return erasures;
    }
}
