namespace TurboCoupling.Cli;

/// <summary>The <c>--plot</c> of <c>threshold</c> and <c>threshold-search</c>.</summary>
internal sealed class ThresholdPlot(string path)
{
    /// <summary>The plot that is asked for, if any. Call it before the work.</summary>
    public static ThresholdPlot? Read(Invocation run, EnsembleOptions options, OutputOptions output) =>
        output.ReadPlot(run) is not { } path ? null
        : new[] { options.Memory, options.Repeat, options.Lambda, options.Rate, options.Rho }
            .Any(option => options.Sweep(run, option) is [_, _, ..]) ? new ThresholdPlot(path)
        : throw new UsageException(output.Plot!, "One point makes no curve; sweep an option, as in -m 1:1:15.");

    public void Save(string title, IEnumerable<SchemeThreshold> results) =>
        SvgChart.Save(ThresholdChart.Of(title, [.. results.Select(ToPoint)]), path);

    private static ThresholdPoint ToPoint(SchemeThreshold result) => new(
        SchemeOption.Of(result).Name.ToUpperInvariant()
            + (result.Ensemble is { Repetition: > 1 and int q } ? $", q = {q}" : ""),
        result.Memory,
        result.Ensemble?.Lambda ?? 0,
        result.Rho,
        result.DesignRate,
        result.Threshold,
        result.Capacity);
}
