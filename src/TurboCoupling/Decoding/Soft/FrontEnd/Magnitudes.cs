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
            // From this mean on, too few LLRs have the wrong sign to change the moments.
            const double LeastMean = 8;
            double mean = _sum / (Count + _zeros), variance = (_squares / (Count + _zeros)) - (mean * mean);

            // Clipping narrows noisy values too, but leaves them no tail.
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

    /// <summary>Samples the starts of stretches whose lengths vary, unlike a puncturing pattern's.</summary>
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
        // Erasures raise the rate that the other values must carry. Good codes work a little below capacity.
        double load = Math.Min(rate * (Count + _zeros + _certain) / (Count + _certain), 0.95);
        double entropy = (1 - load) * (1 - (load / 3));

        // Where a part is far more reliable than the rest, the first gain alone would turn the rest into erasures.
        return Math.Max(GainFor(entropy), GainFor(entropy / 2) / 8);
    }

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
        ReadOnlySpan<double> steps = [1, 1.19, 1.41, 1.68];

        // Gains that a decoder can still multiply by its own unit.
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
