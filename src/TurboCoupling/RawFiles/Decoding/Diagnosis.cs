namespace TurboCoupling;

/// <summary>Finds the <see cref="FailureCause"/> that a codeword's values show without being decoded again.</summary>
internal static class Diagnosis
{
    // Values without noise have few different magnitudes: those of the levels of a modulation, and sums of a few
    // repetitions. Values with more than this are taken to be noisy. The number is a choice.
    private const int MostLevels = 32;

    // With a larger share of signal in the power, noise is not named as the cause. The share is 2Es/(2Es + N0), so this
    // is an Es/N0 of 6.5 dB, at which BPSK has a capacity of 0.994: more than any usual rate needs.
    private const double CleanSignalShare = 0.9;

    /// <param name="code">The code.</param>
    /// <param name="window">The window of the decoder that failed.</param>
    /// <param name="llrs">A value for each code bit, of which it only matters whether it is 0, an erasure.</param>
    /// <param name="sent">The same, but 0 only for the bits that were never sent; empty if all were sent.</param>
    /// <param name="received">The values of each transmission.</param>
    public static FailureCause Of(
        CoupledCode code,
        int? window,
        ReadOnlySpan<float> llrs,
        ReadOnlySpan<float> sent,
        IReadOnlyList<ReadOnlyMemory<float>> received)
    {
        if (received.All(values => !values.Span.ContainsAnyExcept(0f)))
        {
            return FailureCause.Silence;
        }

        if (!CanDecode(code, window, sent))
        {
            return FailureCause.TooFewSent;
        }

        if (!CanDecode(code, window, llrs))
        {
            return FailureCause.Erasures;
        }

        return received.Any(values => IsNoisy(values.Span)) ? FailureCause.Noise : FailureCause.NoCodeword;
    }

    // Whether the erasures alone could be resolved, if all other values were right. For a linear code that depends only
    // on where they are, so it is tried on the zero word.
    private static bool CanDecode(CoupledCode code, int? window, ReadOnlySpan<float> known)
    {
        if (!known.Contains(0f))
        {
            return true;
        }

        byte[] word = Elements.Signs(known);
        word.AsSpan().Replace((byte)1, (byte)0);
        return !new ErasureDecoder(code, new() { Window = window }).Decode(word).Contains(Bit.Erased);
    }

    private static bool IsNoisy(ReadOnlySpan<float> values)
    {
        HashSet<float> levels = [];
        for (int i = 0; i < values.Length && levels.Count <= MostLevels; i++)
        {
            levels.Add(Math.Abs(values[i]));
        }

        // Noisy values that were rounded to small integers have few magnitudes too. They are known by having 0, 1 and 2
        // all among them.
        bool isRounded = levels.IsSupersetOf([0, 1, 2]);
        return (levels.Count > Math.Min(MostLevels, values.Length / 2) || isRounded)
            && SignalShare.Of(values).Value < CleanSignalShare;
    }
}
