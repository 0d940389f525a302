namespace TurboCoupling;

/// <summary>
/// The largest eigenvalue of spreading L blocks over L + m and gathering them again. It is 1/(m + 1) for one block,
/// and tends to 1.
/// </summary>
internal static class SpreadingGain
{
    private const int PowerIterations = 500;
    private const int Gathered = 0, Spread = 1;

    public static double Of(int chainLength, int memory)
    {
        int length = Math.Min(chainLength, 32 * (memory + 1));
        Profile profile = Profile.Filled(2, length + memory, value: 0);
        Span<double> gathered = profile[Gathered][..length];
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
            gain = Energy(profile[Spread]);
            profile.Average(Spread, 0, memory, gathered);
        }

        // In a long chain the loss falls with the square of the length.
        double ratio = (double)length / chainLength;
        return 1 - ((1 - gain) * ratio * ratio);
    }

    // In order, so that the sum does not depend on the SIMD width.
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
