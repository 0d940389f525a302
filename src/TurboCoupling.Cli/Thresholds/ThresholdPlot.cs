namespace TurboCoupling.Cli;

/// <summary>The <c>--plot</c> of <c>threshold</c> and <c>threshold-search</c>.</summary>
internal sealed class ThresholdPlot(string path)
{
    /// <summary>The plot that is asked for, if any. Call it before the work.</summary>
    public static ThresholdPlot? Read(Invocation run, EnsembleOptions options, OutputOptions output) =>
        output.ReadPlot(run) is not { } path ? null
        : options.ReadRequests(run).Count > 1 ? new ThresholdPlot(path)
        : throw new UsageException(output.Plot!, "One point makes no curve; sweep an option, as in -m 1:1:15.");

    public void Save(string title, IEnumerable<ThresholdResult> results) =>
        SvgChart.Save(ThresholdChart.Of(title, [.. results.Select(ToPoint)]), path);

    private static ThresholdPoint ToPoint(ThresholdResult result) => new(
        result.Scheme.ToUpperInvariant(),
        result.Memory,
        result.Ensemble?.Lambda ?? 0,
        result.Rho,
        result.DesignRate,
        result.Threshold,
        result.Capacity);
}
