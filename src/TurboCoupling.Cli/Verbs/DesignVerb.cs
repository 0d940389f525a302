using System.CommandLine;
using System.Text;

namespace TurboCoupling.Cli;

/// <summary><c>tcc design</c>.</summary>
internal sealed class DesignVerb : Verb
{
    private const string Searched = "searched";
    private const string OnlyStreams =
        "Only the library's streaming encoder and decoders take so long a chain; simulate and --raw refuse it.";

    private readonly EnsembleOptions _ensemble;
    private readonly OutputOptions _output;
    private readonly Option<string> _latency, _channel, _file, _time, _blockLength, _chainLength, _window, _seed;
    private readonly Option<bool> _force, _noTail, _list;

    public DesignVerb()
        : base(
            "design",
            "Find one good code for a rate and a latency; any choice that is given is kept",
            "tcc design --rate 1/2 --latency 64800 -o code.json",
            "tcc design --rate 3/4 --latency 16200 --channel awgn --code 5/7 -o code.json")
    {
        _latency = Command.AddValue("--latency BITS", "Most code bits in the decoder's window, 4000 to 1e6 [required]");
        _channel = Command.AddValue("--channel bec|awgn", "The channel [default: bec]");
        _file = Command.AddValue("-o, --output FILE.json", "Save the winner, for --design");
        _force = Command.AddFlag("-f, --force", "Replace that file if it exists");
        _time = Command.AddValue("--time TIME", "Take the best so far after 30, 0.5s or 2m [default: no limit]");
        _ensemble = new EnsembleOptions(Command, new CodeDefaults { IsSearched = true, LambdaHelp = Searched });
        _ensemble.Rate.Description = "The rate, 1/5 to 9/10; the true rate is at least 99% of it [required]";
        _ensemble.Puncture.Description = $"Periodic masks for the upper and lower parity [default: {Searched}]";
        _ensemble.Termination.Description = "PPC: how the chain ends [default: strong]";
        _ensemble.Rho.Hidden = _ensemble.Shorten.Hidden = true;
        _ensemble.Design.Hide();
        _blockLength = Command.AddValue("-K, --block-length K", $"Input length of a trellis [default: {Searched}]");
        _window = Command.AddValue("-W, --window W", $"Sliding window, at least m + 1 [default: {Searched}]");
        _chainLength = Command.AddValue("-L, --chain-length L", "Blocks in a frame [default: 100; --turbo: 1]");
        _noTail = Command.AddFlag("--no-tail", "Leave the trellises open");
        _seed = Command.AddValue("--seed N", "Seed of the search [default: 0]");
        _list = Command.AddFlag("--list", "Search nothing, and list the ready-made designs for --preset");
        _output = new OutputOptions(Command, plots: false);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        if (run.Has(_list))
        {
            Option[] ofSearch = [_latency, _channel, _file, _force, _time, _blockLength, _window, _chainLength];
            run.Refuse("to --list", [.. ofSearch, _noTail, _seed, .. _ensemble.All]);
            PresetReport.Write(run.Terminal.Out, format);
            return ExitCode.Done;
        }

        DesignRequest request = ReadRequest(run);
        string? path = run.Text(_file);
        run.RefuseIf(path is null, "without -o", _force);
        run.Read(_file, OutputOptions.RequireResultFile);

        // K is not known before the search, so it is estimated for an early warning. The search takes hardly any longer
        // blocks than those of a window of three.
        long likelyLength = request.BlockLength ?? (request.Latency / (request.Window ?? 3));
        if (likelyLength * request.ChainLength > CoupledCode.MaxFrameSize)
        {
            run.Warn(
                $"With L = {request.ChainLength}, K·L is likely to exceed {CoupledCode.MaxFrameSize}. {OnlyStreams}");
        }

        // Data may have been encoded with an earlier design, so that is never replaced unasked.
        using OutputFile? file = path is null ? null : FileArgument.Create(path, run.Has(_force));
        DesignOutcome outcome = LiveProgress.Show(
            run, "Designing", live => CodeDesigner.Run(request, Progress(run, live), run.CancellationToken));
        file?.Stream.Write(Encoding.UTF8.GetBytes(outcome.Winner.Design.ToJson()));
        file?.Commit();

        bool isPrinted = path is not null && StandardOutput.IsNamedBy(path);
        DesignReport.Write(request, outcome, isPrinted ? run.Terminal.Error : run.Terminal.Out, format);
        Warn(run, outcome);
        if (!isPrinted)
        {
            CoupledCode code = outcome.Winner.Design.Code;
            string next = (long)code.BlockLength * code.BlockCount > CoupledCode.MaxFrameSize
                ? OnlyStreams
                : $"For its curve: tcc simulate --design {path} --channel {Words.Of(request.Channel)}";
            run.Terminal.Error.WriteLine(
                path is null ? "The winner is not saved; -o FILE.json does that." : $"Saved. {next}");
        }

        return ExitCode.Done;
    }

