using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc decode</c>: a protected file back to its content, or received values to information bits.</summary>
internal sealed class DecodeVerb : Verb
{
    private readonly ConversionOptions _files;
    private readonly Option<bool> _partial;
    private readonly Option<string> _llrSign, _llrScale, _crossover;
    private readonly ErasureMarkOption _nan;
    private readonly CodeOptions _code;
    private readonly DecodingOptions _decoding;

    public DecodeVerb()
        : base(
            "decode",
            "Restore a protected file, or decode received bits or LLRs",
            "tcc decode damaged.tcc -o photo.jpg",
            "tcc decode --raw llrs.npy -o bits.txt --turbo --code lte --interleaver qpp -K 40")
    {
        _files = new ConversionOptions(
            Command,
            "The protected file",
            "Decode whole frames of bits, erasures or LLRs, with the code given by the options below");
        _partial = Command.AddFlag(
            "--partial", "Beyond repair, write what was recovered, with zeros for the rest; still exits 1");
        _llrSign = Command.AddValue(
            "--llr-sign positive-is-zero|positive-is-one",
            "--raw: IN holds LLRs of this sign [default: positive-is-zero]");
        _llrScale = Command.AddValue(
            "--llr-scale auto|F", "--raw: what the values are multiplied by to give LLRs [default: auto]");
        _crossover = Command.AddValue(
            "--crossover P",
            "--raw: the bits were flipped with this probability [default: estimated, if they hold errors]");
        _nan = new ErasureMarkOption(Command);
        _code = new CodeOptions(Command);
        _decoding = new DecodingOptions(Command);
    }

    public override int Run(Invocation run) => run.Has(_files.Raw) ? DecodeRaw(run) : Restore(run);

    private static int Fail(Invocation run, string what, string advice)
    {
        run.Terminal.Error.WriteLine($"tcc: {what}\n{advice}");
        return ExitCode.Failed;
    }

    private static double? ParseScale(string text) => text.Equals("auto", StringComparison.OrdinalIgnoreCase)
        ? null
        : new DecoderOptions { LlrScale = Numbers.Parse(text) }.LlrScale;

    private static bool HasNegative(ReadOnlySpan<float> llrs) =>
        llrs.ContainsAnyInRange(float.NegativeInfinity, -float.Epsilon);

    private static void WarnOfOtherFiles(Invocation run, RecoveryReport report)
    {
        if (report.ForeignPosition is long position)
        {
            run.Warn($"Ignored {report.ForeignPackets} packets of another protected file, from byte {position} on.");
        }
    }

    private int Restore(Invocation run)
    {
        run.Refuse(
            "to a protected file, which records its code; it needs --raw",
            [_llrSign, _llrScale, _crossover, _nan.Option, .. _code.All, .. _decoding.All]);
        bool partial = run.Has(_partial);
        RecoveryReport report;
        try
        {
            report = _files.Convert(run, "Decoding", (input, output, progress) => partial
                ? ProtectedFile.Salvage(input, output, progress, run.CancellationToken)
                : ProtectedFile.Decode(input, output, progress, run.CancellationToken));
        }
        catch (DataLossException loss)
        {
            report = loss.Report;
        }
        catch (InvalidDataException error) when (RawEndings.IsKnown(_files.Input(run)))
        {
            throw new UsageException($"{error.Message} For bits or LLRs, add --raw.");
        }

        WarnOfOtherFiles(run, report);
        if (!report.IsComplete)
        {
            return Fail(run, report.ToString(), partial
                ? $"Wrote {report.WrittenBytes} bytes, with zeros where content is missing."
                : "Add --partial to write what was recovered.");
        }

        run.Terminal.Error.WriteLine(report);
        return ExitCode.Done;
    }

    private int DecodeRaw(Invocation run)
    {
        run.Refuse("to --raw, which writes what it recovers", _partial);
        var (from, to) = _files.RawFormats(run);
        LlrSign? sign = run.Choice<LlrSign>(_llrSign);
        double? scale = run.Read(_llrScale, ParseScale);
        ErasureMark mark = _nan.Read(run, to);
        SymmetricChannel? channel = run.Number(_crossover) is double crossover ? new SymmetricChannel(crossover) : null;
        CoupledCode code = _code.Read(run);
        bool Fits(RawDecodingResult result) => to != RawFormat.Packed || !result.Bits.Span.Contains(Bit.Erased);
        RawDecodingResult Decode(Stream input, Stream output, IProgress<long> _)
        {
            ReceivedValues received = RawReader.ReadReceived(input, from, code.CodewordLength, sign, run.Warn);
            run.Refuse("to LLRs", received.Llrs.IsEmpty ? [] : [_crossover]);
            run.Refuse("to bits and erasures", received.Llrs.IsEmpty && scale is not null ? [_llrScale] : []);
            if (sign is null && !received.Llrs.IsEmpty && !HasNegative(received.Llrs.Span))
            {
                run.Warn("No value is negative, so as LLRs they all say 0. Bits must be 0 and 1, and LLRs signed; "
                    + "--llr-sign confirms that these are LLRs.");
            }

            bool erasures = channel is null && received.Bits.Span.Contains(Bit.Erased);
            DecoderOptions options = _decoding.Read(run, code.Ensemble, erasures) with { LlrScale = scale };
            RawDecodingResult result = RawCodec.Decode(code, received, options, channel, run.CancellationToken);
            RawWriter.WriteBits(output, to, Fits(result) ? result.Bits.Span : [], mark);
            return result;
        }

        RawDecodingResult result = _files.Convert(run, "Decoding", Decode, keep: Fits);
        var verdict = new RawVerdict(result, sign, isScaleStated: scale is not null);
        verdict.Remark(run);
        if (verdict.Failure(written: Fits(result)) is var (what, advice))
        {
            return Fail(run, what, advice);
        }

        run.Terminal.Error.WriteLine(verdict.Success);
        return ExitCode.Done;
    }
}
