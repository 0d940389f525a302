namespace TurboCoupling;

/// <summary>
/// A histogram of the magnitudes of LLRs, in quarters of an octave, so that a gain only shifts it. Not thread-safe.
/// </summary>
/// <param name="samples">About how many values it looks at.</param>
internal sealed class Magnitudes(int samples = 256)
{
    // A bin is a float's exponent and the first two bits of its fraction.
    private const int BinShift = 21, BinsPerOctave = 4, Bins = 256 * BinsPerOctave;

    // The entropy, in bits, of a bit whose LLR lies in each bin.
    private static readonly double[] Entropy = [.. Enumerable.Range(0, Bins).Select(bin => EntropyOf(Middle(bin)))];

    private readonly int[] _counts = new int[Bins];
    private int _lowest, _highest, _zeros, _certain;
    private double _sum, _squares, _largest;

    /// <summary>The samples that are neither 0 nor infinite.</summary>
    public int Count { get; private set; }

    /// <summary>
    /// Whether they are those of true LLRs from a good Gaussian channel, whose variance is twice their mean.
    /// </summary>
    public bool AreConsistent
    {
        get
        {
            // From this mean on, under 2.3% of the LLRs have the wrong sign, so their magnitudes have nearly the
            // moments of the signed values.
            const double LeastMean = 8;
            double mean = _sum / (Count + _zeros), variance = (_squares / (Count + _zeros)) - (mean * mean);

            // Noisy values that were clipped can have the same moments, but they have no tail. 4% of a Gaussian's
            // values lie 1.75 deviations above its mean, so some of 256 samples do.
            bool hasTail = _largest > mean + (1.75 * Math.Sqrt(variance));
            return mean >= LeastMean && hasTail && variance / (2 * mean) is > 2 / 3.0 and < 1.5;
        }
    }

    /// <summary>The magnitude that a quarter of them lie below.</summary>
    public double LowerQuartile
    {
        get
        {
            int bin = _lowest;
            for (int below = _counts[bin]; 4 * below <= Count; below += _counts[bin])
            {
                bin++;
            }

            return Middle(bin);
        }
    }

    /// <summary>Samples the values at random distances, since a fixed one could follow a puncturing pattern.</summary>
    public void Sample(ReadOnlySpan<float> llrs)
    {
        _counts.AsSpan(_lowest, Math.Max(0, _highest + 1 - _lowest)).Clear();
        (_lowest, _highest, _zeros, _certain, Count, _sum, _squares, _largest) = (Bins, 0, 0, 0, 0, 0, 0, 0);
        var rng = new Rng(0);
        int spread = 2 * (llrs.Length / samples);
        for (int i = 0; i < llrs.Length; i += 1 + (spread == 0 ? 0 : rng.NextBelow(spread)))
        {
            Add(Math.Abs(llrs[i]));
        }

        for (int i = 0; Count == 0 && i < llrs.Length; i++)
        {
            if (llrs[i] != 0 && float.IsFinite(llrs[i]))
            {
                Add(Math.Abs(llrs[i]));
            }
        }
    }

    /// <summary>
    /// The gain at which they claim a channel that a code of this rate can just cope with. True LLRs tell their
    /// channel's capacity: it is 1 less the mean entropy that they leave.
    /// </summary>
    public double GainNearLimit(double rate)
    {
        // Erasures raise the rate that the other values must carry.
        double entropy = EntropyAtLimit(Math.Min(rate * (Count + _zeros + _certain) / (Count + _certain), 0.95));

        // If some values are far larger than the rest, those alone may meet the entropy, at a gain that turns the rest
        // into erasures. Halving the entropy needs the rest too, and on a plain channel takes far less than 8 times the
        // gain. So the second term only counts in that case.
        return Math.Max(GainFor(entropy), GainFor(entropy / 2) / 8);
    }

    /// <summary>
    /// The mean entropy that a channel may leave to a turbo code of some rate. At capacity it would be 1 − rate, and a
    /// real code needs less. The calibration <c>LlrGain</c> measures it again.
    /// </summary>
    public static double EntropyAtLimit(double rate) => (1 - rate) * (1 - (rate / 3));

    private static double Middle(int bin) =>
        BitConverter.Int32BitsToSingle((Math.Min(bin, Bins - BinsPerOctave - 1) << BinShift) + (1 << (BinShift - 1)));

    private static double EntropyOf(double llr)
    {
        double odds = Math.Exp(-llr);
        return (Math.Log(1 + odds) + (llr * odds / (1 + odds))) / Math.Log(2);
    }

    private void Add(float magnitude)
    {
        if (magnitude is 0 or float.PositiveInfinity)
        {
            (magnitude == 0 ? ref _zeros : ref _certain)++;
            return;
        }

        int bin = BitConverter.SingleToInt32Bits(magnitude) >> BinShift;
        _counts[bin]++;
        _largest = Math.Max(_largest, magnitude);
        (_lowest, _highest) = (Math.Min(_lowest, bin), Math.Max(_highest, bin));
        (Count, _sum, _squares) = (Count + 1, _sum + magnitude, _squares + ((double)magnitude * magnitude));
    }

    private double GainFor(double entropy)
    {
        // A bin is a quarter of an octave, and these are the fourth roots of 1, 2, 4 and 8.
        ReadOnlySpan<double> steps = [1, 1.19, 1.41, 1.68];

        // The search stays among the gains that a decoder can multiply by its own unit without overflow.
        int low = -126 * BinsPerOctave, high = 120 * BinsPerOctave;
        while (high - low > 1)
        {
            int shift = (low + high) >> 1;
            double sum = 0;
            for (int bin = _lowest; bin <= _highest; bin++)
            {
                sum += _counts[bin] * Entropy[Math.Clamp(bin + shift, 0, Bins - 1)];
            }

            (sum > entropy * Count ? ref low : ref high) = shift;
        }

        return Math.ScaleB(steps[low & (BinsPerOctave - 1)], low >> 2);
    }
}
