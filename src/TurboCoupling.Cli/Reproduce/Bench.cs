namespace TurboCoupling.Cli;

/// <summary>
/// Where the figures are made: simulates curves into resumable files of a folder, so that figures share them and a
/// higher effort extends them, and draws the panels.
/// </summary>
internal sealed class Bench(Invocation run, string folder, double effort)
{
    public double Threshold(Ensemble ensemble) => DensityEvolution.Threshold(ensemble, cancellationToken: run.CancellationToken);

    public double MapThreshold(Ensemble ensemble) => DensityEvolution.MapThreshold(ensemble, cancellationToken: run.CancellationToken);

    /// <summary>Erasure probabilities in steps around a threshold, on multiples of the step.</summary>
    public static double[] Steps(double around, double step, int below, int above) =>
        [.. Enumerable.Range(-below, below + above + 1).Select(i => Math.Round((Math.Round(around / step) + i) * step, 6) + 0.0)];

    /// <summary>Simulates a curve to <paramref name="frames"/> or <paramref name="frameErrors"/>, times the effort.</summary>
    public RateCurve Curve(
        string label, CoupledCode code, double[] parameters, int frames, int frameErrors = 0, int? window = null, ChannelKind channel = ChannelKind.Bec)
    {
        var options = new SimulationOptions
        {
            Channel = channel,
            Decoder = new DecoderOptions { Window = window },
            Frames = (long)Math.Ceiling(frames * effort),
            FrameErrors = (long)Math.Ceiling(frameErrors * effort),
        };
        Ensemble ensemble = code.Ensemble;
        string name = $"{Words.Of(channel)}-{Words.Of(ensemble.Scheme)}-r{ensemble.Rate:F3}-k{code.BlockLength}"
            + (window is null ? "" : $"-w{window}")
            + (code.Interleaver == Interleaver.Random ? "" : $"-{code.Interleaver}");
        string path = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "runs")).FullName, $"{name}.json");
        using var job = new SimulationJob(code, options, parameters, path);
        SimulationRun result = job.Run(run, name);
        run.CancellationToken.ThrowIfCancellationRequested();
        return RateCurve.Of(result, run.CancellationToken) with { Label = label };
    }

    public void Draw(string name, Chart chart) =>
        SvgChart.Save(chart, Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}.svg"));

    /// <summary>Draws bit error rates, with the capacity at the design rate.</summary>
    public void Draw(string name, string title, double rate, IEnumerable<RateCurve> curves, params Limit[] more)
    {
        Chart chart = ErrorRateChart.Of(
            title, [.. curves.Select(curve => curve with { Capacity = curve.Channel.ParameterAtCapacity(rate, rate) })], Metric.Ber);
        Draw(name, chart with { Limits = [.. chart.Limits, .. more] });
    }
}
