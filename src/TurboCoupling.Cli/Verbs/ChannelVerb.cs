using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc channel</c>: damages a protected file, or adds noise to a codeword.</summary>
internal sealed class ChannelVerb : Verb
{
    private readonly ConversionOptions _files;
    private readonly ChannelOptions _channel;
    private readonly Option<string> _llrSign;
    private readonly CodeOptions _code;

    public ChannelVerb()
        : base(
            "channel",
            "Damage a protected file, or add noise to a codeword.",
            "tcc channel photo.tcc --channel bec --epsilon 0.4 -o damaged.tcc",
            "tcc channel codeword.npy --channel awgn --ebn0 2 -o llrs.npy --turbo --code lte -K 40")
    {
        _files = new ConversionOptions(
            Command, "The protected file or codeword", "IN is a codeword, as is any other file with a raw ending");
        _channel = new ChannelOptions(
            Command,
            "VALUE",
            epsilon: "The probability of losing a packet or a code bit",
            ebN0: "Eb/N0 in dB, at the true rate of the code below, or at --rate if that is given alone",
            crossover: "The probability of flipping a bit");
        _llrSign = Command.AddValue(
            "--llr-sign positive-is-zero|positive-is-one", "awgn: the sign of the LLRs written [default: positive-is-zero]");
        _code = new CodeOptions(Command);
    }

    // The seed picks the noise too, so it does not name a code.
    private IEnumerable<Option> CodeChoices => _code.All.Where(option => option != _code.Seed);

    public override int Run(Invocation run)
    {
        var (kind, option) = _channel.Read(run);
        double parameter = run.Number(option) ?? throw new UsageException($"The {Words.Of(kind)} channel needs {option.Name}.");
        run.Refuse("without --channel awgn", kind == ChannelKind.Awgn ? [] : [_llrSign]);
        long seed = run.Long(_code.Seed) ?? 0;
        run.Terminal.Error.WriteLine(run.Has(_files.Raw) || IsCodeword(_files.Input(run))
            ? AddNoise(run, kind, parameter, seed)
            : Damage(run, kind, parameter, seed));
        return ExitCode.Done;
    }

    // A pipe has no length, and must not be read twice.
    private static bool IsCodeword(string path)
    {
        byte[] start = new byte[1 << 16];
        return RawEndings.IsKnown(path) && (new FileInfo(path) is { Exists: true, Length: 0 } || !InputFile.Read(
            path, input => ProtectedFile.HasPacket(start.AsSpan(0, input.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)))));
    }

    private string Damage(Invocation run, ChannelKind kind, double parameter, long seed)
    {
        if (kind == ChannelKind.Awgn)
        {
            throw new UsageException(
                "A protected file holds bytes and cannot carry the LLRs of --channel awgn; use bec or bsc, or --raw for a codeword.");
        }

        run.Refuse("to a protected file, which records its code; a codeword needs --raw", CodeChoices);
        var (packets, lost) = _files.Convert(run, "Transmitting", (input, output, progress) => kind == ChannelKind.Bec
            ? PacketChannel.Transmit(input, output, new ErasureChannel(parameter), seed, progress, run.CancellationToken)
            : PacketChannel.Transmit(input, output, new SymmetricChannel(parameter), seed, progress, run.CancellationToken));
        return kind == ChannelKind.Bec
            ? $"Lost {lost} of {packets} packets."
            : $"Flipped bits in {lost} of {packets} packets; a decoder takes each of these as lost.";
    }

    private string AddNoise(Invocation run, ChannelKind kind, double parameter, long seed)
    {
        RawFormat from = RawEndings.FormatOf(_files.Input(run)), to = RawEndings.FormatOf(_files.Output(run));
        bool rateAlone = kind == ChannelKind.Awgn && CodeChoices.Where(run.Has).SequenceEqual([_code.Ensemble.Rate]);
        CoupledCode? code = !rateAlone && CodeChoices.Any(run.Has) ? _code.Read(run) : null;
        if (code is null && from == RawFormat.Packed && to != RawFormat.Packed)
        {
            run.Warn("Without the code's options, any padding in the last byte is sent as code bits.");
        }

        return _files.Convert(run, "Transmitting", (input, output, _) =>
        {
            byte[] sent = RawReader.ReadBits(input, from, code?.CodewordLength);
            return kind switch
            {
                ChannelKind.Bec => Erase(sent, new ErasureChannel(parameter), seed, output, to),
                ChannelKind.Bsc => Flip(sent, new SymmetricChannel(parameter), seed, output, to),
                _ => AddGaussianNoise(run, sent, AwgnChannel.FromEbN0(parameter, code?.Rate ?? RateWithoutCode(run, sent.Length)), seed, output, to),
            };
        });
    }

    private double RateWithoutCode(Invocation run, int length) =>
        run.Number(_code.Ensemble.Rate)
        ?? (_code.Read(run) is var usual && length % usual.CodewordLength == 0
            ? usual.Rate
            : throw new UsageException("--ebn0 depends on the rate; give the code's options as for encode, or just --rate."));

    private static string Erase(byte[] sent, ErasureChannel channel, long seed, Stream output, RawFormat format)
    {
        byte[] received = channel.Transmit(sent, seed);
        RawWriter.WriteBits(output, format, received);
        return $"Erased {received.AsSpan().Count(Bit.Erased)} of {sent.Length} bits.";
    }

    private static string Flip(byte[] sent, SymmetricChannel channel, long seed, Stream output, RawFormat format)
    {
        float[] llrs = channel.Transmit(sent, seed);
        byte[] received = Array.ConvertAll(llrs, llr => float.IsNegative(llr) ? (byte)1 : (byte)0);
        if (format == RawFormat.F32)
        {
            RawWriter.WriteLlrs(output, format, llrs);
        }
        else
        {
            RawWriter.WriteBits(output, format, received);
        }

        return $"Flipped {sent.Where((bit, i) => bit != received[i]).Count()} of {sent.Length} bits.";
    }

    private string AddGaussianNoise(Invocation run, byte[] sent, AwgnChannel channel, long seed, Stream output, RawFormat format)
    {
        RawWriter.WriteLlrs(output, format, channel.Transmit(sent, seed), run.Choice<LlrSign>(_llrSign) ?? default);
        return $"Sent {sent.Length} bits at Es/N0 = {channel.EsN0Db:F3} dB, with σ = {channel.Sigma:G4}.";
    }
}
