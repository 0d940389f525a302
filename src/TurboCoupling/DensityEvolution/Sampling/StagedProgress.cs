namespace TurboCoupling;

/// <summary>The progress of work in stages, each of an unknown number of runs. It never falls.</summary>
internal sealed class StagedProgress(IProgress<double>? progress)
{
    // The number of runs is not known, so each is shown as this share of what is left of its stage. This choice, like
    // the other shares of the work, only shapes the progress that is reported.
    private const double PerRun = 0.4;

    private double _done, _stageEnd, _runStart;
    private int _maxIterations = 1;

    /// <summary>Starts a stage, which takes a share of what is left until so much of the work is done.</summary>
    public void BeginStage(double end, double share = 1) => _stageEnd = _done + ((end - _done) * share);

    public void BeginRun(int maxIterations) => (_runStart, _maxIterations) = (_done, maxIterations);

    public void Report(int iterations)
    {
        // A run is shown as complete after two thirds of the iterations that it may take, since most end early.
        double ofRun = Math.Min(1, 1.5 * iterations / _maxIterations);
        _done = Math.Max(_done, _runStart + ((_stageEnd - _runStart) * PerRun * ofRun));
        progress?.Report(_done);
    }
}
