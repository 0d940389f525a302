namespace TurboCoupling;

/// <summary>Tests whether a file's values have the right sign, by decoding frames with both signs.</summary>
/// <remarks>
/// <para>
/// That a frame decodes does not prove its sign. If a component code's polynomials have an even number of taps in all,
/// every parity check covers an even number of bits, and still holds when all bits are inverted. The complement of a
/// codeword is then a codeword too, except near the ends of the trellises, and only those few values tell the two
/// apart.
/// </para>
/// <para>
/// So this is a sequential likelihood-ratio test. The evidence of a frame is the log-likelihood ratio of its best word
/// with the sign as it is to its best word with the opposite sign, and frames are added up until the sum is decisive.
/// The zero word is no evidence either way, since values decode to it whenever they all have one sign, as unsigned ones
/// do. The calibration `SignErrors` counts how often the verdict is wrong.
/// </para>
/// </remarks>
internal static class SignTest
{
    // The evidence that counts as clear. It is chosen as odds of about a thousand to one: ln 1000 = 6.9.
    internal const double Clear = 7;

    // The test stops at twice that. A single frame can make the evidence clear, but is not allowed to stop the test,
    // since an iterative decoder can miss the likeliest word, and its evidence is then wrong by any amount.
    private const double MostFromFrame = 1.5 * Clear, Decisive = 2 * Clear;

    // Budgets of work, for files whose frames say little. Those that failed take longest to decode and say least.
    private const int MostFailedFrames = 16, MostFrames = 1000;

    // A frame needs so many parity bits, and a chain this coupling ratio, before IsEvident may skip the second
    // decoding. Both are cautious choices. A frame that falls short of them only takes longer.
    private const int LeastParityBitsToSkip = 1 << 14;
    private const double LeastLambdaToSkip = 0.1;

    /// <summary>The verdict, and whether it makes every frame a failure.</summary>
    /// <param name="frames">The frames, decoded.</param>
    /// <param name="gains">The gains of the file, for frames that have not decoded at any.</param>
    /// <param name="isStated">Whether the caller has stated the sign, which only clear evidence then overrules.</param>
    public static (SignVerdict Verdict, bool FailsAll) Judge(ReceivedFrames frames, float[] gains, bool isStated) =>
        Sum(frames, gains) switch
        {
            { Evidence: <= -Clear } => (SignVerdict.Opposite, true),
            { Evidence: < Clear, OppositeIsZero: true } => (SignVerdict.InDoubt, true),
            { Evidence: < 0 } when !isStated => (SignVerdict.Opposite, true),
            { Evidence: < Clear } when !isStated => (SignVerdict.InDoubt, false),
            _ => (SignVerdict.Accepted, false),
        };

    /// <summary>What the frames say together; null if none of them decodes with either sign.</summary>
    private static Finding? Sum(ReceivedFrames frames, float[] gains)
    {
        Finding? sum = null;

        // Each thread examines a frame, but the findings are added in order and any beyond the decisive one are
        // dropped. So the verdict does not depend on the number of threads.
        foreach (int[] next in Candidates(frames).Take(MostFrames).Chunk(frames.Decoders.Count))
        {
            var found = new Finding?[next.Length];
            frames.Decoders.ForEach(next.Length, (decoder, i) => found[i] = Examine(frames, decoder, next[i], gains));
            foreach (Finding more in found.OfType<Finding>())
            {
                sum = new((sum?.Evidence ?? 0) + more.Evidence, more.OppositeIsZero || sum?.OppositeIsZero == true);
                if (Math.Abs(sum.Value.Evidence) >= Decisive)
                {
                    return sum;
                }
            }
        }

        return sum;
    }

    /// <summary>In order, the frames that have decoded and the first few that have not.</summary>
    private static IEnumerable<int> Candidates(ReceivedFrames frames)
    {
        for (int frame = 0, failed = 0; frame < frames.Count; frame++)
        {
            bool isTrusted = frames.Best[frame].IsTrusted;
            failed += isTrusted ? 0 : 1;
            if (isTrusted || failed <= MostFailedFrames)
            {
                yield return frame;
            }
        }
    }

