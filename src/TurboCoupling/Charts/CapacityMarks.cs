namespace TurboCoupling;

/// <summary>
/// What a chart of error rates shows of the channel's limit: its capacity, or in block fading its outage.
/// </summary>
internal static class CapacityMarks
{
    // The ergodic capacity is an average over all fades. A frame that meets only a few may be lucky, and get through
    // far below that limit, so the line would mislead and is left out. Where "few" ends is a choice.
    private const int FewestFades = 32;

    private const int Points = 41;
    private const double LeastOutage = 1e-6, MarginDb = 0.5;

    public static bool MeetsFewFades(ErrorRateCurve curve) =>
        curve is { Model.FadesInBlocks: true, CodewordLength: long bits } && curve.Model.FadesIn(bits) < FewestFades;

    /// <summary>Names a curve's limit by whatever tells it from those of the others.</summary>
    public static string Label(string limit, ErrorRateCurve curve, IReadOnlyList<ErrorRateCurve> all) => limit
        + (all.All(other => other.Rate == all[0].Rate) ? "" : Invariant($" at rate {curve.Rate:G3}"))
        + (all.All(other => other.Model == all[0].Model) ? "" : $", {curve.Model}");

    /// <summary>A bound on the FER for each link in block fading, as far down as the measurements reach.</summary>
    public static IEnumerable<ChartCurve> Outages(IReadOnlyList<ErrorRateCurve> curves)
    {
        IEnumerable<double> rates = curves.SelectMany(curve => curve.Points).Select(point => point.Fer.Value);
        double least = Math.Max(LeastOutage, rates.Where(rate => rate > 0).DefaultIfEmpty(1).Min() / 3);
        return
            from curve in curves
            where curve is { Model.FadesInBlocks: true, CodewordLength: > 0, Points.Count: > 0 }
                && double.IsFinite(curve.Capacity)
            group curve by (curve.Model, curve.Rate, curve.CodewordLength) into same
            let points = Outage(same.First(), [.. same.SelectMany(curve => curve.Points)], least)
            where points.Length > 1
            select new ChartCurve(Label("outage", same.First(), curves), points) { Markers = false };
    }

    private static ChartPoint[] Outage(ErrorRateCurve curve, ErrorRatePoint[] measured, double least)
    {
        double first = Math.Min(measured.Min(point => point.Parameter), curve.Capacity) - MarginDb;
        double last = measured.Max(point => point.Parameter);
        long bits = curve.CodewordLength.GetValueOrDefault();
        return
        [
            .. Enumerable.Range(0, Points)
                .Select(i => Math.Clamp(double.Lerp(first, last, i / (Points - 1.0)), -100, 100))
                .Select(db => new ChartPoint(db, curve.Model.Outage(db, curve.Rate, bits, needed: curve.Rate)))
                .TakeWhile(point => point.Y >= least),
        ];
    }
}
