namespace TurboCoupling.Cli;

/// <summary>Puts into words how <c>decode --raw</c> went.</summary>
/// <param name="result">What the decoder returned.</param>
/// <param name="received">What it was decoded from.</param>
/// <param name="checkedBlocks">The code blocks in a frame that a CRC checks.</param>
/// <param name="sign">The sign of the LLRs, if the user stated it.</param>
/// <param name="isScaleStated">Whether the user stated their scale.</param>
internal sealed class RawVerdict(
    RawDecodingResult result, ReceivedValues[] received, int checkedBlocks, LlrSign? sign, bool isScaleStated)
{
    // How many ranges of failed frames a message lists: a choice that keeps it to a line or two.
    private const int MaxRanges = 10;

    public string Success => $"Decoded {result.Frames} × {result.Bits.Length / result.Frames} bits, {HowDecoded}.";

    private string HowDecoded => checkedBlocks switch
    {
        > 0 when IsZeroWord => "all zeros, which pass any CRC",
        > 0 => "and every CRC passed",
        _ when result.IsSoft => "with the soft decoder",
        _ => "taking the values as bits, not LLRs",
    };

    private bool AreBits => Array.TrueForAll(received, values => values.Llrs.IsEmpty);

    private string Failed => $"{result.FailedFrames} of {result.Frames} frames";

    private int Blocks => result.Frames * checkedBlocks;

    private string FailedFrameList => ListOfFailed(result.FailedFrameIndices, result.Frames, "frame");

    private string Cause => result.Cause switch
    {
        FailureCause.OppositeSign =>
            $"The values fit better with the opposite sign; try {LlrSignOption.OppositeOf(sign)}.",
        FailureCause.InvertedBits => "The bits fit better inverted; invert them before they are decoded.",
        FailureCause.OtherSymbolSize =>
            $"The code blocks were split otherwise; a frame passes with {SymbolOptions(result.Suggestion ?? 1)}.",
        FailureCause.OtherVersion => $"It is another redundancy version; a frame passes with --rv {result.Suggestion}.",
        FailureCause.Silence => "Nothing was received: every value stands for an LLR of 0.",
        FailureCause.TooFewSent => (received.Length == 1 ? "This redundancy version alone" : "These transmissions")
            + " cannot be decoded, even without noise: too few of the bits needed were sent. Add another version.",
        FailureCause.Erasures => "Too many values are 0 or erased.",
        FailureCause.NoCodeword when SomeDecoded =>
            $"The others decoded, but these fit no codeword: too many of their values are wrong{ScaleHint}.",
        FailureCause.NoCodeword =>
            "The values fit no codeword: the code options differ from the sender's, or too many hard decisions are "
                + $"wrong{ScaleHint}.",
        _ when SomeDecoded => $"The others decoded, so the channel is likely too noisy for these{ScaleHint}.",
        _ => $"The channel is too noisy, or the code options differ from the sender's{ScaleHint}.",
    };

    private bool SomeDecoded => result.FailedFrames < result.Frames || result.FailedBlockIndices.Count < Blocks;

    private bool IsZeroWord => !result.Bits.Span.ContainsAnyExcept((byte)0);

    private string ScaleHint => isScaleStated ? ", or --llr-scale is wrong" : "";

    /// <summary>Says what was assumed about the values.</summary>
    public void WriteAssumptions(Invocation run)
    {
        if (result.AssumedChannel is { Crossover: double assumed })
        {
            run.Warn($"The bits fit no codeword, so they were decoded as if flipped with --crossover {assumed:G3}.");
        }

        if (!isScaleStated && result.LlrScale is double scale and not 1)
        {
            run.Terminal.Error.WriteLine($"Rescaled the values by {scale:G3} to give LLRs; --llr-scale overrides it.");
        }

        if (result is { Sign: SignVerdict.InDoubt, LlrScale: not null, FailedFrames: 0 })
        {
            run.Warn(IsZeroWord
                ? "Every bit is 0, and the zero word cannot confirm a sign."
                : "The values are too few or weak to confirm their sign; state it with --llr-sign.");
        }

        if (result.FailedFrames == 0 && AreBits
            && Array.TrueForAll(received, values => !values.Bits.Span.ContainsAnyExcept((byte)0)))
        {
            run.Warn("Every value is 0, and was taken for a bit. If they are LLRs, nothing was received.");
        }
    }

    /// <summary>What failed and why, or null.</summary>
    public (string What, string Advice)? Failure(bool written)
    {
        if (result.Bits.Span.Count(Bit.Erased) is > 0 and int erased)
        {
            string cause = result.Cause is FailureCause.Silence or FailureCause.TooFewSent ? $"{Cause} " : "";
            string output =
                written ? "The output marks them." : "Nothing was written, as .bin cannot mark them; .txt can.";
            return (
                $"{erased} of {result.Bits.Length} information bits remain erased, in {Failed}{FailedFrameList}.",
                cause + output);
        }

        if (result.FailedBlockIndices is [_, ..] failed)
        {
            string blocks = checkedBlocks == 1
                ? ""
                : $", in {failed.Count} of {Blocks} code blocks{ListOfFailed(failed, Blocks, "block")}";
            return ($"{Failed} failed the CRC{FailedFrameList}{blocks}; the output holds the best guess.", Cause);
        }

        return result.FailedFrames == 0
            ? null
            : ($"{Failed} did not decode reliably{FailedFrameList}; the output holds the best guess.", Cause);
    }

    // Only the product of the bits in a symbol and the layers decides how a transport block is split. This names the
    // largest modulation that divides it.
    private static string SymbolOptions(int size)
    {
        Modulation modulation = Modulation.All.Last(each => size % each.BitsPerSymbol == 0);
        return $"--modulation {modulation.Name} --layers {size / modulation.BitsPerSymbol}";
    }

    private static string ListOfFailed(IReadOnlyList<int> indices, int all, string noun)
    {
        if (indices.Count == all)
        {
            return "";
        }

        // Consecutive indices all exceed their place in the list by the same amount, so that amount groups them into
        // ranges such as 4-7.
        string[] ranges = [.. indices.Index()
            .GroupBy(failed => failed.Item - failed.Index, failed => failed.Item + 1)
            .Select(range => range.Count() == 1 ? $"{range.First()}" : $"{range.First()}-{range.Last()}")];
        string list = string.Join(", ", ranges.Take(MaxRanges)) + (ranges.Length > MaxRanges ? " and more" : "");
        return $" ({noun}{(indices.Count == 1 ? "" : "s")} {list}, counted from 1)";
    }
}
