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
    public static double? Evidence(ReceivedFrames frames)
    {
        double? evidence = null;
        int failed = 0, tested = 0;
        for (int frame = 0; frame < frames.Count && tested < MostFrames && Math.Abs(evidence ?? 0) < Enough; frame++)
        {
            bool isTrusted = frames.Best[frame].IsTrusted;
            if (isTrusted || ++failed <= MostFailedFrames)
            {
                double? found = isTrusted && IsEvident(frames, frame) ? MostFromFrame : Evidence(frames, frame);
                evidence = found is null ? evidence : (evidence ?? 0) + found;
                tested++;
            }
        }

        return evidence;
    }

    // Spares a long frame its second decoding. The zeros that start a chain keep block 0 far from any complement.
    private static bool IsEvident(ReceivedFrames frames, int frame)
    {
        CoupledCode code = frames.Code;
        bool hasOddWeights = HasOddWeights(code.Ensemble.UpperCode) || HasOddWeights(code.Ensemble.LowerCode);
        return code.CodewordLength - code.InformationLength >= AmpleRedundancy
            && (!hasOddWeights || (code.Lambda >= AmpleZeros && EvidenceAgainstChance(frames, frame, 1) > 2 * Enough));
    }

    private static bool HasOddWeights(RscCode code) =>
        int.IsOddInteger(int.PopCount(code.FeedForwardTaps)) && int.IsOddInteger(int.PopCount(code.FeedbackTaps));

    private static double? Evidence(ReceivedFrames frames, int frame)
    {
        Attempt own = frames.Best[frame], rival = frames.TryOpposite(frame, lead: 0);
        if (!own.IsTrusted && !rival.IsTrusted)
        {
            return null;
        }

        double penalty = rival.Penalty, most = MostFromFrame;
        if (!rival.IsTrusted)
        {
            // In the waterfall a frame can decode with one sign by luck: to the complement, which then leads to the
            // other word, or to a word that fits by chance.
            penalty = Math.Min(penalty, frames.TryOpposite(frame, lead: 1).Penalty);
            most = Math.Clamp(EvidenceAgainstChance(frames, frame, frames.Code.ChainLength), 0, most);
        }

        return Math.Clamp(own.Scale * (penalty - own.Penalty), -MostFromFrame, most);
    }

    // The log-likelihood ratio of the first blocks' decoded word, one of 2^k, to values with random signs.
    private static double EvidenceAgainstChance(ReceivedFrames frames, int frame, int blocks)
    {
        Layout layout = frames.Code.Layout;
        ReadOnlySpan<float> values = frames.Values(frame)[..(int)layout.CodewordStart(blocks)];
        ReadOnlySpan<byte> codeword = frames.Codeword(frame);
        double evidence = (values.Length - layout.InformationStart(blocks)) * Math.Log(2);
        for (int i = 0; i < values.Length; i++)
        {
            evidence -= ScaleFit.Surprise(frames.Best[frame].Scale * (codeword[i] == 0 ? values[i] : -values[i]));
        }

        return evidence;
    }
}
