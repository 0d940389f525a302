using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc decode --raw</c>: received values to information bits.</summary>
internal sealed class RawDecoding
{
    private readonly ConversionOptions _files;
    private readonly Argument<string[]> _more;
    private readonly Option<string> _softFormat, _llrSign, _llrScale, _crossover, _posterior, _threads;
    private readonly ErasureMarkOption _nan;
    private readonly CodeOptions _code;
    private readonly RawCodeOptions _frames;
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
        _llrSign = command.AddValue(
            "--llr-sign positive-is-zero|positive-is-one",
            "IN holds LLRs of this sign, or turns --soft-format round [default: positive-is-zero]");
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
        _frames = new RawCodeOptions(command, several: true);
        _modulation = new SymbolSizeOption(command);
        _decoding = new DecodingOptions(command);
    }

    public IEnumerable<Option> All =>
    [
        _softFormat, _llrSign, _llrScale, _crossover, _posterior, _threads, _nan.Option, _modulation.Option,
        .. _code.All, .. _frames.All, .. _decoding.All,
    ];

    /// <summary>The codec for <c>--bytes</c>, which takes a design and what is known of the LLRs.</summary>
    public ByteCodec ReadCodec(Invocation run)
    {
        DesignOption design = _code.Ensemble.Design;
        run.Refuse("to --bytes", All.Except([.. design.Both, _llrSign, _llrScale]));
        return new ByteCodec(design.Require(run))
        {
            LlrSign = run.Choice<LlrSign>(_llrSign) ?? LlrSign.PositiveIsZero,
            LlrScale = ReadOptions(run).Decoder.LlrScale,
        };
    }

    public string[] MoreInputs(Invocation run) => run.Get(_more) ?? [];

    /// <returns>What failed and why, or null.</returns>
    public (string What, string Advice)? Run(Invocation run)
    {
        (RawFormat from, RawFormat to) = (_files.CodeInput(run), _files.InformationOutput(run));
        LlrSign? sign = run.Choice<LlrSign>(_llrSign);
        SoftFormat? soft = run.Choice<SoftFormat>(_softFormat);
        ErasureMark mark = _nan.Read(run, to);
        RawDecodingOptions options = ReadOptions(run);
        string[] more = MoreInputs(run);
        RawCode code = _frames.Read(run, _code, _modulation.Read(run, _frames.Lte), transmissions: 1 + more.Length);
        run.RefuseIf(code.CheckedBlocks > 0, "to --transport-block, whose blocks stop at their CRC", _posterior);
        RawFormat posteriorFormat = run.Read(_posterior, LlrFormatOf);
        using OutputFile? posterior = _files.CreateBeside(run, _posterior);
        ReceivedValues Read(Stream input, RawFormat format, int index) =>
            RawReader.ReadReceived(input, format, code.FrameLengths[index], sign, run.Warn, soft);
        ReceivedValues[] received = [.. more.Select((path, i) =>
            FileArgument.Read(path, file => Read(file, RawEndings.FormatOf(path), i + 1)))];

        bool Fits(RawDecodingResult result) => to != RawFormat.Packed || !result.Bits.Span.Contains(Bit.Erased);
        RawDecodingResult Decode(Stream input, Stream output, IProgress<long> _)
        {
            received = [Read(input, from, 0), .. received];
            RawDecodingResult result = code.Decode(received, Suit(run, options, code, received), run.CancellationToken);
            if (Fits(result))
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

        RawDecodingResult result = _files.Convert(run, "Decoding", Decode, keep: Fits);
        if (Fits(result))
        {
            posterior?.Commit();
        }

        var verdict = new RawVerdict(result, received, code.CheckedBlocks, sign, options.Decoder.LlrScale is not null);
        verdict.Remark(run);
        (string, string)? failure = verdict.Failure(written: Fits(result));
        if (failure is null)
        {
            run.Terminal.Error.WriteLine(verdict.Success);
        }

        return failure;
    }

    private static double? ParseScale(string text) => text.Equals("auto", StringComparison.OrdinalIgnoreCase)
        ? null
        : new DecoderOptions { LlrScale = Numbers.Parse(text) }.LlrScale;

    // Writing nothing refuses a format of bits before the work is done.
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
    private RawDecodingOptions Suit(Invocation run, RawDecodingOptions options, RawCode code, ReceivedValues[] received)
    {
        bool areBits = Array.TrueForAll(received, values => values.Llrs.IsEmpty);
        run.RefuseUnless(areBits, "to LLRs", _crossover);
        bool isSilent = Array.TrueForAll(received, values => !values.Bits.Span.ContainsAnyExcept(Bit.Erased));
        bool isScaled = options.Decoder.LlrScale is not null;
        run.RefuseIf(areBits && isScaled && !isSilent, "to bits and erasures", _llrScale);
        bool erasures = areBits && options.Channel is null && code.CheckedBlocks == 0
            && Array.Exists(received, values => values.Bits.Span.Contains(Bit.Erased));
        DecoderOptions decoder = _decoding.Read(run, code.Ensemble, erasures);
        return options with { Decoder = decoder with { LlrScale = options.Decoder.LlrScale } };
    }
}
