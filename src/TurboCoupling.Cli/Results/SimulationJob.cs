namespace TurboCoupling.Cli;

/// <summary>A simulation under a live display, resumed from its file and saved to it as it goes.</summary>
internal sealed class SimulationJob : IDisposable
{
    private const int RowsShown = 15;

    private readonly SimulationOptions _options;
    private readonly Simulator _simulator;
    private readonly Checkpoint? _checkpoint;
    private SimulationRun _state;

    public SimulationJob(CoupledCode code, SimulationOptions options, IEnumerable<double> parameters, string? path)
    {
        _options = options;
        _simulator = new Simulator(code, options);
        _state = SimulationRun.Start(code, options, parameters);
        _checkpoint = path is null ? null : new Checkpoint(path);
    }

    /// <summary>Runs to the end or until interrupted, and returns what there is.</summary>
    public SimulationRun Run(Invocation run, string activity)
    {
        _state = _checkpoint?.Resume(_state) ?? _state;
        LiveProgress.Show(run, activity, live =>
        {
            live.Details = RowsSoFar;
            var progress = new CallbackProgress<IReadOnlyList<ErrorCounts>>(counts =>
            {
                _state = _state with { Counts = counts };
                live.Report(counts.Average(ShareDone));
                _checkpoint?.SaveIfDue(_state);
            });
            try
            {
                return _simulator.Resume(_state.Counts, progress, run.CancellationToken);
            }
            catch (OperationCanceledException)
            {
                return _state.Counts;
            }
        });
        _checkpoint?.Save(_state);
        return _state;
    }

    public void Dispose() => _checkpoint?.Dispose();

    private string RowsSoFar()
    {
        SimulationRun state = _state;
        var started = state.Counts.Where(point => point.Frames > 0).TakeLast(RowsShown);
        Report<ErrorCounts> report = SimulationReport.Of(state with { Counts = [.. started] });
        return (report with { Notes = null }).ToText(ReportFormat.Table);
    }

    private double ShareDone(ErrorCounts point)
    {
        double errors = _options.FrameErrors > 0 ? (double)point.FrameErrors / _options.FrameErrors : 0;
        double frames = (double)point.Frames * _options.Shard.Count / _options.Frames ?? 0;
        double time = point.Seconds / _options.Time?.TotalSeconds ?? 0;
        return Math.Min(1, Math.Max(errors, Math.Max(frames, time)));
    }
}
