namespace TurboCoupling;

/// <summary>Whether the last few erasures die out. Where they do not, no coupling helps.</summary>
internal static class Stability
{
    /// <summary>The ε up to which the decoded state is stable, or <paramref name="high"/> if that is less.</summary>
    /// <param name="recursion">The equations.</param>
    /// <param name="blocks">The length of the chain, or null if it is endless.</param>
    /// <param name="high">The largest ε of interest.</param>
    public static double Limit(Recursion recursion, int? blocks, double high)
    {
        if (Holds(recursion, blocks, high))
        {
            return high;
        }

        double low = 0;
        while (high - low > ThresholdOptions.MinTolerance / 10)
        {
            double epsilon = (low + high) / 2;
            (low, high) = Holds(recursion, blocks, epsilon) ? (epsilon, high) : (low, epsilon);
        }

        return low;
    }

    /// <summary>Disturbs the decoded state a little, and tells whether the disturbance shrinks.</summary>
    /// <remarks>
    /// The disturbance is so small that only the linear part of the equations acts on it. A residual is a product of
    /// two messages, so it then stays near 1e-40, and the second iteration shows whether it grows or shrinks. If the
    /// equations have no linear part, it falls to 1e-80 or less, and has vanished. If erasures remain even when all
    /// other bits are known, it jumps out of the linear range. The bounds only have to lie between those cases.
    /// </remarks>
    private static bool Holds(Recursion recursion, int? blocks, double epsilon)
    {
        const double Disturbance = 1e-20, LinearRange = 1e-20, Vanished = 1e-60;
        Profile profile = blocks is int count
            ? Profile.Filled(recursion.Messages, count)
            : Profile.Uniform(recursion.Messages);
        for (int message = 0; message < recursion.Messages; message++)
        {
            profile[message].Fill(Disturbance);
        }

        recursion.Iterate(profile, epsilon);
        double[] before = profile[Recursion.Residual].ToArray();
        recursion.Iterate(profile, epsilon);
        ReadOnlySpan<double> after = profile[Recursion.Residual];
        for (int t = 0; t < after.Length; t++)
        {
            if (after[t] > Vanished && after[t] >= Math.Min(before[t], LinearRange))
            {
                return false;
            }
        }

        return true;
    }
}
