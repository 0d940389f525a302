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

    /// <summary>What a simulation sends: transport blocks, rate-matched code blocks or plain codewords.</summary>
    public FrameFormat ReadFrameFormat(Invocation run, CodeOptions code, Modulation modulation)
    {
        if (ReadTransportCode(run, code) is { } transport)
        {
            LteTransmission sent = ReadTransmissions(run, transport, count: 1, modulation.BitsPerSymbol)[0];
            long seed = run.Long(code.Seed) ?? 0;
            return new LteFrameFormat(transport.InformationLength, sent, run.Integer(_softBuffer), seed);
        }

        CoupledCode chosen = code.Read(run);
        if (!All.Any(run.Has))
        {
            return new FrameFormat(chosen);
        }

        int codeBits = (int)ReadLayouts(run, chosen, count: 1)[0].FrameLength;
        return new LteFrameFormat(chosen, new(codeBits, run.Integer(_versions) ?? 0), run.Integer(_softBuffer));
    }

    /// <summary>
    /// The code of <c>--transport-block</c>, if that is given. Other code options must agree with it.
    /// </summary>
    public LteTransportCode? ReadTransportCode(Invocation run, CodeOptions code)
    {
        if (run.Read(TransportBlock, text => new LteTransportCode(Numbers.ParseInt32(text))) is not { } unlimited)
        {
            run.Refuse("without --transport-block", _layers);
            return null;
        }

        run.Refuse("to --transport-block, which chooses the blocks", code.BlockLength, code.ChainLength);
        run.Refuse("to --transport-block, whose rate --code-bits sets", code.Ensemble.Rate);
        RequireLte(code.With(Implied).Read(run), "--transport-block implies the code, so leave its options out.");
        int length = unlimited.InformationLength;
        return run.Read(_softBuffer, text => new LteTransportCode(length, Numbers.ParseInt32(text))) ?? unlimited;
    }

    /// <summary>How each transmission of a single code block, without a transport block, is rate-matched.</summary>
    public RawLayout[] ReadLayouts(Invocation run, CoupledCode code, int count)
    {
        RequireLte(code, "Give --turbo --code lte --interleaver qpp, or --transport-block.");
        return Array.ConvertAll(ReadTransmissions(run, count, (int)code.CodewordLength), transmission =>
            run.Read(_softBuffer, text => LteRawCodec.Layout(code, transmission, Numbers.ParseInt32(text)))
                ?? LteRawCodec.Layout(code, transmission));
    }

    /// <summary>The transmissions of a transport block.</summary>
    public LteTransmission[] ReadTransmissions(Invocation run, LteTransportCode code, int count, int bitsPerSymbol)
    {
        // The transmission is made only so that the library checks the number.
        int layers = run.Read(_layers, text => new LteTransmission(1, layers: Numbers.ParseInt32(text)))?.Layers ?? 1;

        // By default the whole codeword is sent, rounded up to a whole symbol on every layer.
        int unit = bitsPerSymbol * layers;
        LteTransmission[] transmissions = Array.ConvertAll(
            ReadTransmissions(run, count, (code.CodewordLength + unit - 1) / unit * unit),
            transmission => transmission with { BitsPerSymbol = bitsPerSymbol, Layers = layers });
        try
        {
            // This throws if the code bits cannot be shared out among the code blocks.
            Array.ForEach(transmissions, transmission => code.SentRange(0, transmission));
            return transmissions;
        }
        catch (ArgumentException error)
        {
            throw new UsageException(_codeBits, ErrorMessages.Plain(error));
        }
    }

    // The layout is made only because the library refuses one for any code but LTE's.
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

    // Applies a list of values to the transmissions: one value for each, or one for all.
    private static LteTransmission[] SetEach(
        string list, LteTransmission[] transmissions, Func<LteTransmission, int, LteTransmission> change)
    {
        int[] values = Array.ConvertAll(list.Split(',', StringSplitOptions.TrimEntries), Numbers.ParseInt32);
        return values.Length == 1 || values.Length == transmissions.Length
            ? [.. transmissions.Select((transmission, i) => change(transmission, values[i % values.Length]))]
            : throw new FormatException(
                $"'{list}' has {values.Length} values for {transmissions.Length} transmission(s); a file holds one.");
    }

    private LteTransmission[] ReadTransmissions(Invocation run, int count, int codewordLength)
    {
        LteTransmission[] all = [.. Enumerable.Repeat(new LteTransmission(codewordLength), count)];
        all = run.Read(_codeBits, list => SetEach(list, all, (one, e) => one with { CodeBits = e })) ?? all;
        all = run.Read(_versions, list => SetEach(list, all, (one, rv) => one with { RedundancyVersion = rv })) ?? all;
        return all;
    }
}
