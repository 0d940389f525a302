namespace TurboCoupling;

/// <summary>
/// Where the figures are made: simulates curves into resumable files of a folder, so that figures share them and a
/// higher effort extends them, and draws the panels.
/// </summary>
internal sealed class Workbench(
    PaperReproduction settings,
    Action<string, ResultChart>? draw,
    Action<string, double> report,
    CancellationToken cancellationToken)
{
    /// <summary>Channel parameters around a value, on multiples of the step.</summary>
    public static double[] Steps(double around, double step, int below, int above) =>
    [
        .. Enumerable.Range((int)Math.Round(around / step) - below, below + above + 1)
            .Select(multiple => Math.Round(multiple * step, 6)),
    ];

    public double Threshold(Ensemble ensemble) =>
        DensityEvolution.Threshold(ensemble, cancellationToken: cancellationToken);

    public double MapThreshold(Ensemble ensemble) =>
        DensityEvolution.MapThreshold(ensemble, cancellationToken: cancellationToken);

    /// <summary>Simulates the erasure channel. Each point gets so many frames, times the effort.</summary>
    public ErrorRateCurve SimulateBec(
        string label, CoupledCode code, double[] epsilons, int frames, int? window = null) =>
        Simulate(label, code, epsilons, Limits(frames, frameErrors: 0) with { Decoder = new() { Window = window } });

    /// <summary>
    /// Simulates AWGN. Each point ends at so many frames or, unless that is 0, frame errors, both times the effort.
    /// </summary>
    public ErrorRateCurve SimulateAwgn(
        string label, CoupledCode code, double[] decibels, int frames, int frameErrors = 0) =>
        Simulate(label, code, decibels, Limits(frames, frameErrors) with { Channel = ChannelKind.Awgn });

    public void Draw(string name, ResultChart chart) => draw?.Invoke(name.Replace('/', '-'), chart);

    /// <summary>Draws bit error rates, with one capacity: that at the design rate.</summary>
    public void Draw(
        string name, string title, double rate, IEnumerable<ErrorRateCurve> curves, params ChartLimit[] more)
    {
        ResultChart chart = ResultChart.OfErrorRates(title, curves.Select(curve => curve with { Rate = rate }));
        Draw(name, chart with { Limits = [.. chart.Limits, .. more] });
    }

    private SimulationOptions Limits(int frames, int frameErrors) => new()
    {
        Frames = (long)Math.Ceiling(frames * settings.Effort),
        FrameErrors = (long)Math.Ceiling(frameErrors * settings.Effort),
    };

    private ErrorRateCurve Simulate(string label, CoupledCode code, double[] parameters, SimulationOptions options)
    {
        string name = $"{EnumName.Of(options.Channel)}-{EnumName.Of(code.Ensemble.Scheme)}"
            + Invariant($"-r{code.Ensemble.Rate:F3}-k{code.BlockLength}")
            + (options.Decoder.Window is int window ? $"-w{window}" : "")
            + (code.Interleaver == Interleaver.Random ? "" : $"-{code.Interleaver}");
        string? path = settings.RunsFolder is { } folder
            ? Path.Combine(Directory.CreateDirectory(folder).FullName, $"{name}.json")
            : null;
        using var simulation = new ResumableSimulation(code, options, parameters, path, settings.Warn);
        var progress = new CallbackProgress<double>(share => report(name, share));
        return ErrorRateCurve.Of(simulation.Run(progress, cancellationToken), cancellationToken) with { Label = label };
    }
}
