namespace TurboCoupling;

/// <summary>The progress of work in stages, each of an unknown number of runs. It never falls.</summary>
internal sealed class StagedProgress(IProgress<double>? progress)
{
    // The share of what is left of a stage that a run is taken to be.
    private const double PerRun = 0.4;

    private double _done, _stageEnd, _runStart;
    private int _patience = 1;

    /// <summary>Starts a stage, which takes a share of what is left until so much of the work is done.</summary>
    public void BeginStage(double end, double share = 1) => _stageEnd = _done + ((end - _done) * share);

    public void BeginRun(int patience) => (_runStart, _patience) = (_done, patience);

    public void Report(int iterations)
    {
        double ofRun = Math.Min(1, 1.5 * iterations / _patience);
        _done = Math.Max(_done, _runStart + ((_stageEnd - _runStart) * PerRun * ofRun));
        progress?.Report(_done);
    }
}
