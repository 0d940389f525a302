using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc encode</c>: a file to a protected file, or information bits to code bits.</summary>
internal sealed class EncodeVerb : Verb
{
    private static readonly ProtectionOptions Protection = new();

    private static readonly CodeDefaults FileDefaults = new()
    {
        Scheme = Protection.Ensemble.Scheme,
        Code = Protection.Ensemble.UpperCode,
        Lambda = Protection.Ensemble.Lambda,
        LambdaHelp = "1/3, measured on files, or what a rate below 1/4 needs; for another scheme or m, the best one",
        Design = Design,
        Rate = Protection.Ensemble.Rate,
        RateHelp = "1/2",
        BlockLength = Protection.BlockLength,
        Interleaver = Protection.Interleaver,
    };

    private readonly ConversionOptions _files;
    private readonly CodeOptions _code;
    private readonly RawCodeOptions _rawCode;
    private readonly SymbolSizeOption _modulation;
    private readonly Option<bool> _bytes;

    public EncodeVerb()
        : base(
            "encode",
            "Protect a file against loss and damage, or encode bare bits",
            "tcc encode photo.jpg -o photo.tcc --rate 1/2",
            "tcc encode --bytes photo.jpg -o sent.bin --preset 1/2",
            "tar c photos | tcc encode - -o photos.tcc --rate 2/3",
            "tcc encode --raw bits.txt -o codeword.npy --turbo --code lte --interleaver qpp -K 40",
            "tcc encode --raw bits.txt -o sent.npy --transport-block 7992 --code-bits 14400 --modulation qpsk")
    {
        _files = new ConversionOptions(
            Command,
            "The file to protect, to which K and L are cut down",
            "Turn whole frames of bits into code bits, with the code defaults of decode and simulate");
        _bytes = Command.AddFlag("--bytes", "Turn any content into code bits for a link, with --preset or --design");
        _code = new CodeOptions(Command, FileDefaults);
        _rawCode = new RawCodeOptions(Command);
        _modulation = new SymbolSizeOption(Command);
    }

    public override int Run(Invocation run)
    {
        Option? mode = run.OneOf(_files.Raw, _bytes);
        string summary = mode is null ? Protect(run) : mode == _bytes ? EncodeBytes(run) : EncodeBits(run);
        run.Terminal.Error.WriteLine(summary);
        return ExitCode.Done;
    }

    // The default scheme of files keeps the λ that was measured to suit them. Any other gets the best threshold.
    private static Ensemble Design(Invocation run, Ensemble template, double rate) =>
        template is { Scheme: Scheme.Ppc, Memory: 1, Shortening: 0 }
            ? ProtectionOptions.EnsembleFor(rate)
                .WithCode(template.UpperCode, template.LowerCode)
                .WithSplit(template.Split)
                .WithTermination(template.Termination)
            : new CodeDefaults().Design(run, template, rate);

    private string Protect(Invocation run)
    {
        run.Refuse("to a protected file; it needs --raw", [.. _rawCode.All, _modulation.Option, _files.Format]);
        run.Refuse(
            "to a protected file, which cannot record a designed code; it needs --raw or --bytes",
            _code.Ensemble.Design.Both);

        // The scheme is checked alone first. With one that files cannot take, the default λ or rate could fail below,
        // with a message about an option that the user never gave.
        (Protection with { Ensemble = Ensemble.Create(_code.Ensemble.ReadScheme(run).Scheme) }).Validate();
        var options = new ProtectionOptions
        {
            BlockLength = run.Integer(_code.BlockLength) ?? Protection.BlockLength,
            ChainLength = run.Integer(_code.ChainLength),
            Interleaver = _code.ReadInterleaver(run),
            Seed = run.Long(_code.Seed) ?? Protection.Seed,
            HasTails = !run.Has(_code.NoTail),
            Ensemble = _code.Ensemble.ReadRequests(run)[0].Ensemble,
        };

        // Reading the ensemble may start a search for λ, so the options are checked with its template first.
        options.Validate();
        _files.RefuseTerminalOutput(run);
        options = options with { Ensemble = _code.Ensemble.Read(run) };
        ProtectionReport report = _files.Convert(run, "Encoding", (input, output, progress) =>
            ProtectedFile.Encode(input, output, options, progress, run.CancellationToken));
        return $"Protected {report.Length} bytes in {report.Packets} packets, {report.ProtectedLength} bytes in all.\n"
            + $"Code: {report.Code}.\n"
            + (report.LongestHole(run.CancellationToken) is > 0 and long hole
                ? $"It survives one hole of up to {hole} bytes."
                : "With so little redundancy, no hole is sure to be repaired.")
            + (report is { Stripes: > 1, FormatVersion: 1 }
                ? $"\nIn a pipe the {report.Stripes} stripes are not interleaved; -o FILE survives longer holes."
                : "");
    }

    private string EncodeBytes(Invocation run)
    {
        run.Refuse("to --bytes", [.. _rawCode.All, _modulation.Option, _code.Seed]);
        var codec = new ByteCodec(_code.Ensemble.Design.Require(run));
        RawFormat format = _files.CodeOutput(run);
        if (format != RawFormat.Text)
        {
            _files.RefuseTerminalOutput(run, "That format");
        }

        long length = _files.Convert(run, "Encoding", (input, output, _) =>
            codec.EncodeAsync(input, output, format, run.CancellationToken).GetAwaiter().GetResult());
        return $"Encoded {length} bytes into {codec.CodeBits(length)} code bits.";
    }

    private string EncodeBits(Invocation run)
    {
        (RawFormat from, RawFormat to) = (_files.InformationInput(run), _files.CodeOutput(run));
        RawCode code = _rawCode.Read(run, _code.With(new CodeDefaults()), _modulation.Read(run, _rawCode.Lte));
        int frames = _files.Convert(run, "Encoding", (input, output, _) =>
        {
            byte[] bits = RawReader.ReadBits(input, from, code.InformationLength, run.Warn, out var shape);
            RawWriter.WriteBits(output, to, code.Encode(bits), default, shape);
            return (int)(bits.Length / code.InformationLength);
        });
        return $"Encoded {frames} × {code.InformationLength} bits into {frames} × {code.FrameLengths[0]}, "
            + $"at a true rate of {code.Rate:G6}.";
    }
}
