namespace TurboCoupling;

/// <summary>Weighs a file's sign against the opposite one, by decoding frames both ways.</summary>
/// <remarks>
/// Convergence proves nothing here. If a code's polynomials have an even number of taps in all, the complement of a
/// codeword is a codeword except near the ends of the trellises, and only those few values tell the two apart. The zero
/// word is no evidence either way, since it is what values decode to if they all have one sign for another reason.
/// </remarks>
internal static class SignTest
{
    // The evidence that leaves no doubt: odds of a thousand to one.
    private const double Clear = 7;

    // No one frame settles it, since a decoder can miss the likeliest word.
    private const double MostFromFrame = 1.5 * Clear, Enough = 2 * Clear;
    private const int MostFailedFrames = 16, MostFrames = 1000;

    // A frame with so many parity bits does not fit by chance.
    private const int AmpleRedundancy = 1 << 14;
    private const double AmpleZeros = 0.1;

    /// <summary>The verdict, and whether it makes every frame a failure.</summary>
    /// <param name="frames">The frames, decoded.</param>
    /// <param name="gains">Those of the file.</param>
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

    private static Finding? Sum(ReceivedFrames frames, float[] gains)
    {
        Finding? sum = null;
        int failed = 0;
        IEnumerable<int> candidates = Enumerable.Range(0, frames.Count)
            .Where(frame => frames.Best[frame].IsTrusted || ++failed <= MostFailedFrames)
            .Take(MostFrames);

        // Threads look ahead, but the frames count in order, so the verdict does not depend on them.
        foreach (int[] next in candidates.Chunk(frames.Decoders.Count))
        {
            var found = new Finding?[next.Length];
            frames.Decoders.ForEach(next.Length, (decoder, i) => found[i] = Weigh(frames, decoder, next[i], gains));
            foreach (Finding more in found.OfType<Finding>())
            {
                sum = new((sum?.Evidence ?? 0) + more.Evidence, more.OppositeIsZero || sum?.OppositeIsZero == true);
                if (Math.Abs(sum.Value.Evidence) >= Enough)
                {
                    return sum;
                }
            }
        }

        return sum;
    }

    // Spares a long frame its second decoding. The zeros that start a chain keep block 0 far from any complement.
    private static bool IsEvident(ReceivedFrames frames, FrameDecoder decoder, int frame, ReadOnlySpan<float> llrs)
    {
        CoupledCode code = frames.Code;
        if (!frames.Best[frame].IsTrusted || code.CodewordLength - code.InformationLength < AmpleRedundancy)
        {
            return false;
        }

        if (!Array.Exists(code.Graph.Shape.Trellises.ToArray(), trellis => HasComplements(trellis.Code)))
        {
            return true;
        }

        return code.Lambda >= AmpleZeros && 2 * Enough < AgainstChance(
            llrs[code.Layout.CodewordRange(0)], 1, decoder.Codeword(frame), code.BlockInformationLength(0));
    }

    private static bool HasComplements(RscCode code) => int.IsEvenInteger(code.ParityCheck.Sum(int.PopCount));

    // In the waterfall a frame can decode with one sign by luck. Beating a failure proves little, so such a word counts
    // only as far as it beats chance too.
    private static Finding? Weigh(ReceivedFrames frames, FrameDecoder decoder, int frame, float[] fileGains)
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
        (double penalty, bool isTrusted) = decoder.TryOpposite(frame, llrs, lead: 0, out ReadOnlySpan<byte> word);
        if (isTrusted && penalty < ownPenalty && !word.Contains((byte)1))
        {
            return new(0, OppositeIsZero: true);
        }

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
            // If the word is the complement of the true one, it leads the decoder there.
            penalty = Math.Min(penalty, decoder.TryOpposite(frame, llrs, lead: 1, out _).Penalty);
            most = Math.Clamp(AgainstChance(llrs, 1, decoder.Codeword(frame), k), 0, MostFromFrame);
        }

        return new(Math.Clamp(penalty - ownPenalty, least, most), OppositeIsZero: false);
    }

    // The log-likelihood ratio of a word, one of 2^k, to values with random signs.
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
