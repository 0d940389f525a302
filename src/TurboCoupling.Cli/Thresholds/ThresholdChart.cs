using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>Draws thresholds against the swept option with the most values; the other sweeps make the curves.</summary>
internal sealed class ThresholdChart
{
    private static readonly Axis Memory = new("coupling memory m", "m =", result => result.Memory);
    private static readonly Axis Lambda = new("coupling ratio λ", "λ =", result => result.Ensemble?.Lambda ?? 0);
    private static readonly Axis Rate = new("design rate", "rate", result => result.DesignRate);
    private static readonly Axis Rho = new("share of parity sent ρ", "ρ =", result => result.Rho);

    private readonly string _path;
    private readonly Axis[] _swept;

    private ThresholdChart(string path, Axis[] swept) => (_path, _swept) = (path, swept);

    /// <summary>The chart that <c>--plot</c> asks for, if any. Call it before the work.</summary>
    public static ThresholdChart? Read(Invocation run, EnsembleOptions options, OutputOptions output)
    {
        if (output.ReadPlot(run) is not { } path)
        {
            return null;
        }

        (Axis Axis, Option<string> Option)[] all =
            [(Memory, options.Memory), (Lambda, options.Lambda), (Rate, options.Rate), (Rho, options.Rho)];
        Axis[] swept =
        [
            .. from each in all
               let values = run.Sweep(each.Option)?.Length ?? 0
               where values > 1
               orderby values descending
               select each.Axis,
        ];
        return swept.Length > 0
            ? new ThresholdChart(path, swept)
            : throw new UsageException(output.Plot!, "One point makes no curve; sweep an option, as in -m 1:1:15.");
    }

    public void Save(string title, IReadOnlyList<ThresholdResult> results)
    {
        Axis x = _swept[0];
        string Label(ThresholdResult result) => string.Join(
            ", ",
            [result.Scheme.ToUpperInvariant(), .. _swept[1..].Select(axis => axis.Describe(result))]);

        Curve CurveOf(string label, IEnumerable<ThresholdResult> points, Func<ThresholdResult, double> y) =>
            new(label, [.. points.Select(result => new ChartPoint(x.Value(result), y(result)))]);

        // The capacity is a level line if the rate is fixed, and otherwise a curve for each rate that differs.
        var groups = results.GroupBy(Label).ToArray();
        bool fixedRate = results.Max(result => result.Rate) - results.Min(result => result.Rate) < 1e-9;
        var rates = groups.DistinctBy(group => Math.Round(group.Sum(result => result.Rate), 9)).ToArray();
        Curve[] curves =
        [
            .. groups.Select(group => CurveOf(group.Key, group, result => result.Threshold)),
            .. from points in fixedRate ? [] : rates
               let label = rates.Length == 1 ? "capacity" : $"capacity of {points.Key}"
               select CurveOf(label, points, result => result.Capacity) with { Markers = false },
        ];
        var chart = new Chart(title, x.Name, "threshold ε", curves)
        {
            LogX = x == Memory && results.Max(x.Value) >= 50 * results.Min(x.Value),
            Limits = fixedRate ? [new Limit("capacity", results[0].Capacity) { IsHorizontal = true }] : [],
        };
        SvgChart.Save(chart, _path);
    }

    private sealed record Axis(string Name, string Prefix, Func<ThresholdResult, double> Value)
    {
        public string Describe(ThresholdResult result) => $"{Prefix} {Value(result):G4}";
    }
}
