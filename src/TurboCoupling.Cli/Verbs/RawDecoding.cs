using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc decode --raw</c>: received values to information bits.</summary>
internal sealed class RawDecoding
{
    private readonly ConversionOptions _files;
    private readonly Argument<string[]> _more;
    private readonly Option<string> _softFormat, _llrScale, _crossover, _posterior, _threads;
    private readonly LlrSignOption _llrSign;
    private readonly ErasureMarkOption _nan;
    private readonly CodeOptions _code;
    private readonly RawCodeOptions _rawCode;
    private readonly SymbolSizeOption _modulation;
    private readonly DecodingOptions _decoding;

    public RawDecoding(Command command, ConversionOptions files)
    {
        _files = files;
        _more = command.AddArgument<string[]>(
            "MORE", ArgumentArity.ZeroOrMore, "--raw: further transmissions of the same frames, to be added to IN");
        _softFormat = command.AddValue(
            "--soft-format llr|offset|probability",
            "--raw: IN holds LLRs, unsigned soft bits around 128, or P(1) [default: bits or LLRs, as they look]");
        _llrSign = new LlrSignOption(command, "IN holds LLRs of this sign, or turns --soft-format round");
        _llrScale = command.AddValue(
            "--llr-scale auto|F", "What the values are multiplied by to give LLRs [default: auto]");
        _crossover = command.AddValue(
            "--crossover P",
            "--raw: the bits were flipped with this probability [default: estimated, if they hold errors]");
        _posterior = command.AddValue(
            "--posterior FILE", "--raw: also write the a-posteriori LLRs of the information, with the sign of IN");
        _threads = command.AddValue("-t, --threads N", "--raw: frames to decode at a time [default: all cores]");
        _nan = new ErasureMarkOption(command);
        _code = new CodeOptions(command);
        _rawCode = new RawCodeOptions(command, several: true);
        _modulation = new SymbolSizeOption(command);
        _decoding = new DecodingOptions(command);
    }

    public IEnumerable<Option> All =>
    [
        _softFormat, _llrSign.Option, _llrScale, _crossover, _posterior, _threads, _nan.Option, _modulation.Option,
        .. _code.All, .. _rawCode.All, .. _decoding.All,
    ];

    /// <summary>The codec for <c>--bytes</c>, which takes a design and what is known of the LLRs.</summary>
    public ByteCodec ReadCodec(Invocation run)
    {
        DesignOption design = _code.Ensemble.Design;
        run.Refuse("to --bytes", All.Except([.. design.Both, _llrSign.Option, _llrScale]));
        return new ByteCodec(design.Require(run))
        {
            LlrSign = _llrSign.Read(run) ?? LlrSign.PositiveIsZero,
            LlrScale = ReadOptions(run).Decoder.LlrScale,
        };
    }

    public string[] MoreInputs(Invocation run) => run.Get(_more) ?? [];

    /// <returns>What failed and why, or null.</returns>
    public (string What, string Advice)? Run(Invocation run)
    {
        string[] more = MoreInputs(run);
        (RawFormat[] from, RawFormat to) = (_files.CodeInputs(run, more), _files.InformationOutput(run));
        LlrSign? sign = _llrSign.Read(run);
        SoftFormat? soft = run.Choice<SoftFormat>(_softFormat);
        ErasureMark mark = _nan.Read(run, to);
        RawDecodingOptions options = ReadOptions(run);
        RawCode code = _rawCode.Read(run, _code, _modulation.Read(run, _rawCode.Lte), transmissions: 1 + more.Length);
        run.RefuseIf(code.CheckedBlocks > 0, "to --transport-block, whose blocks stop at their CRC", _posterior);
        RawFormat posteriorFormat = run.Read(_posterior, LlrFormatOf);
        using OutputFile? posterior = _files.CreateSecondOutput(run, _posterior);
        ReceivedValues Read(Stream input, int index) =>
            RawReader.ReadReceived(input, from[index], code.FrameLengths[index], sign, run.Warn, soft);
        ReceivedValues[] received = [.. more.Select((path, i) => FileArgument.Read(path, file => Read(file, i + 1)))];

        // Packed bits have no way to mark an erasure.
        bool IsWritable(RawDecodingResult result) => to != RawFormat.Packed || !result.Bits.Span.Contains(Bit.Erased);
        RawDecodingResult Decode(Stream input, Stream output, IProgress<long> _)
        {
            received = [Read(input, 0), .. received];
            RawDecodingOptions complete = WithDecoderOptions(run, options, code, received);
            RawDecodingResult result = code.Decode(received, complete, run.CancellationToken);
            if (IsWritable(result))
            {
                RawWriter.WriteBits(output, to, result.Bits.Span, mark, received[0].Shape);
                if (posterior is not null)
                {
                    RawWriter.WriteLlrs(
                        posterior.Stream, posteriorFormat, result.Posterior.Span, sign ?? default, received[0].Shape);
                }
            }

            return result;
        }

        RawDecodingResult result = _files.Convert(run, "Decoding", Decode, keep: IsWritable);
        if (IsWritable(result))
        {
            posterior?.Commit();
        }

        var verdict = new RawVerdict(result, received, code.CheckedBlocks, sign, options.Decoder.LlrScale is not null);
        verdict.WriteAssumptions(run);
        (string, string)? failure = verdict.Failure(written: IsWritable(result));
        if (failure is null)
        {
            run.Terminal.Error.WriteLine(verdict.Success);
        }

        return failure;
    }

    // The decoder options are made only so that the library checks the number.
    private static double? ParseScale(string text) => text.Equals("auto", StringComparison.OrdinalIgnoreCase)
        ? null
        : new DecoderOptions { LlrScale = Numbers.Parse(text) }.LlrScale;

    // Writing no LLRs makes the library refuse a format that holds only bits, before any decoding is done.
    private static RawFormat LlrFormatOf(string path)
    {
        RawFormat format = RawEndings.FormatOf(path);
        RawWriter.WriteLlrs(Stream.Null, format, []);
        return format;
    }

    private RawDecodingOptions ReadOptions(Invocation run) => new()
    {
        Decoder = new DecoderOptions { LlrScale = run.Read(_llrScale, ParseScale) },
        Channel = run.Number(_crossover) is double crossover ? new SymmetricChannel(crossover) : null,
        WithPosterior = run.Has(_posterior),
        Threads = run.Integer(_threads),
    };

    /// <summary>Adds the decoder's options, and refuses those that do not apply to these values.</summary>
    private RawDecodingOptions WithDecoderOptions(
        Invocation run, RawDecodingOptions options, RawCode code, ReceivedValues[] received)
    {
        bool areBits = Array.TrueForAll(received, values => values.Llrs.IsEmpty);
        run.RefuseUnless(areBits, "to LLRs", _crossover);

        // LLRs that are all 0 are read as erasures. A scale is no mistake then, and the verdict says that nothing was
        // received.
        bool isSilent = Array.TrueForAll(received, values => !values.Bits.Span.ContainsAnyExcept(Bit.Erased));
        bool isScaled = options.Decoder.LlrScale is not null;
        run.RefuseIf(areBits && isScaled && !isSilent, "to bits and erasures", _llrScale);
        bool erasures = areBits && options.Channel is null && code.CheckedBlocks == 0
            && Array.Exists(received, values => values.Bits.Span.Contains(Bit.Erased));
        DecoderOptions decoder = _decoding.Read(run, code.Ensemble, erasures);
        return options with { Decoder = decoder with { LlrScale = options.Decoder.LlrScale } };
    }
}