    private static void Warn(Invocation run, DesignOutcome outcome)
    {
        if (!outcome.IsComplete)
        {
            run.Warn("--time ended the search, so this is the best design so far, and a repeat may find another.");
        }

        CoupledCode code = outcome.Winner.Design.Code;
        int? window = outcome.Winner.Design.Window;
        if (window == code.Ensemble.Memory + 1 && window < code.BlockCount)
        {
            run.Warn("in a window of only m + 1 blocks the predicted floor is rough; simulate it.");
        }
    }

    // Where standard error is no terminal, as in a log, each step gets a line in place of the bar.
    private static IProgress<(string Step, double Share)> Progress(Invocation run, LiveProgress live)
    {
        var steps = new HashSet<string>();
        return run.Terminal.IsInteractive ? live : new CallbackProgress<(string Step, double Share)>(now =>
        {
            lock (steps)
            {
                if (steps.Add(now.Step))
                {
                    run.Terminal.Error.WriteLine($"Designing, {(int)(100 * now.Share)}%: {now.Step}");
                }
            }
        });
    }

    private DesignRequest ReadRequest(Invocation run)
    {
        run.Refuse("to a design, in which it follows from the rate", _ensemble.Rho, _ensemble.Shorten);
        run.Refuse("to 'design', which writes such a file with -o", _ensemble.Design.Both);
        SchemeOption? scheme = _ensemble.NamesScheme(run) ? _ensemble.ReadScheme(run) : null;
        if (scheme is not null)
        {
            _ensemble.RefuseOptionsOfOtherSchemes(run, scheme);
            run.RefuseUnless(scheme.IsCoupled, "to an uncoupled code", _window);
        }

        if (run.Number(_ensemble.Rate) is not double rate || run.Long(_latency) is not long latency)
        {
            throw new UsageException("--rate and --latency are needed, as in --rate 1/2 --latency 64800.");
        }

        return new DesignRequest(rate, latency)
        {
            Channel = run.Read(_channel, ParseChannel),
            Scheme = scheme?.Scheme,
            UpperCode = run.Read(_ensemble.Code, RscCode.Parse),
            LowerCode = run.Read(_ensemble.LowerCode, RscCode.Parse),
            Lambda = run.Number(_ensemble.Lambda),
            Memory = run.Integer(_ensemble.Memory),
            Delay = run.Integer(_ensemble.Delay),
            Repetition = run.Integer(_ensemble.Repeat),
            Puncturing = run.Read(_ensemble.Puncture, PuncturingMask.Parse),
            Split = run.Number(_ensemble.Split),
            Termination = run.Choice<Termination>(_ensemble.Termination),
            BlockLength = run.Integer(_blockLength),
            Window = run.Integer(_window),
            ChainLength = run.Integer(_chainLength),
            HasTails = !run.Has(_noTail),
            Seed = run.Long(_seed) ?? 0,
            Time = run.Duration(_time),
        };
    }

    private static ChannelKind ParseChannel(string text) => text.ToLowerInvariant() switch
    {
        "bec" => ChannelKind.Bec,
        "awgn" => ChannelKind.Awgn,
        _ => throw new FormatException($"Codes are designed for bec or awgn, not for '{text}'."),
    };
}
