namespace TurboCoupling.Cli;

internal enum Metric
{
    Ber,
    Fer,
    Both,
}

/// <summary>Error rates on a log axis, with intervals, thresholds and capacities.</summary>
internal static class ErrorRateChart
{
    public static Chart Of(SimulationRun run, CancellationToken cancellationToken) =>
        Of(run.Describe(), [RateCurve.Of(run, cancellationToken) with { Label = "" }], Metric.Both);

    public static Chart Of(string title, IReadOnlyList<RateCurve> curves, Metric metric)
    {
        Metric[] shown = metric == Metric.Both ? [Metric.Ber, Metric.Fer] : [metric];
        Curve[] lines =
        [
            .. from curve in curves
               from which in shown
               let prefix = shown.Length == 1 ? "" : Words.Of(which).ToUpperInvariant()
               select new Curve($"{prefix} {curve.Label}".Trim(), Points(curve, which)),
        ];
        string yLabel = metric switch
        {
            Metric.Ber => "Bit error rate",
            Metric.Fer => "Frame error rate",
            _ => "Error rate",
        };
        return new Chart(title, ChannelAxis.Of(curves[0].Channel).Label, yLabel, lines)
        {
            LogY = true,
            Limits = Limits(curves, shown.Length),
        };
    }

    private static Limit[] Limits(IReadOnlyList<RateCurve> curves, int linesPerCurve)
    {
        string threshold = curves[0].Channel == ChannelKind.Bec ? "threshold" : "estimated threshold";
        bool oneRate = curves.All(curve => curve.Rate == curves[0].Rate);
        IEnumerable<Limit> limits = curves.SelectMany((curve, i) => new Limit[]
        {
            new(threshold, curve.Threshold) { Curve = i * linesPerCurve },
            new(oneRate ? "capacity" : $"capacity at rate {curve.Rate:G3}", curve.Capacity),
        });
        return [.. limits.Where(limit => double.IsFinite(limit.Value)).DistinctBy(limit => limit.Value)];
    }

    private static ChartPoint[] Points(RateCurve curve, Metric metric) =>
    [
        .. from point in curve.WorstFirst
           let rate = metric == Metric.Ber ? point.Ber : point.Fer
           where rate.Value >= 0
           select rate.High > 0
               ? new ChartPoint(point.Parameter, rate.Value, rate.Low, rate.High)
               : new ChartPoint(point.Parameter, rate.Value),
    ];
}
