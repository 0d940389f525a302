using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options of LTE's rate matching and transport blocks.</summary>
internal sealed class LteOptions
{
    private static readonly CodeDefaults Implied =
        new() { Scheme = Scheme.Turbo, Code = RscCode.Lte, Interleaver = Interleaver.Qpp };

    private readonly Option<string> _codeBits, _versions, _softBuffer, _layers;

    /// <param name="command">The verb.</param>
    /// <param name="several">Whether it takes several transmissions.</param>
    public LteOptions(Command command, bool several = false)
    {
        string each = several ? "; one value, or one for each file" : "";
        TransportBlock = command.AddValue(
            "--transport-block A", "LTE: frames of A bits, with its CRCs, code blocks and turbo code");
        _codeBits = command.AddValue(
            "--code-bits E",
            $"LTE: the bits of a frame after rate matching{each} [default: as many as before, in whole symbols]");
        _versions = command.AddValue("--rv 0|1|2|3", $"LTE: the redundancy version{each} [default: 0]");
        _softBuffer = command.AddValue(
            "--soft-buffer N", "LTE: the receiver's room for a frame, N_IR, in bits [default: unlimited]");
        _layers = command.AddValue("--layers N", "--transport-block: N_L, from 1 to 4 [default: 1]");
    }

    public Option<string> TransportBlock { get; }

    public IEnumerable<Option> All => [TransportBlock, _codeBits, _versions, _softBuffer, _layers];

    /// <summary>
    /// The code of <c>--transport-block</c>, if that is given. Other code options must agree with it.
    /// </summary>
    public LteTransportCode? ReadTransportCode(Invocation run, CodeOptions code)
    {
        if (run.Read(TransportBlock, text => new LteTransportCode(ParseInteger(text))) is not { } whole)
        {
            run.Refuse("without --transport-block", _layers);
            return null;
        }

        run.Refuse("to --transport-block, which chooses the blocks", code.BlockLength, code.ChainLength);
        run.Refuse("to --transport-block, whose rate --code-bits sets", code.Ensemble.Rate);
        RequireLte(code.With(Implied).Read(run), "--transport-block implies the code, so leave its options out.");
        return run.Read(_softBuffer, text => new LteTransportCode(whole.InformationLength, ParseInteger(text)))
            ?? whole;
    }

    /// <summary>How each transmission of a lone code block is rate-matched.</summary>
    public RawLayout[] ReadLayouts(Invocation run, CoupledCode code, int count)
    {
        RequireLte(code, "Give --turbo --code lte --interleaver qpp, or --transport-block.");
        return Array.ConvertAll(ReadTransmissions(run, count, (int)code.CodewordLength), transmission =>
            run.Read(_softBuffer, text => LteRawCodec.Layout(code, transmission, ParseInteger(text)))
                ?? LteRawCodec.Layout(code, transmission));
    }

    /// <summary>The transmissions of a transport block.</summary>
    public LteTransmission[] ReadTransmissions(Invocation run, LteTransportCode code, int count, int bitsPerSymbol)
    {
        int layers = run.Read(_layers, text => new LteTransmission(1, layers: ParseInteger(text)))?.Layers ?? 1;
        int unit = bitsPerSymbol * layers;
        LteTransmission[] transmissions = Array.ConvertAll(
            ReadTransmissions(run, count, (code.CodewordLength + unit - 1) / unit * unit),
            transmission => transmission with { BitsPerSymbol = bitsPerSymbol, Layers = layers });
        try
        {
            Array.ForEach(transmissions, transmission => code.SentRange(0, transmission));
            return transmissions;
        }
        catch (ArgumentException error)
        {
            throw new UsageException(_codeBits, ErrorMessages.Plain(error));
        }
    }

    private static int ParseInteger(string text) => Numbers.ToInt32(Numbers.ParseInteger(text));

    private static void RequireLte(CoupledCode code, string remedy)
    {
        try
        {
            LteRawCodec.Layout(code, new LteTransmission(codeBits: 1));
        }
        catch (ArgumentException error)
        {
            throw new UsageException($"{ErrorMessages.Plain(error)} {remedy}");
        }
    }

    private static LteTransmission[] Apply(
        string list, LteTransmission[] transmissions, Func<LteTransmission, int, LteTransmission> change)
    {
        int[] values = Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), ParseInteger);
        return values.Length == 1 || values.Length == transmissions.Length
            ? [.. transmissions.Select((transmission, i) => change(transmission, values[i % values.Length]))]
            : throw new FormatException(
                $"'{list}' has {values.Length} values for {transmissions.Length} transmission(s); a file holds one.");
    }

    private LteTransmission[] ReadTransmissions(Invocation run, int count, int codewordLength)
    {
        LteTransmission[] all = [.. Enumerable.Repeat(new LteTransmission(codewordLength), count)];
        all = run.Read(_codeBits, list => Apply(list, all, (one, e) => one with { CodeBits = e })) ?? all;
        return run.Read(_versions, list => Apply(list, all, (one, rv) => one with { RedundancyVersion = rv })) ?? all;
    }
}
