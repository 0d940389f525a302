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
        string Label(RateCurve curve, Metric which) =>
            shown.Length == 1 ? curve.Label : $"{Words.Of(which).ToUpperInvariant()} {curve.Label}".TrimEnd();
        string yLabel = metric switch { Metric.Ber => "Bit error rate", Metric.Fer => "Frame error rate", _ => "Error rate" };
        Curve[] lines = [.. from curve in curves from which in shown select new Curve(Label(curve, which), Points(curve, which))];
        return new Chart(title, ChannelAxis.Of(curves[0].Channel).Label, yLabel, lines) { LogY = true, Limits = Limits(curves, shown.Length) };
    }

    private static Limit[] Limits(IReadOnlyList<RateCurve> curves, int linesPerCurve)
    {
        string threshold = curves[0].Channel == ChannelKind.Bec ? "threshold" : "estimated threshold";
        IEnumerable<Limit> limits = curves.SelectMany((curve, i) => new Limit[]
        {
            new(threshold, curve.Threshold) { Curve = i * linesPerCurve },
            new("capacity", curve.Capacity),
        });
        return [.. limits.Where(limit => double.IsFinite(limit.Value)).DistinctBy(limit => (limit.Label, Math.Round(limit.Value, 3)))];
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
                points.Add(hasInterval ? new(point.Parameter, rate.Value, rate.Low, rate.High) : new(point.Parameter, rate.Value));
            }
            else if (rate.Value == 0 && double.IsFinite(bound))
            {
                points.Add(new ChartPoint(point.Parameter, bound, IsBound: true));
            }
        }

        return points;
    }
}
