using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc channel</c>: damages a protected file, or adds noise to a codeword.</summary>
internal sealed class ChannelVerb : Verb
{
    // How far into an input to look for a packet. 4096 bytes would do for an undamaged protected file; reading more
    // costs little, and also tells one whose first packets are damaged.
    private const int BytesToInspect = 1 << 16;

    private readonly ConversionOptions _files;
    private readonly ChannelOptions _channel;
    private readonly LlrSignOption _llrSign;
    private readonly ErasureMarkOption _nan;
    private readonly CodeOptions _code;
    private readonly RawCodeOptions _rawCode;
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
        _llrSign = new LlrSignOption(Command, "awgn, rayleigh: the sign of the LLRs written");
        _nan = new ErasureMarkOption(Command);
        _code = new CodeOptions(Command);
        _rawCode = new RawCodeOptions(Command);
    }

    // The options that name a code. --seed is not among them, since it is also given just to pick the noise.
    private IEnumerable<Option> CodeChoices => _code.All.Where(option => option != _code.Seed).Concat(_rawCode.All);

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
        run.RefuseUnless(channel.IsRadio, "without --channel awgn or rayleigh", _llrSign.Option);
        run.RefuseUnless(channel.Kind == ChannelKind.Bec, "without --channel bec", _nan.Option);
        long seed = run.Long(_code.Seed) ?? 0;
        bool isRaw = run.Has(_files.Raw) || run.Has(_files.Format) || IsCodeword(_files.Input(run));
        string summary = isRaw ? AddNoise(run, channel, parameter, seed) : Damage(run, channel.Kind, parameter, seed);
        run.Terminal.Error.WriteLine(summary);
        return ExitCode.Done;
    }

    // A raw ending means a codeword, unless the file turns out to be a protected one. A named pipe has a length of 0
    // and is not inspected, since that would consume its data.
    private static bool IsCodeword(string path) =>
        RawEndings.IsKnown(path) && !(new FileInfo(path) is { Exists: true, Length: > 0 } && StartsProtected(path));

    private static bool StartsProtected(string path) =>
        InputFile.Read(path, stream => ProtectedFile.HasPacket(new BinaryReader(stream).ReadBytes(BytesToInspect)));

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

        // Eb/N0 needs only the rate, so --rate without other code options states the true rate and names no code.
        bool rateAlone = channel.IsRadio && CodeChoices.Where(run.Has).SequenceEqual([_code.Ensemble.Rate]);
        RawCode? code = !rateAlone && CodeChoices.Any(run.Has)
            ? _rawCode.Read(run, _code, channel.Modulation.BitsPerSymbol)
            : null;
        if (code is null && from == RawFormat.Packed && to != RawFormat.Packed)
        {
            run.Warn("Without the code's options, any padding in the last byte is sent as code bits.");
        }

        ErasureMark mark = _nan.Read(run, to);
        LlrSign sign = _llrSign.Read(run) ?? LlrSign.PositiveIsZero;
        return _files.Convert(run, "Transmitting", (input, output, _) =>
        {
            IReadOnlyList<int>? shape;
            byte[] sent = _code.Ensemble.Design.Read(run) is null
                ? RawReader.ReadBits(input, from, code?.FrameLengths[0], run.Warn, out shape)
                : ReadFramesOrBlocks(run, input, from, code!, out shape);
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

            RadioChannel radio = channel.ToRadio(ebN0Db, rate, isRateMatched: _rawCode.Lte.All.Any(run.Has));
            if (known is null && radio is { HasBitInterleaver: true, Coherence: > 1 })
            {
                run.Warn("Without the code's options the whole file is interleaved as one block, across its fades.");
            }

            return sender.Send(radio, known, sign);
        });
    }

    /// <summary>
    /// Reads the output of <c>encode</c> with a design: whole frames from <c>--raw</c>, or the bits of
    /// <c>--bytes</c>, which stop soon after the content and so mostly within a frame.
    /// </summary>
    /// <remarks>
    /// The input does not say which it is, and one reading cannot serve both. Given the frame length, the reader
    /// drops the padding of a packed file and a column of row numbers, and finds the frames among an array's axes,
    /// but it refuses a part of a frame. So that is tried first, on a copy, since a pipe can be read only once.
    /// </remarks>
    private static byte[] ReadFramesOrBlocks(
        Invocation run, Stream input, RawFormat format, RawCode code, out IReadOnlyList<int>? shape)
    {
        using var copy = new MemoryStream();
        input.CopyTo(copy);
        try
        {
            copy.Position = 0;
            return RawReader.ReadBits(copy, format, code.FrameLengths[0], run.Warn, out shape);
        }
        catch (InvalidDataException)
        {
            copy.Position = 0;
            byte[] bits = RawReader.ReadBits(copy, format, frameLength: null, run.Warn, out shape);
            long rest = bits.Length % code.FrameLengths[0];
            foreach (int length in code.BlockLengths.TakeWhile(length => length <= rest))
            {
                rest -= length;
            }

            if (rest > (format == RawFormat.Packed ? 7 : 0))
            {
                throw;
            }

            return bits;
        }
    }

    /// <summary>
    /// The Eb/N0 and rate to make the channel from. A channel takes no rate above 1, but a retransmission may have
    /// fewer bits than the information. The energy of a code bit, R·Eb, is then stated as an Eb at rate 1.
    /// </summary>
    private (double EbN0Db, double Rate) Energy(Invocation run, RawCode? code, double ebN0Db) => code switch
    {
        null => (ebN0Db, run.Number(_code.Ensemble.Rate).GetValueOrDefault()),
        { Rate: > 1 } => (ebN0Db + (10 * Math.Log10(code.Rate)), 1),
        _ => (ebN0Db, code.Rate),
    };

    // Without any code option, the input is taken for the default code only if it holds whole frames of it.
    private RawCode DefaultCode(Invocation run, int length)
    {
        RawCode code = _rawCode.Read(run, _code);
        return length % code.FrameLengths[0] == 0
            ? code
            : throw new UsageException("--ebn0 depends on the rate; give the code options of encode, or just --rate.");
    }
}
