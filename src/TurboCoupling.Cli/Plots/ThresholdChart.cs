namespace TurboCoupling.Cli;

/// <summary>A threshold and what it is of. <paramref name="Series"/> names what is not a number, such as the scheme.</summary>
internal sealed record ThresholdPoint(string Series, double Memory, double Lambda, double Rho, double Rate, double Threshold, double Capacity);

/// <summary>Draws thresholds against whichever of m, λ and the rate takes the most values; the others make the curves.</summary>
internal static class ThresholdChart
{
    private static readonly Axis Memory = new("Coupling memory m", "m =", point => point.Memory);
    private static readonly Axis Lambda = new("Coupling ratio λ", "λ =", point => point.Lambda);
    private static readonly Axis Rate = new("Design rate", "rate", point => Math.Round(point.Rate, 9));

    public static Chart Of(string title, IReadOnlyList<ThresholdPoint> points)
    {
        // λ and the rate move together; with ρ fixed it is λ that was chosen.
        var series = points.GroupBy(point => point.Series).ToArray();
        Axis[] axes = series.All(same => same.DistinctBy(point => point.Rho).Count() == 1) ? [Memory, Lambda, Rate] : [Memory, Rate, Lambda];
        Axis x = axes.MaxBy(axis => series.Max(same => Repeats(same, axis, axes)))!;

        // As few of the other axes as give each curve one point for each x.
        Axis[] others = Array.FindAll(axes, axis => axis != x && series.Any(same => same.DistinctBy(axis.Value).Count() > 1));
        IGrouping<string, ThresholdPoint>[] Split(int count) =>
            [.. points.GroupBy(point => string.Join(", ", others.Take(count).Select(axis => $"{axis.Prefix} {axis.Value(point):G4}").Prepend(point.Series)))];
        var groups = Enumerable.Range(0, others.Length).Select(Split)
            .FirstOrDefault(split => split.All(curve => curve.DistinctBy(x.Value).Count() == curve.Count()), Split(others.Length));

        Curve CurveOf(string label, IEnumerable<ThresholdPoint> members, Func<ThresholdPoint, double> y) =>
            new(label, [.. members.Select(point => new ChartPoint(x.Value(point), y(point)))]);

        // The capacity is a level line if it is fixed, and otherwise a curve for each that differs.
        bool level = points.Max(point => point.Capacity) - points.Min(point => point.Capacity) < 1e-9;
        var capacities = groups.Where(_ => !level).DistinctBy(curve => Math.Round(curve.Sum(point => point.Capacity), 9)).ToArray();
        Curve[] curves =
        [
            .. groups.Select(curve => CurveOf(curve.Key, curve, point => point.Threshold)),
            .. capacities.Select(curve =>
                CurveOf(capacities.Length == 1 ? "capacity" : $"capacity of {curve.Key}", curve, point => point.Capacity) with { Markers = false }),
        ];
        return new Chart(title, x.Name, "Threshold ε", curves)
        {
            LogX = x == Memory && points.Min(x.Value) > 0 && points.Max(x.Value) >= 50 * points.Min(x.Value),
            Limits = level ? [new Limit("capacity", points[0].Capacity) { IsHorizontal = true }] : [],
        };
    }

    // The values that an axis takes while those before it stand still, so that one that merely follows them counts little.
    private static int Repeats(IEnumerable<ThresholdPoint> points, Axis axis, Axis[] axes) => points
        .GroupBy(point => string.Join(' ', axes.TakeWhile(earlier => earlier != axis).Select(earlier => earlier.Value(point))))
        .Max(same => same.DistinctBy(axis.Value).Count());

    private sealed record Axis(string Name, string Prefix, Func<ThresholdPoint, double> Value);
}
