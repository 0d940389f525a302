namespace TurboCoupling;

/// <summary>Plain density evolution of a whole chain, one iteration after another, to be watched.</summary>
internal static class Wave
{
    private const double Still = 1e-12;

    /// <summary>Each block's erasure probability, at the start and after every iteration that changes one.</summary>
    public static IEnumerable<double[]> Follow(Ensemble ensemble, double epsilon, int chainLength, int window)
    {
        var recursion = new TurboRecursion(ensemble, chainLength);
        Profile profile = Profile.Filled(recursion.Messages, chainLength), next = Profile.Filled(recursion.Messages, 0);
        yield return Erasures(profile, epsilon);
        for (int first = 0; first + window <= chainLength;)
        {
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

            if (change > Still)
            {
                yield return Erasures(profile, epsilon);
            }
            else
            {
                first++;
            }
        }
    }

    private static double[] Erasures(Profile profile, double epsilon) =>
        Array.ConvertAll(profile[Recursion.Residual].ToArray(), residual => epsilon * Math.Clamp(residual, 0, 1));
}
