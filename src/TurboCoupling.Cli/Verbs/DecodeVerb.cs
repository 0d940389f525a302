using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc decode</c>: a protected file back to its content, or received values to information bits.</summary>
internal sealed class DecodeVerb : Verb
{
    private readonly ConversionOptions _files;
    private readonly Option<bool> _bytes, _partial, _verify, _strict;
    private readonly RawDecoding _raw;

    public DecodeVerb()
        : base(
            "decode",
            "Restore a protected file, or decode received bits or LLRs",
            "tcc decode damaged.tcc -o photo.jpg",
            "tcc decode --verify photo.tcc",
            "tcc decode --bytes llrs.f32 -o photo.jpg --preset 1/2",
            "tcc decode --raw llrs.npy -o bits.txt --turbo --code lte --interleaver qpp -K 40",
            "tcc decode --raw first.i8 second.i8 -o bits.txt --transport-block 7992 --code-bits 14400 --rv 0,2")
    {
        _files = new ConversionOptions(
            Command,
            "The protected file",
            "Decode whole frames of bits, erasures or LLRs, with the code given by the options below");
        _bytes = Command.AddFlag("--bytes", "Turn received values back into the content of 'encode --bytes'");
        _partial = Command.AddFlag(
            "--partial", "Beyond repair, write what was recovered, with zeros for the rest; still exits 1");
        _verify = Command.AddFlag(
            "--verify", "Write nothing; say whether IN is whole, repairable or lost (exit 1), and what margin is left");
        _strict = Command.AddFlag("--strict", "--verify: exit 3 if IN is repairable, and 0 only if it is whole");
        _raw = new RawDecoding(Command, _files);
    }

    public override int Run(Invocation run)
    {
        Option? mode = run.OneOf(_files.Raw, _bytes);
        if (mode != _files.Raw && _raw.MoreInputs(run) is [string second, ..])
        {
            throw new UsageException($"'{second}' is a second input; only decode --raw combines several.");
        }

        return mode is null ? DecodeFile(run) : mode == _bytes ? DecodeBytes(run) : DecodeRaw(run);
    }

    private static int Fail(Invocation run, string what, string advice)
    {
        run.Terminal.Error.WriteLine($"tcc: {what}\n{advice}");
        return ExitCode.Failed;
    }

    private static void WarnOfInput(Invocation run, RecoveryReport report)
    {
        if (report.UnreadableBytes > 0)
        {
            run.Warn($"{report.UnreadableBytes} bytes could not be read, and count as lost. The disk may be failing.");
        }

        if (report.ForeignPosition is long position)
        {
            run.Warn($"Ignored {report.ForeignPackets} packets of another protected file, from byte {position} on.");
        }
    }

    private int DecodeFile(Invocation run)
    {
        run.Refuse("to a protected file, which records its code; it needs --raw", [.. _raw.All, _files.Format]);
        return run.Has(_verify) ? Verify(run) : Restore(run);
    }

    private int Verify(Invocation run)
    {
        run.Refuse("to --verify, which writes nothing", [.. _files.Output, _partial]);
        RecoveryReport report = _files.Read(
            run, "Verifying", (input, progress) => ProtectedFile.Verify(input, progress, run.CancellationToken));
        WarnOfInput(run, report);
        run.Terminal.Out.WriteLine(FileVerdict.Of(report));
        return report.Condition switch
        {
            FileCondition.Lost => ExitCode.Failed,
            FileCondition.Repairable when run.Has(_strict) => ExitCode.Repairable,
            _ => ExitCode.Done,
        };
    }

    private int Restore(Invocation run)
    {
        run.Refuse("without --verify", _strict);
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

        WarnOfInput(run, report);
        if (!report.IsComplete)
        {
            return Fail(run, report.ToString(), partial
                ? $"Wrote {report.WrittenBytes} bytes, with zeros where content is missing."
                : "Add --partial to write what was recovered.");
        }

        run.Terminal.Error.WriteLine(report);
        return ExitCode.Done;
    }

    private int DecodeBytes(Invocation run)
    {
        run.Refuse("to --bytes", _verify, _strict);
        ByteCodec codec = _raw.ReadCodec(run);
        RawFormat format = _files.CodeInput(run);
        bool partial = run.Has(_partial);
        ReceptionReport report;
        try
        {
            report = _files.Convert(run, "Decoding", (input, output, _) => (partial
                ? codec.SalvageAsync(input, format, output, run.CancellationToken)
                : codec.DecodeAsync(input, format, output, run.CancellationToken)).GetAwaiter().GetResult());
        }
        catch (ContentLossException loss)
        {
            report = loss.Report;
        }

        if (report.IsComplete)
        {
            run.Terminal.Error.WriteLine(report);
            return ExitCode.Done;
        }

        return Fail(run, report.ToString(), report.Cause switch
        {
            FailureCause.OtherPreset => $"Give --preset {report.Sender}.",
            FailureCause.OppositeSign => $"Give {LlrSignOption.OppositeOf(codec.LlrSign)}.",
            FailureCause.InvertedBits => "Invert the bits before they are decoded.",
            _ when partial => $"Wrote {report.Length} bytes, with zeros where content is missing.",
            _ when report.Length == 0 => "Check the code and the format of the values against the sender's.",
            _ => "Add --partial to write what was recovered.",
        });
    }

    private int DecodeRaw(Invocation run)
    {
        run.Refuse("to --raw, which writes what it recovers", _partial);
        run.Refuse("to --raw, whose files have no checksum", _verify, _strict);
        return _raw.Run(run) is var (what, advice) ? Fail(run, what, advice) : ExitCode.Done;
    }
}
