namespace TurboCoupling.Cli;

/// <summary>
/// Where the figures are made: simulates curves into resumable files of a folder, so that figures share them and a
/// higher effort extends them, and draws the panels.
/// </summary>
internal sealed class Bench(Invocation run, string folder, double effort)
{
    /// <summary>Channel parameters around a value, on multiples of the step.</summary>
    public static double[] Steps(double around, double step, int below, int above) =>
    [
        .. Enumerable.Range((int)Math.Round(around / step) - below, below + above + 1)
            .Select(multiple => Math.Round(multiple * step, 6)),
    ];

    public double Threshold(Ensemble ensemble) =>
        DensityEvolution.Threshold(ensemble, cancellationToken: run.CancellationToken);

    public double MapThreshold(Ensemble ensemble) =>
        DensityEvolution.MapThreshold(ensemble, cancellationToken: run.CancellationToken);

    /// <summary>Simulates erasures for <paramref name="frames"/> times the effort.</summary>
    public RateCurve Erasures(string label, CoupledCode code, double[] epsilons, int frames, int? window = null) =>
        Simulate(label, code, epsilons, Limits(frames, frameErrors: 0) with { Decoder = new() { Window = window } });

    /// <summary>Simulates AWGN to the frames or, unless 0, the frame errors, both times the effort.</summary>
    public RateCurve Noise(string label, CoupledCode code, double[] decibels, int frames, int frameErrors = 0) =>
        Simulate(label, code, decibels, Limits(frames, frameErrors) with { Channel = ChannelKind.Awgn });

    public void Draw(string name, Chart chart) =>
        SvgChart.Save(chart, Path.Combine(folder, $"{name.Replace('/', '-')}.svg"));

    /// <summary>Draws bit error rates, with one capacity: that at the design rate.</summary>
    public void Draw(string name, string title, double rate, IEnumerable<RateCurve> curves, params Limit[] more)
    {
        Chart chart = ErrorRateChart.Of(title, [.. curves.Select(curve => curve with { Rate = rate })], Metric.Ber);
        Draw(name, chart with { Limits = [.. chart.Limits, .. more] });
    }

    private SimulationOptions Limits(int frames, int frameErrors) =>
        new() { Frames = (long)Math.Ceiling(frames * effort), FrameErrors = (long)Math.Ceiling(frameErrors * effort) };

    private RateCurve Simulate(string label, CoupledCode code, double[] parameters, SimulationOptions options)
    {
        string name = $"{Words.Of(options.Channel)}-{Words.Of(code.Ensemble.Scheme)}"
            + $"-r{code.Ensemble.Rate:F3}-k{code.BlockLength}"
            + (options.Decoder.Window is int window ? $"-w{window}" : "")
            + (code.Interleaver == Interleaver.Random ? "" : $"-{code.Interleaver}");
        string runs = Directory.CreateDirectory(Path.Combine(folder, "runs")).FullName;
        using var job = new SimulationJob(code, options, parameters, Path.Combine(runs, $"{name}.json"));
        job.Run(run, name);
        run.CancellationToken.ThrowIfCancellationRequested();
        return RateCurve.Of(job.State, run.CancellationToken) with { Label = label };
    }
}
