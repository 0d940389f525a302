using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The <c>--plot</c> of <c>threshold</c> and <c>threshold-search</c>, against the longest sweep.</summary>
internal sealed class ThresholdPlot(string path, ThresholdParameter[] swept)
{
    /// <summary>The plot that is asked for, if any. Call it before the work.</summary>
    public static ThresholdPlot? Read(Invocation run, EnsembleOptions options, OutputOptions output)
    {
        (ThresholdParameter Parameter, Option<string> Option)[] sweeps =
        [
            (ThresholdParameter.Memory, options.Memory),
            (ThresholdParameter.Rate, options.Rate),
            (ThresholdParameter.Rho, options.Rho),
            (ThresholdParameter.Lambda, options.Lambda),
            (ThresholdParameter.Repetition, options.Repeat),
        ];
        var swept =
            from sweep in sweeps
            let values = options.Sweep(run, sweep.Option)?.Length
            where values > 1
            orderby values descending
            select sweep.Parameter;
        if (output.ReadPlot(run) is not { } path)
        {
            return null;
        }

        return swept.Any()
            ? new ThresholdPlot(path, [.. swept])
            : throw new UsageException(output.Plot!, "One point makes no curve; sweep an option, as in -m 1:1:15.");
    }

    public void Save(string title, IEnumerable<SchemeThreshold> results) =>
        SvgChart.Save(ResultChart.OfThresholds(title, results, swept), path);
}