    /// <summary>What one frame says; null if it decodes with neither sign.</summary>
    private static Finding? Examine(ReceivedFrames frames, FrameDecoder decoder, int frame, float[] fileGains)
    {
        Attempt own = frames.Best[frame];
        ReadOnlySpan<float> llrs = decoder.Llrs(frame, own.IsTrusted ? own.Gains : fileGains);
        if (own.IsTrusted && !decoder.Codeword(frame).Contains((byte)1))
        {
            return new(0, OppositeIsZero: false);
        }

        if (IsEvident(frames, decoder, frame, llrs))
        {
            return new(MostFromFrame, OppositeIsZero: false);
        }

        double least = -MostFromFrame, most = MostFromFrame;
        long k = frames.Code.InformationLength;
        double ownPenalty = Disagreement.Of(llrs, decoder.Codeword(frame), negate: false).Penalty;
        (double penalty, bool isTrusted) = decoder.TryOpposite(frame, llrs, bias: 0, out ReadOnlySpan<byte> word);
        if (isTrusted && penalty < ownPenalty && !word.Contains((byte)1))
        {
            return new(0, OppositeIsZero: true);
        }

        // In the waterfall a frame can decode with one sign and fail with the other by luck. The word that a failed
        // decoding leaves is so unlikely that beating it proves little. So the other word counts only as far as it also
        // explains the values better than chance does.
        if (!own.IsTrusted)
        {
            least = -Math.Clamp(AgainstChance(llrs, -1, word, k), 0, MostFromFrame);
            if (!isTrusted && (least > -Clear || !word.Contains((byte)1)))
            {
                return null;
            }
        }
        else if (!isTrusted)
        {
            // If the sign is wrong, the word that was sent is close to the complement of the one that was decoded. A
            // bias towards that complement gives the decoder a second chance to find it.
            penalty = Math.Min(penalty, decoder.TryOpposite(frame, llrs, bias: 1, out _).Penalty);
            most = Math.Clamp(AgainstChance(llrs, 1, decoder.Codeword(frame), k), 0, MostFromFrame);
        }

        return new(Math.Clamp(penalty - ownPenalty, least, most), OppositeIsZero: false);
    }

    /// <summary>Whether a long frame that has decoded shows its sign without being decoded again.</summary>
    /// <remarks>
    /// With so many parity bits it has not decoded by chance. If the complements of codewords are no codewords, that
    /// settles it. Otherwise the first block of a chain can tell: it reads known zeros in place of the bits of earlier
    /// blocks. Those are not inverted with the rest, so with the wrong sign no word would fit that block well.
    /// </remarks>
    private static bool IsEvident(ReceivedFrames frames, FrameDecoder decoder, int frame, ReadOnlySpan<float> llrs)
    {
        CoupledCode code = frames.Code;
        if (!frames.Best[frame].IsTrusted || code.CodewordLength - code.InformationLength < LeastParityBitsToSkip)
        {
            return false;
        }

        if (!Array.Exists(code.Graph.Shape.Trellises.ToArray(), trellis => HasComplements(trellis.Code)))
        {
            return true;
        }

        if (code.Lambda < LeastLambdaToSkip)
        {
            return false;
        }

        ReadOnlySpan<float> firstBlock = llrs[code.Layout.CodewordRange(0)];
        return AgainstChance(firstBlock, 1, decoder.Codeword(frame), code.BlockInformationLength(0)) > 2 * Decisive;
    }

    private static bool HasComplements(RscCode code) => int.IsEvenInteger(code.ParityCheck.Sum(int.PopCount));

    /// <summary>
    /// The log-likelihood ratio of two explanations of n LLRs times a sign: that this word was sent, as one of 2^k
    /// equally likely ones, or that n random bits were.
    /// </summary>
    /// <remarks>
    /// The ratio is 2^(n − k) times the product, over all bits, of the probability that the LLR gives to the word's
    /// bit.
    /// </remarks>
    private static double AgainstChance(ReadOnlySpan<float> values, int sign, ReadOnlySpan<byte> word, long k)
    {
        double evidence = (values.Length - k) * Math.Log(2);
        for (int i = 0; i < values.Length; i++)
        {
            evidence -= ScaleFit.Surprise(sign * (word[i] == 0 ? values[i] : -values[i]));
        }

        return evidence;
    }

    /// <summary>What frames say of the sign.</summary>
    /// <param name="Evidence">The log-likelihood ratio of the sign as it is to the opposite.</param>
    /// <param name="OppositeIsZero">Whether a frame is likelier the zero word with the opposite sign.</param>
    private readonly record struct Finding(double Evidence, bool OppositeIsZero);
}
