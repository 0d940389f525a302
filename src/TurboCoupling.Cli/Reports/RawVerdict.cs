namespace TurboCoupling.Cli;

/// <summary>Puts into words how <c>decode --raw</c> went.</summary>
/// <param name="result">The result.</param>
/// <param name="received">What it was decoded from.</param>
/// <param name="checkedBlocks">The code blocks in a frame that a CRC checks.</param>
/// <param name="sign">The sign, if it was stated.</param>
/// <param name="isScaleStated">Whether the scale was.</param>
internal sealed class RawVerdict(
    RawDecodingResult result, ReceivedValues[] received, int checkedBlocks, LlrSign? sign, bool isScaleStated)
{
    private const int MostRuns = 10;

    public string Success => $"Decoded {result.Frames} × {result.Bits.Length / result.Frames} bits, "
        + (checkedBlocks > 0 ? "and every CRC passed."
            : result.IsSoft ? "with the soft decoder."
            : "taking the values as bits, not LLRs.");

    private bool AreBits => Array.TrueForAll(received, values => values.Llrs.IsEmpty);

    private string OtherSign =>
        $"--llr-sign {Words.Of(sign == LlrSign.PositiveIsOne ? LlrSign.PositiveIsZero : LlrSign.PositiveIsOne)}";

    private string Failed => $"{result.FailedFrames} of {result.Frames} frames";

    private int Blocks => result.Frames * checkedBlocks;

    private string WhichFrames => Which(result.FailedFrameIndices, result.Frames, "frame");

    private string Cause => result switch
    {
        { Sign: SignVerdict.Opposite } when AreBits =>
            $"The bits fit better inverted. If they were given as LLRs, try {OtherSign}.",
        { Sign: SignVerdict.Opposite } => $"The values fit better with the opposite sign; try {OtherSign}.",
        _ when result.FailedFrames < result.Frames || result.FailedBlockIndices.Count < Blocks =>
            $"The others decoded, so the channel is likely too noisy for these{ScaleDoubt}.",
        _ => $"The channel is too noisy, or the code options or --llr-sign differ from the sender's{ScaleDoubt}.",
    };

    private string ScaleDoubt => isScaleStated ? ", or --llr-scale is wrong" : "";

    /// <summary>Says what was assumed about the values.</summary>
    public void Remark(Invocation run)
    {
        if (result.AssumedChannel is { Crossover: double assumed })
        {
            run.Warn($"The bits fit no codeword, so they were decoded as if flipped with --crossover {assumed:G3}.");
        }

        if (!isScaleStated && result.LlrScale is double scale and not 1)
        {
            run.Terminal.Error.WriteLine($"Rescaled the values by {scale:G3} to give LLRs; --llr-scale overrides it.");
        }

        if (result is { Sign: SignVerdict.InDoubt, LlrScale: not null })
        {
            run.Warn("The values are too few or noisy to confirm their sign; state it with --llr-sign.");
        }

        if (checkedBlocks > 0 && result.FailedFrames == 0 && AreBits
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
            return (
                $"{erased} of {result.Bits.Length} information bits remain erased, in {Failed}{WhichFrames}.",
                written ? "The output marks them." : "Nothing was written, as .bin cannot mark them; .txt can.");
        }

        if (result.FailedBlockIndices is [_, ..] failed)
        {
            string blocks = checkedBlocks == 1
                ? ""
                : $", in {failed.Count} of {Blocks} code blocks{Which(failed, Blocks, "block")}";
            return ($"{Failed} failed the CRC{WhichFrames}{blocks}; the output holds the best guess.", Cause);
        }

        return result.FailedFrames == 0
            ? null
            : ($"{Failed} did not decode reliably{WhichFrames}; the output holds the best guess.", Cause);
    }

    private static string Which(IReadOnlyList<int> indices, int all, string noun)
    {
        if (indices.Count == all)
        {
            return "";
        }

        // Those in a run keep their distance from their place in the list.
        string[] runs = [.. indices.Index()
            .GroupBy(failed => failed.Item - failed.Index, failed => failed.Item + 1)
            .Select(run => run.Count() == 1 ? $"{run.First()}" : $"{run.First()}-{run.Last()}")];
        string list = string.Join(", ", runs.Take(MostRuns)) + (runs.Length > MostRuns ? " and more" : "");
        return $" ({noun}{(indices.Count == 1 ? "" : "s")} {list}, counted from 1)";
    }
}
