namespace TurboCoupling;

/// <summary>Weighs a file's sign against the opposite one, by decoding frames both ways.</summary>
/// <remarks>
/// Convergence proves nothing here. If both polynomials of a code have odd weight, the complement of a codeword is a
/// codeword except near the ends of the trellises, and only those few values tell the two apart.
/// </remarks>
internal static class SignTest
{
    /// <summary>The evidence that leaves no doubt: odds of a thousand to one.</summary>
    public const double Clear = 7;

    // No one frame settles it, since a decoder can miss the likeliest word.
    private const double MostFromFrame = 1.5 * Clear, Enough = 2 * Clear;
    private const int MostFailedFrames = 16, MostFrames = 1000;

    // A frame with so many parity bits does not fit by chance.
    private const int AmpleRedundancy = 1 << 14;
    private const double AmpleZeros = 0.1;

    /// <summary>The log-likelihood ratio of the sign as it is to the opposite; null if nothing decodes.</summary>
    public static double? Evidence(ReceivedFrames frames, double scale)
    {
        double? evidence = null;
        int failed = 0;
        IEnumerable<int> candidates = Enumerable.Range(0, frames.Count)
            .Where(frame => frames.Best[frame].IsTrusted || ++failed <= MostFailedFrames)
            .Take(MostFrames);

        // Threads look ahead, but the frames count in order, so the verdict does not depend on them.
        foreach (int[] next in candidates.Chunk(frames.Decoders.Count))
        {
            double?[] found = new double?[next.Length];
            frames.Decoders.ForEach(next.Length, (decoder, i) => found[i] =
                IsEvident(frames, decoder, next[i]) ? MostFromFrame : Evidence(frames, decoder, next[i], scale));
            foreach (double more in found.OfType<double>())
            {
                evidence = (evidence ?? 0) + more;
                if (Math.Abs(evidence.Value) >= Enough)
                {
                    return evidence;
                }
            }
        }

        return evidence;
    }

    // Spares a long frame its second decoding. The zeros that start a chain keep block 0 far from any complement.
    private static bool IsEvident(ReceivedFrames frames, FrameDecoder decoder, int frame)
    {
        CoupledCode code = frames.Code;
        if (!frames.Best[frame].IsTrusted || code.CodewordLength - code.InformationLength < AmpleRedundancy)
        {
            return false;
        }

        if (!HasOddWeights(code.Ensemble.UpperCode) && !HasOddWeights(code.Ensemble.LowerCode))
        {
            return true;
        }

        ReadOnlySpan<float> start = frames.Values(frame)[code.Layout.CodewordRange(0)];
        return code.Lambda >= AmpleZeros && 2 * Enough < AgainstChance(
            start, frames.Best[frame].Scale, decoder.Codeword(frame), code.BlockInformationLength(0));
    }

    private static bool HasOddWeights(RscCode code) =>
        int.IsOddInteger(int.PopCount(code.FeedForwardTaps)) && int.IsOddInteger(int.PopCount(code.FeedbackTaps));

    // In the waterfall a frame can decode with one sign by luck. Beating a failure proves little, so such a word counts
    // only as far as it beats chance too.
    private static double? Evidence(ReceivedFrames frames, FrameDecoder decoder, int frame, double fileScale)
    {
        Attempt own = frames.Best[frame];
        double scale = own.IsTrusted ? own.Scale : fileScale, least = -MostFromFrame, most = MostFromFrame;
        ReadOnlySpan<float> values = frames.Values(frame);
        long k = frames.Code.InformationLength;
        Attempt rival = decoder.TryOpposite(frame, scale, lead: 0, out ReadOnlySpan<byte> word);
        double penalty = rival.Penalty;
        if (!own.IsTrusted)
        {
            least = -Math.Clamp(AgainstChance(values, -scale, word, k), 0, MostFromFrame);
            if (!rival.IsTrusted && least > -Clear)
            {
                return null;
            }
        }
        else if (!rival.IsTrusted)
        {
            // If the word is the complement of the true one, it leads the decoder there.
            penalty = Math.Min(penalty, decoder.TryOpposite(frame, scale, lead: 1, out _).Penalty);
            most = Math.Clamp(AgainstChance(values, scale, decoder.Codeword(frame), k), 0, MostFromFrame);
        }

        return Math.Clamp(scale * (penalty - own.Penalty), least, most);
    }

    // The log-likelihood ratio of a word, one of 2^k, to values with random signs.
    private static double AgainstChance(ReadOnlySpan<float> values, double scale, ReadOnlySpan<byte> word, long k)
    {
        double evidence = (values.Length - k) * Math.Log(2);
        for (int i = 0; i < values.Length; i++)
        {
            evidence -= ScaleFit.Surprise(scale * (word[i] == 0 ? values[i] : -values[i]));
        }

        return evidence;
    }
}
