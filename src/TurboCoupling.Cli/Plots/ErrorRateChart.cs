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

    private static List<ChartPoint> Points(RateCurve curve, Metric metric)
    {
        // A better channel cannot do worse, so a point without errors is bounded by the intervals before it too.
        double bound = double.PositiveInfinity;
        var points = new List<ChartPoint>();
        foreach (RatePoint point in curve.WorstFirst)
        {
            ErrorRate rate = metric == Metric.Ber ? point.Ber : point.Fer;
            bool hasInterval = rate.High > 0;
            bound = hasInterval ? Math.Min(bound, rate.High) : bound;
            if (rate.Value > 0)
            {
                var measured = new ChartPoint(point.Parameter, rate.Value);
                points.Add(hasInterval ? measured with { Low = rate.Low, High = rate.High } : measured);
            }
            else if (rate.Value == 0 && double.IsFinite(bound))
            {
                points.Add(new ChartPoint(point.Parameter, bound, IsBound: true));
            }
        }

        return points;
    }
}
