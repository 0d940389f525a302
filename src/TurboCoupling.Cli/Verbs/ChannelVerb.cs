using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc channel</c>: damages a protected file, or adds noise to a codeword.</summary>
internal sealed class ChannelVerb : Verb
{
    private readonly ConversionOptions _files;
    private readonly ChannelOptions _channel;
    private readonly Option<string> _llrSign;
    private readonly ErasureMarkOption _nan;
    private readonly CodeOptions _code;
    private readonly RawCodeOptions _frames;
    private readonly FileDamage _damage;

    public ChannelVerb()
        : base(
            "channel",
            "Damage a protected file, or add noise to a codeword",
            "tcc channel photo.tcc --channel bec --epsilon 0.4 -o damaged.tcc",
            "tcc channel photo.tcc --crossover 0.02 -o - | tcc channel - --cut 0:5e5 -o damaged.tcc",
            "tcc channel codeword.npy --channel awgn --ebn0 2 -o llrs.npy --turbo --code lte -K 40",
            "tcc channel codeword.npy --channel rayleigh --modulation 16qam --ebn0 6 -o llrs.npy --pic -r 1/2")
    {
        _files = new ConversionOptions(
            Command, "The protected file or codeword", "IN is a codeword, as is any other file with a raw ending");
        _channel = new ChannelOptions(
            Command,
            "VALUE",
            epsilon: "The probability of losing a packet or a code bit",
            ebN0: "Eb/N0 in dB, at the true rate of the code below, or at --rate if that is given alone",
            crossover: "The probability of flipping a bit");
        _damage = new FileDamage(Command, _files);
        _llrSign = Command.AddValue(
            "--llr-sign positive-is-zero|positive-is-one",
            "awgn, rayleigh: the sign of the LLRs written [default: positive-is-zero]");
        _nan = new ErasureMarkOption(Command);
        _code = new CodeOptions(Command);
        _frames = new RawCodeOptions(Command);
    }

    // The seed picks the noise too, so it does not name a code.
    private IEnumerable<Option> CodeChoices => _code.All.Where(option => option != _code.Seed).Concat(_frames.All);

    public override int Run(Invocation run)
    {
        if (_damage.Rearrange(run, _code.Seed) is { } done)
        {
            run.Terminal.Error.WriteLine(done);
            return ExitCode.Done;
        }

        ChannelChoice channel = _channel.Read(run);
        double parameter = run.Number(channel.Parameter)
            ?? throw new UsageException($"The {Words.Of(channel.Kind)} channel needs {channel.Parameter.Name}.");
        run.RefuseUnless(channel.IsRadio, "without --channel awgn or rayleigh", _llrSign);
        run.RefuseUnless(channel.Kind == ChannelKind.Bec, "without --channel bec", _nan.Option);
        long seed = run.Long(_code.Seed) ?? 0;
        run.Terminal.Error.WriteLine(run.Has(_files.Raw) || run.Has(_files.Format) || IsCodeword(_files.Input(run))
            ? AddNoise(run, channel, parameter, seed)
            : Damage(run, channel.Kind, parameter, seed));
        return ExitCode.Done;
    }

    // A pipe has no length, and must not be read twice.
    private static bool IsCodeword(string path) =>
        RawEndings.IsKnown(path) && !(new FileInfo(path) is { Exists: true, Length: > 0 } && StartsProtected(path));

    private static bool StartsProtected(string path) =>
        InputFile.Read(path, stream => ProtectedFile.HasPacket(new BinaryReader(stream).ReadBytes(1 << 16)));

    private string Damage(Invocation run, ChannelKind kind, double parameter, long seed)
    {
        if (kind is ChannelKind.Awgn or ChannelKind.Rayleigh)
        {
            throw new UsageException($"A protected file cannot carry the LLRs of --channel {Words.Of(kind)}; "
                + "use bec or bsc, or --raw for a codeword.");
        }

        run.Refuse(
            "to a protected file, which records its code; a codeword needs --raw", [.. CodeChoices, _nan.Option]);
        return _damage.Transmit(run, kind, parameter, seed);
    }

    private string AddNoise(Invocation run, ChannelChoice channel, double parameter, long seed)
    {
        (RawFormat from, RawFormat to) = _files.CodeInputAndOutput(run);
        bool rateAlone = channel.IsRadio && CodeChoices.Where(run.Has).SequenceEqual([_code.Ensemble.Rate]);
        RawCode? code = !rateAlone && CodeChoices.Any(run.Has)
            ? _frames.Read(run, _code, channel.Modulation.BitsPerSymbol)
            : null;
        if (code is null && from == RawFormat.Packed && to != RawFormat.Packed)
        {
            run.Warn("Without the code's options, any padding in the last byte is sent as code bits.");
        }

        ErasureMark mark = _nan.Read(run, to);
        LlrSign sign = run.Choice<LlrSign>(_llrSign) ?? LlrSign.PositiveIsZero;
        return _files.Convert(run, "Transmitting", (input, output, _) =>
        {
            byte[] sent = ReadSent(run, input, from, code, out var shape);
            var sender = new CodewordSender(sent, seed, output, to, mark, shape);
            if (!channel.IsRadio)
            {
                return channel.Kind == ChannelKind.Bec
                    ? sender.Send(new ErasureChannel(parameter))
                    : sender.Send(new SymmetricChannel(parameter));
            }

            RawCode? known = code ?? (rateAlone ? null : DefaultCode(run, sent.Length));
            var (ebN0Db, rate) = Energy(run, known, parameter);
            if (!channel.IsModulated)
            {
                return sender.Send(AwgnChannel.FromEbN0(ebN0Db, rate), sign);
            }

            RadioChannel radio = channel.ToRadio(ebN0Db, rate, isRateMatched: _frames.Lte.All.Any(run.Has));
            if (known is null && radio is { HasBitInterleaver: true, Coherence: > 1 })
            {
                run.Warn("Without the code's options the whole file is interleaved as one block, across its fades.");
            }

            RawWriter.WriteLlrs(output, to, SymbolSender.Transmit(radio, sent, known, seed), sign, shape);
            return SymbolSender.Describe(radio, sent.Length);
        });
    }

    // What 'encode --bytes' makes of a design need not be whole frames.
    private byte[] ReadSent(
        Invocation run, Stream input, RawFormat format, RawCode? code, out IReadOnlyList<int>? shape)
    {
        if (_code.Ensemble.Design.Read(run) is null)
        {
            return RawReader.ReadBits(input, format, code?.FrameLengths[0], run.Warn, out shape);
        }

        using var file = new MemoryStream();
        input.CopyTo(file);
        try
        {
            file.Position = 0;
            return RawReader.ReadBits(file, format, code!.FrameLengths[0], run.Warn, out shape);
        }
        catch (InvalidDataException)
        {
            file.Position = 0;
            return RawReader.ReadBits(file, format, frameLength: null, run.Warn, out shape);
        }
    }

    // A retransmission may have fewer bits than the information, and its energy is then stated for a code bit.
    private (double EbN0Db, double Rate) Energy(Invocation run, RawCode? code, double ebN0Db) => code switch
    {
        null => (ebN0Db, run.Number(_code.Ensemble.Rate).GetValueOrDefault()),
        { Rate: > 1 } => (ebN0Db + (10 * Math.Log10(code.Rate)), 1),
        _ => (ebN0Db, code.Rate),
    };

    private RawCode DefaultCode(Invocation run, int length) =>
        _frames.Read(run, _code) is var usual && length % usual.FrameLengths[0] == 0
            ? usual
            : throw new UsageException("--ebn0 depends on the rate; give the code options of encode, or just --rate.");
}
