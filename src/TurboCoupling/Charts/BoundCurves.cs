namespace TurboCoupling;

/// <summary>The <see cref="NormalApproximation"/> as curves beside measured ones.</summary>
internal static class BoundCurves
{
    private const int Points = 25;
    private const double MostFer = 0.9, LeastFer = 1e-12;

    /// <summary>One for each rate and length, as far down as the measurements reach.</summary>
    public static ChartCurve[] Of(IReadOnlyList<ErrorRateCurve> curves, long? length)
    {
        var rates = curves.Where(curve => !curve.IsPredicted).SelectMany(curve => curve.Points)
            .SelectMany(point => (double[])[point.Ber.Value, point.Fer.Value]);
        double least = Math.Clamp(rates.Where(rate => rate > 0).DefaultIfEmpty(1).Min(), LeastFer, 1e-3);
        var bounds =
            from curve in curves
            where curve is { Channel: ChannelKind.Bec or ChannelKind.Awgn, Model.IsModulated: false, Rate: > 0 and < 1 }
                && (length ?? curve.Latency) > 0
            group curve by (curve.Channel, curve.Rate, Length: length ?? curve.Latency!.Value) into same
            let label = Invariant($"FER of the best code, n = {same.Key.Length}")
            let points = Curve(same.Key.Channel, same.Key.Length, same.Key.Rate, least)
            select new ChartCurve(CapacityMarks.Label(label, same.First(), curves), points) { Markers = false };
        return [.. bounds];
    }

    // The points crowd together at the top, where the curve bends.
    private static ChartPoint[] Curve(ChannelKind channel, long length, double rate, double least) =>
    [
        .. from i in Enumerable.Range(0, Points)
           let fer = MostFer * Math.Pow(least / MostFer, Math.Pow(i / (Points - 1.0), 2))
           let parameter = NormalApproximation.Parameter(channel, length, rate, fer)
           where double.IsFinite(parameter)
           select new ChartPoint(parameter, fer),
    ];
}
