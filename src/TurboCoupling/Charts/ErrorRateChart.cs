namespace TurboCoupling;

/// <summary>Error rates on a log axis, with intervals, thresholds and capacities.</summary>
internal static class ErrorRateChart
{
    private const string HollowNote = "Hollow points: the BER is not settled, so its interval may be too narrow.";

    public static ResultChart Of(string title, IReadOnlyList<ErrorRateCurve> curves, ChartMetric metric)
    {
        ChartMetric[] shown = metric == ChartMetric.Both ? [ChartMetric.Ber, ChartMetric.Fer] : [metric];
        ChartCurve[] lines =
        [
            .. from curve in curves
               from which in shown
               let prefix = shown.Length == 1 ? "" : EnumName.InCapitals(which)
               select new ChartCurve($"{prefix} {curve.Label}".Trim(), Points(curve, which))
               {
                   Markers = !curve.IsPredicted || curve.Points.Count == 1,
               },
        ];
        IEnumerable<ChartCurve> outages = metric == ChartMetric.Ber ? [] : CapacityMarks.Outages(curves);
        string yLabel = metric switch
        {
            ChartMetric.Ber => "Bit error rate",
            ChartMetric.Fer => "Frame error rate",
            _ => "Error rate",
        };
        return new ResultChart(title, ChannelAxis.Of(curves[0].Channel).Label, yLabel, [.. lines, .. outages])
        {
            LogY = true,
            Limits = Limits(curves, shown.Length),
            Note = lines.Any(line => line.Points.Any(point => point.IsHollow)) ? HollowNote : null,
        };
    }

    private static ChartLimit[] Limits(IReadOnlyList<ErrorRateCurve> curves, int linesPerCurve)
    {
        string threshold = curves[0].Channel == ChannelKind.Bec ? "threshold" : "estimated threshold";
        IEnumerable<ChartLimit> limits = curves.SelectMany((curve, i) => CapacityMarks.MeetsFewFades(curve) ? [] : new[]
        {
            new ChartLimit(threshold, curve.Threshold) { Curve = i * linesPerCurve },
            new ChartLimit(CapacityMarks.Label("capacity", curve, curves), curve.Capacity),
        });
        return [.. limits.Where(limit => double.IsFinite(limit.Value)).DistinctBy(limit => limit.Value)];
    }

    private static ChartPoint[] Points(ErrorRateCurve curve, ChartMetric metric) =>
    [
        .. from point in curve.WorstFirst
           let rate = metric == ChartMetric.Ber ? point.Ber : point.Fer
           where rate.Value >= 0
           let bare = new ChartPoint(point.Parameter, rate.Value)
           {
               IsHollow = metric == ChartMetric.Ber && rate.Value > 0 && !point.BerSettled,
           }
           select rate.High > 0 ? bare with { Low = rate.Low, High = rate.High } : bare,
    ];
}
