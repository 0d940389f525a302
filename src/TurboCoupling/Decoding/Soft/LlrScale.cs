namespace TurboCoupling;

/// <summary>Finds the gain that brings LLRs of any scale into a decoder's range.</summary>
internal static class LlrScale
{
    private const int MostSamples = 96;

    // Both algorithms clip below this, so they cannot tell it from infinity.
    private const float Certain = 45;

    // No channel that needs decoding gives LLRs whose lower quartile is larger.
    private const float LargestPlausible = 16;

    /// <summary>The gain for a frame, or null if its bits are certain or erased, which needs none.</summary>
    public static float? Gain(ReadOnlySpan<float> llrs, double rate, SoftAlgorithm algorithm)
    {
        if (IsErasurePattern(llrs))
        {
            return null;
        }

        // Near its limit a code of this rate, less the erasures, sees true LLRs of about this lower quartile: fits
        // for Gaussian noise and for hard decisions.
        (double actual, bool isHard, double erased) = Sample(llrs);
        double load = Math.Min(rate / (1 - erased), 1);
        double expected = Math.Max(0.25 + (load / (1.05 - load)), isHard ? 0.4 + (4 * load) : 0);

        // Max-log ignores scale. MAP takes LLRs at their word, unless clipping would leave it only their signs.
        double gain = algorithm == SoftAlgorithm.MaxLog ? expected / actual
            : actual > LargestPlausible ? Math.Min(1, 2 * expected / actual)
            : 1;
        return (float)Math.Clamp(gain, 1e-38, 1e36);
    }

    // Huge finite values without erasures among them are more likely noisy LLRs on another scale.
    private static bool IsErasurePattern(ReadOnlySpan<float> llrs)
    {
        int erased = 0, finite = 0;
        foreach (float llr in llrs)
        {
            if (llr != 0 && Math.Abs(llr) < Certain)
            {
                return false;
            }

            erased += llr == 0 ? 1 : 0;
            finite += float.IsFinite(llr) ? 1 : 0;
        }

        return finite == erased || erased > llrs.Length / 100;
    }

    /// <summary>
    /// The lower quartile of the magnitudes that are neither 0 nor infinite, whether those are all equal, and the share
    /// of zeros. They are judged from the starts of stretches whose lengths vary, unlike a puncturing pattern's.
    /// </summary>
    private static (double Quartile, bool AllEqual, double Erased) Sample(ReadOnlySpan<float> llrs)
    {
        Span<float> sample = stackalloc float[MostSamples];
        var rng = new Rng(0);
        int count = 0, stretches = 0, erased = 0, shortest = ((llrs.Length - 1) / MostSamples) + 1;
        for (int length; !llrs.IsEmpty; llrs = llrs[length..], stretches++)
        {
            length = Math.Min(shortest + rng.NextBelow(shortest), llrs.Length);
            erased += llrs[0] == 0 ? 1 : 0;
            foreach (float llr in llrs[..length])
            {
                if (llr != 0 && float.IsFinite(llr))
                {
                    sample[count++] = Math.Abs(llr);
                    break;
                }
            }
        }

        sample[..count].Sort();
        return (sample[count / 4], sample[0] == sample[count - 1], (double)erased / stretches);
    }
}
