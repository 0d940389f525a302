namespace TurboCoupling;

/// <summary>Estimates the crossover that each packet has met from the flipped bits in its preamble.</summary>
internal static class PreambleNoise
{
    // One preamble is a small sample, so those of so many packets on either side are pooled with it. More would give a
    // steadier estimate, and follow a change in the noise more slowly.
    private const int Neighbours = 8;

    // A neighbour is left out if it has plainly met other noise. Counts of errors are about Poisson, so the difference
    // of two with one mean has their sum as its variance.
    private const double MaxDeviations = 3;

    /// <summary>A crossover for each of the stripe's packets, which is above 0.</summary>
    public static double[] Estimate(ReceivedStripe stripe)
    {
        int[] errors = [.. stripe.Packets.Select(packet => packet.PreambleErrors)];
        double[] crossovers = new double[errors.Length];
        for (int i = 0; i < errors.Length; i++)
        {
            // Half a flip is added, so that clean preambles do not give a crossover of 0.
            double flips = 0.5, bits = 0;
            Range nearby = Math.Max(0, i - Neighbours)..Math.Min(errors.Length, i + Neighbours + 1);
            foreach (int other in errors.AsSpan(nearby))
            {
                if (Math.Abs(other - errors[i]) <= MaxDeviations * Math.Sqrt(other + errors[i]))
                {
                    (flips, bits) = (flips + other, bits + stripe.Preamble.Bits);
                }
            }

            crossovers[i] = Math.Min(0.5, flips / bits);
        }

        return crossovers;
    }
}
