namespace TurboCoupling.Cli;

/// <summary>A simulation under a live display, resumed from its file and saved to it as it goes.</summary>
internal sealed class SimulationJob : IDisposable
{
    private const int RowsShown = 15;

    private readonly SimulationOptions _options;
    private readonly Simulator _simulator;
    private readonly Checkpoint? _checkpoint;

    public SimulationJob(CoupledCode code, SimulationOptions options, IEnumerable<double> parameters, string? path)
    {
        _options = options;
        _simulator = new Simulator(code, options);
        State = SimulationRun.Start(code, options, parameters);
        State.Settings["countsOnlyStalls"] = options.CountsOnlyStalls;
        _checkpoint = path is null ? null : new Checkpoint(path);
    }

    /// <summary>The counts so far.</summary>
    public SimulationRun State { get; private set; }

    /// <summary>Runs to the end, or until interrupted.</summary>
    public void Run(Invocation run, string activity)
    {
        State = _checkpoint?.Resume(State) ?? State;
        LiveProgress.Show(run, activity, live =>
        {
            live.Details = RowsSoFar;
            var progress = new CallbackProgress<IReadOnlyList<ErrorCounts>>(counts =>
            {
                State = State with { Counts = counts };
                live.Report(counts.Average(ShareDone));
                _checkpoint?.SaveIfDue(State);
            });
            try
            {
                return _simulator.Resume(State.Counts, progress, run.CancellationToken);
            }
            catch (OperationCanceledException)
            {
                return State.Counts;
            }
        });
        _checkpoint?.Save(State);
    }

    public void Dispose() => _checkpoint?.Dispose();

    private string RowsSoFar()
    {
        SimulationRun state = State;
        var started = state.Counts.Where(point => point.Frames > 0).TakeLast(RowsShown);
        Report<ErrorCounts> report = SimulationReport.Of(state with { Counts = [.. started] });
        return (report with { Notes = null }).ToText(ReportFormat.Table);
    }

    private double ShareDone(ErrorCounts point)
    {
        long counted = (_options.CountsOnlyStalls ? point.StalledFrames : null) ?? point.FrameErrors;
        double errors = _options.FrameErrors > 0 ? (double)counted / _options.FrameErrors : 0;
        double frames = (double)point.Frames * _options.Shard.Count / _options.Frames ?? 0;
        double time = point.Seconds / _options.Time?.TotalSeconds ?? 0;
        return Math.Min(1, Math.Max(errors, Math.Max(frames, time)));
    }
}
