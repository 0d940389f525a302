namespace TurboCoupling;

/// <summary>Draws thresholds against the first of the swept parameters; the others make the curves.</summary>
internal static class ThresholdChart
{
    // A memory that spans this factor gets a log axis.
    private const double WideRange = 50;

    public static ResultChart Of(
        string title, IReadOnlyList<ThresholdPoint> points, IReadOnlyList<ThresholdParameter> swept)
    {
        Axis x = AxisOf(swept[0] == ThresholdParameter.Rho ? ThresholdParameter.Rate : swept[0]);
        Axis[] others = [.. swept.Skip(1).Select(AxisOf)];
        var curves = points.GroupBy(point => point.Series).SelectMany(series => Split(series, x, others)).ToArray();
        bool hasOneCapacity = Count(points, Capacity) == 1;
        ChartCurve[] lines =
        [
            .. curves.Select(curve => new ChartCurve(curve.Key, [.. curve.Select(point => Threshold(point, x))])),
            .. hasOneCapacity ? [] : CapacityLines(points, curves, x),
        ];
        double least = points.Min(x.Value);
        string y = points[0].Uncertainty is null ? "Threshold ε" : "Threshold Eb/N0 (dB)";
        return new ResultChart(title, x.Name, y, lines)
        {
            LogX = swept[0] == ThresholdParameter.Memory && least > 0 && points.Max(x.Value) >= WideRange * least,
            Limits = hasOneCapacity ? [new ChartLimit("capacity", points[0].Capacity) { IsHorizontal = true }] : [],
        };
    }

    private static Axis AxisOf(ThresholdParameter parameter) => parameter switch
    {
        ThresholdParameter.Memory => new("Coupling memory m", "m =", point => point.Memory),
        ThresholdParameter.Rate => new("Design rate", "rate", point => point.Rate),
        ThresholdParameter.Rho => new("Share of parity ρ", "ρ =", point => point.Rho),
        ThresholdParameter.Lambda => new("Coupling ratio λ", "λ =", point => point.Lambda),
        ThresholdParameter.Repetition => new("Repetition factor q", "q =", point => point.Repetition),
        _ => throw Require.OutOfRange("swept", $"There is no parameter {parameter}."),
    };

    private static ChartPoint Threshold(ThresholdPoint point, Axis x) =>
        new(x.Value(point), point.Threshold, point.Threshold - point.Uncertainty, point.Threshold + point.Uncertainty);

    private static double Capacity(ThresholdPoint point) => Math.Round(point.Capacity, 9);

    private static int Count(IEnumerable<ThresholdPoint> points, Func<ThresholdPoint, double> value) =>
        points.DistinctBy(value).Count();

    // A sweep need not apply to every series: PIC has no q, and another file may have had other sweeps.
    private static IEnumerable<IGrouping<string, ThresholdPoint>> Split(
        IGrouping<string, ThresholdPoint> series, Axis x, Axis[] others)
    {
        bool isOneCurve = Count(series, x.Value) == series.Count();
        Axis[] varied = isOneCurve ? [] : Array.FindAll(others, axis => Count(series, axis.Value) > 1);
        return series.GroupBy(point =>
            series.Key + string.Concat(varied.Select(axis => Invariant($", {axis.Prefix} {axis.Value(point):G4}"))));
    }

    // One line serves if all curves have the same capacity at each x. Otherwise each gets its own, except that curves
    // whose capacities have the same sum are taken to share one.
    private static IEnumerable<ChartCurve> CapacityLines(
        IReadOnlyList<ThresholdPoint> points, IGrouping<string, ThresholdPoint>[] curves, Axis x)
    {
        IEnumerable<ChartCurve> lines = points.GroupBy(x.Value).All(same => Count(same, Capacity) == 1)
            ? [Line("capacity", points.DistinctBy(x.Value), x)]
            : curves.DistinctBy(curve => curve.Sum(Capacity)).Select(c => Line($"capacity of {c.Key}", c, x));
        return lines.Select(line => line with { Markers = false });
    }

    private static ChartCurve Line(string label, IEnumerable<ThresholdPoint> points, Axis x) =>
        new(label, [.. points.Select(point => new ChartPoint(x.Value(point), Capacity(point)))]);

    private sealed record Axis(string Name, string Prefix, Func<ThresholdPoint, double> Value);
}
