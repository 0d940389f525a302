namespace TurboCoupling;

/// <summary>
/// The factor by which the ends of a chain of SC-PCC or GSC-PCC damp its last few erasures in each iteration.
/// </summary>
/// <remarks>
/// Near the decoded state the equations are linear. An iteration spreads the erasures of each of the L blocks evenly
/// over m + 1 trellises, multiplies them by a factor, and gathers them again. If A is the (L + m) × L matrix that
/// spreads, then its transpose gathers, and the erasures grow by that factor times the largest eigenvalue of AᵀA. That
/// eigenvalue is the gain. It is 1/(m + 1) for one block, and about 1 − (π/L)²·m(m + 2)/12 for many.
/// </remarks>
internal static class SpreadingGain
{
    // The eigenvalue is found by power iteration. That is slowest in the longest stretch, where the error starts near
    // 2e-5 and shrinks by about 1% an iteration. So this many leave about the least tolerance, 1e-7.
    private const int PowerIterations = 500;

    // A profile does the averaging. These are its two messages: a vector x, and Ax.
    private const int Gathered = 0, Spread = 1;

    public static double Of(int chainLength, int memory)
    {
        int length = Math.Min(chainLength, FrontTrial.LongStretch(memory));
        Profile profile = Profile.Filled(2, length + memory, value: 0);
        Span<double> gathered = profile[Gathered][..length];

        // The eigenvector is close to half a sine wave that reaches 0 a little outside the chain. This parabola is like
        // it, and only has to be a good start.
        for (int t = 0; t < length; t++)
        {
            gathered[t] = (t + 1 + (memory / 3.0)) * (length - t + (memory / 3.0));
        }

        double gain = 1;
        for (int i = 0; i < PowerIterations; i++)
        {
            double scale = 1 / Math.Sqrt(Energy(gathered));
            foreach (ref double value in gathered)
            {
                value *= scale;
            }

            profile.Average(Gathered, -memory, 0, profile[Spread]);

            // For a unit vector x, the energy of Ax is the Rayleigh quotient of AᵀA.
            gain = Energy(profile[Spread]);
            profile.Average(Spread, 0, memory, gathered);
        }

        // A chain longer than the stretch is extrapolated: its gain falls short of 1 nearly in proportion to 1/L². That
        // is off by a few millionths at most.
        double ratio = (double)length / chainLength;
        return 1 - ((1 - gain) * ratio * ratio);
    }

    // A plain loop, so that the rounding of the sum does not depend on the SIMD width.
    private static double Energy(Span<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value * value;
        }

        return sum;
    }
}
