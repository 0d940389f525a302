namespace TurboCoupling;

/// <summary>Finds the <see cref="FailureCause"/> that a codeword's values show without being decoded again.</summary>
internal static class Diagnosis
{
    // Noise makes more different magnitudes than this, which the levels of a modulation and a few repetitions do not.
    private const int MostLevels = 32;

    // From this share of signal on, an Es/N0 of 6.5 dB, noise troubles no turbo code of a rate up to 0.99.
    private const double Clean = 0.9;

    /// <param name="code">The code.</param>
    /// <param name="window">That of the decoder that failed.</param>
    /// <param name="llrs">What is known of each code bit, where only 0 and the rest need to differ.</param>
    /// <param name="sent">The same if nothing had been lost; empty if that is every bit.</param>
    /// <param name="received">The values of each transmission.</param>
    public static FailureCause Of(
        CoupledCode code,
        int? window,
        ReadOnlySpan<float> llrs,
        ReadOnlySpan<float> sent,
        IReadOnlyList<ReadOnlyMemory<float>> received) =>
        received.All(values => !values.Span.ContainsAnyExcept(0f)) ? FailureCause.Silence
        : !CanDecode(code, window, sent) ? FailureCause.TooFewSent
        : !CanDecode(code, window, llrs) ? FailureCause.Erasures
        : received.Any(values => IsNoisy(values.Span)) ? FailureCause.Noise
        : FailureCause.NoCodeword;

    // The code is linear, so the zero word fares as any other does.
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

        // Small integers have few levels for all their noise, but it fills the ones next to 0.
        bool isRounded = levels.IsSupersetOf([0, 1, 2]);
        return (levels.Count > Math.Min(MostLevels, values.Length / 2) || isRounded)
            && SignalShare.Of(values).Value < Clean;
    }
}
