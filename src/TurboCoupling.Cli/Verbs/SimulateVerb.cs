using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc simulate</c>.</summary>
internal sealed class SimulateVerb : Verb
{
    // Shared among the points if no limit is given. It is a choice that trades precision for a quick first answer.
    private static readonly TimeSpan DefaultTotalTime = TimeSpan.FromSeconds(10);

    private readonly CodeOptions _code;
    private readonly LteOptions _lte;
    private readonly ChannelSweepOptions _channel;
    private readonly DecodingOptions _decoding;
    private readonly OutputOptions _output;
    private readonly BoundOptions _bound;
    private readonly Option<string> _frameErrors, _frames, _time, _threads, _file, _shard;
    private readonly Option<bool> _fixedCode;

    public SimulateVerb()
        : base(
            "simulate",
            "Measure error rates by Monte-Carlo simulation",
            "tcc simulate --channel bec",
            "tcc simulate --ppc -r 1/2 --epsilon 0.46:0.005:0.49 -o run.json --plot run.svg",
            "tcc simulate --turbo --code lte --interleaver qpp --ebn0 0.3:0.1:0.6 -i 6",
            "tcc simulate --transport-block 6200 --code-bits 12000 --channel rayleigh --modulation 16qam")
    {
        _code = new CodeOptions(Command);
        _lte = new LteOptions(Command);
        _channel = new ChannelSweepOptions(Command);
        _decoding = new DecodingOptions(Command);
        _frameErrors = Command.AddValue(
            "-e, --frame-errors N", "End a point at this many frame errors; 0: never [default: 100 stalled frames]");
        _frames = Command.AddValue("-n, --frames N", "End a point at this many frames");
        _time = Command.AddValue(
            "--time TIME", "End a point after 30, 0.5s, 10m or 2h [default without -e and -n: 10 s for all]");
        _fixedCode = Command.AddFlag("--fixed-code", "Keep one interleaver and pattern instead of redrawing them");
        _threads = Command.AddValue("-t, --threads N", "Threads [default: all cores]");
        _shard = Command.AddValue("--shard i/n|auto", "Simulate share i (from 0) of n; auto asks Slurm or MPI");
        _file = Command.AddValue(
            "-o, --output FILE.json", "Save as the run goes, and resume from there; {shard} stands for i");
        _output = new OutputOptions(Command);
        _bound = new BoundOptions(Command);
    }

    public override int Run(Invocation run)
    {
        string? plot = _output.ReadPlot(run);
        ReportFormat format = _output.ReadFormat(run, _file);
        var (channel, given) = _channel.Read(run);
        bool hasBound = channel.Kind is ChannelKind.Bec or ChannelKind.Awgn && channel.Modulation == Modulation.Bpsk;
        run.RefuseIf(plot is null, "without --plot", _bound.All);
        run.RefuseIf(_bound.IsAsked(run) && !hasBound, "but on the BEC, or on AWGN with BPSK", _bound.All);
        FrameFormat frames = _lte.ReadFrameFormat(run, _code, channel.Modulation);
        SimulationOptions options = ReadOptions(run, frames.Code, channel);
        string? path =
            run.Read(_file, name => OutputOptions.RequireResultFile(name.Replace("{shard}", $"{options.Shard.Index}")));

        // Made before the threshold is computed, so that bad sizes are refused at once.
        var simulator = new Simulator(frames, options);
        IReadOnlyList<double> parameters = given
            ?? LiveProgress.Show(run, "Placing the sweep", _ => simulator.SuggestParameters(run.CancellationToken));
        if (options is { Frames: null, Time: null } && (options.CountsOnlyStalls || options.FrameErrors == 0))
        {
            options = options with { Time = DefaultTotalTime / parameters.Count };
        }

        using ResumableSimulation simulation = Open(run, frames, options, parameters, path);
        TerminationWarning.Give(run, (frames.Code.Ensemble, null));
        try
        {
            LiveProgress.Show(run, "Simulating; Ctrl-C keeps what there is", live =>
            {
                live.Details = () => SimulationReport.RowsSoFar(simulation.Result);
                return simulation.Run(live, run.CancellationToken);
            });
        }
        catch (Exception error) when (error is OperationCanceledException
            || (error is IOException && simulation.Result.Counts.Any(point => point.Frames > 0)))
        {
            // What was interrupted or could not be saved is still printed.
            SimulationReport.Write(simulation.Result, run.Terminal.Out, format);
            throw;
        }

        SimulationReport.Write(simulation.Result, run.Terminal.Out, format);
        if (plot is not null)
        {
            var curve = ErrorRateCurve.Of(simulation.Result, run.CancellationToken);
            SvgChart.Save(_bound.AddTo(run, SimulationReport.Chart(simulation.Result, curve), [curve]), plot);
        }

        return ExitCode.Done;
    }

    private ResumableSimulation Open(
        Invocation run, FrameFormat frames, SimulationOptions options, IReadOnlyList<double> parameters, string? path)
    {
        try
        {
            string? interleaver = _code.InterleaverPath(run, frames.Code);
            return new(frames, options, parameters, path, run.Warn) { InterleaverFile = interleaver };
        }
        catch (FileConflictException held)
        {
            throw new UsageException(
                $"{held.Message} Give each its own file; {{shard}} in the name stands for the shard.");
        }
    }

    private SimulationOptions ReadOptions(Invocation run, CoupledCode code, ChannelChoice channel)
    {
        var options = new SimulationOptions
        {
            Channel = channel.Kind,
            Modulation = channel.Modulation,
            Coherence = channel.Coherence,
            BitInterleaver = channel.BitInterleaver,
            Decoder = _decoding.Read(run, code.Ensemble, erasures: channel.Kind == ChannelKind.Bec),
            FixedCode = run.Has(_fixedCode),
            Frames = run.Long(_frames),
            Time = run.Duration(_time),
            Threads = run.Integer(_threads),
            Shard = run.Read(_shard, text => Shard.Parse(text, run.Terminal.Variable)) ?? Shard.Whole,
        };
        return run.Long(_frameErrors) is long frameErrors ? options with { FrameErrors = frameErrors } : options;
    }
}
