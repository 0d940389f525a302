namespace TurboCoupling.Cli;

/// <summary>A threshold and what it is of. <paramref name="Series"/> names the rest, such as the scheme.</summary>
internal sealed record ThresholdPoint(
    string Series, double Memory, double Lambda, double Rho, double Rate, double Threshold, double Capacity);

/// <summary>Draws thresholds against whichever of m, λ and the rate varies most; the others make the curves.</summary>
internal static class ThresholdChart
{
    private static readonly Axis Memory = new("Coupling memory m", "m =", point => point.Memory);
    private static readonly Axis Lambda = new("Coupling ratio λ", "λ =", point => point.Lambda);
    private static readonly Axis Rate = new("Design rate", "rate", point => Math.Round(point.Rate, 9));

    public static Chart Of(string title, IReadOnlyList<ThresholdPoint> points)
    {
        // λ and the rate move together; with ρ fixed it is λ that was chosen.
        var series = points.GroupBy(point => point.Series).ToArray();
        bool fixedRho = series.All(same => Count(same, point => point.Rho) == 1);
        Axis[] axes = fixedRho ? [Memory, Lambda, Rate] : [Memory, Rate, Lambda];
        Axis x = axes.MaxBy(axis => series.Max(same => CountIndependent(same, axis, axes)))!;
        Axis[] others = Array.FindAll(axes, axis => axis != x && series.Any(same => Count(same, axis.Value) > 1));

        var curves = SplitIntoCurves(points, x, others);
        bool levelCapacity = Count(points, Capacity) == 1;
        Curve[] lines =
        [
            .. curves.Select(curve => Line(curve.Key, curve, x, point => point.Threshold)),
            .. levelCapacity ? [] : CapacityLines(points, curves, x),
        ];
        return new Chart(title, x.Name, "Threshold ε", lines)
        {
            LogX = x == Memory && points.Min(x.Value) > 0 && points.Max(x.Value) >= 50 * points.Min(x.Value),
            Limits = levelCapacity ? [new Limit("capacity", points[0].Capacity) { IsHorizontal = true }] : [],
        };
    }

    private static double Capacity(ThresholdPoint point) => Math.Round(point.Capacity, 9);

    private static int Count(IEnumerable<ThresholdPoint> points, Func<ThresholdPoint, double> value) =>
        points.DistinctBy(value).Count();

    // The values that an axis takes while those before it stand still, so one that merely follows them counts little.
    private static int CountIndependent(IEnumerable<ThresholdPoint> points, Axis axis, Axis[] axes) => points
        .GroupBy(point => string.Join(' ', axes.TakeWhile(a => a != axis).Select(earlier => earlier.Value(point))))
        .Max(same => Count(same, axis.Value));

    // Splits by as few of the other axes as give each curve one point for each x.
    private static IGrouping<string, ThresholdPoint>[] SplitIntoCurves(
        IReadOnlyList<ThresholdPoint> points, Axis x, Axis[] others)
    {
        for (int used = 0; ; used++)
        {
            string Label(ThresholdPoint point) =>
                string.Join(", ", [point.Series, .. others[..used].Select(a => $"{a.Prefix} {a.Value(point):G4}")]);
            var curves = points.GroupBy(Label).ToArray();
            if (used == others.Length || curves.All(curve => Count(curve, x.Value) == curve.Count()))
            {
                return curves;
            }
        }
    }

    private static IEnumerable<Curve> CapacityLines(
        IReadOnlyList<ThresholdPoint> points, IGrouping<string, ThresholdPoint>[] curves, Axis x)
    {
        IEnumerable<Curve> lines = points.GroupBy(x.Value).All(same => Count(same, Capacity) == 1)
            ? [Line("capacity", points.DistinctBy(x.Value), x, Capacity)]
            : curves.DistinctBy(curve => curve.Sum(Capacity)).Select(c => Line($"capacity of {c.Key}", c, x, Capacity));
        return lines.Select(line => line with { Markers = false });
    }

    private static Curve Line(
        string label, IEnumerable<ThresholdPoint> points, Axis x, Func<ThresholdPoint, double> y) =>
        new(label, [.. points.Select(point => new ChartPoint(x.Value(point), y(point)))]);

    private sealed record Axis(string Name, string Prefix, Func<ThresholdPoint, double> Value);
}
