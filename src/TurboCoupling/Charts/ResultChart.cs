using System.ComponentModel;

namespace TurboCoupling;

/// <summary>
/// What a figure shows, apart from how it is drawn: <c>tcc</c> draws it as SVG, and any plotting library can. All its
/// text is plain.
/// </summary>
/// <param name="Title">The title.</param>
/// <param name="XLabel">The name of the horizontal axis.</param>
/// <param name="YLabel">The name of the vertical axis.</param>
/// <param name="Curves">The curves, in the order of the legend.</param>
public sealed record ResultChart(string Title, string XLabel, string YLabel, IReadOnlyList<ChartCurve> Curves)
{
    /// <summary>Whether the horizontal axis is logarithmic.</summary>
    public bool LogX { get; init; }

    /// <summary>Whether the vertical axis is logarithmic. A point without errors is then still at 0.</summary>
    public bool LogY { get; init; }

    /// <summary>Lines across the figure.</summary>
    public IReadOnlyList<ChartLimit> Limits { get; init; } = [];

    /// <summary>A line of explanation, if the figure needs one.</summary>
    public string? Note { get; init; }

    /// <summary>Error rates on a log axis, with their intervals, thresholds and capacities.</summary>
    /// <param name="title">The title.</param>
    /// <param name="curves">One or more curves, whose channels have the same parameter.</param>
    /// <param name="metric">Which rates to show.</param>
    /// <returns>The chart.</returns>
    /// <exception cref="ArgumentException">There is no curve, or they have different parameters.</exception>
    public static ResultChart OfErrorRates(
        string title, IEnumerable<ErrorRateCurve> curves, ChartMetric metric = ChartMetric.Ber)
    {
        ArgumentNullException.ThrowIfNull(title);
        ErrorRateCurve[] all = Require.Items(curves);
        return all.DistinctBy(curve => ChannelAxis.Of(curve.Channel).Field).Count() == 1
            ? ErrorRateChart.Of(title, all, metric)
            : throw Require.Invalid(nameof(curves), $"A chart needs curves, all against one channel parameter.");
    }

    /// <summary>
    /// Adds the frame error rate of the best possible block code: the <see cref="NormalApproximation"/>.
    /// </summary>
    /// <param name="curves">Measured curves. Those on the BEC, or on AWGN with BPSK, get a bound at their rate.</param>
    /// <param name="length">
    /// The code bits of the best code; by default each <see cref="ErrorRateCurve.Latency"/>.
    /// </param>
    /// <returns>A copy with a further curve for each rate and length.</returns>
    /// <exception cref="ArgumentException">No curve has such a channel, and a known rate and length.</exception>
    public ResultChart WithBounds(IEnumerable<ErrorRateCurve> curves, long? length = null) =>
        BoundCurves.Of(Require.Items(curves), length) is [_, ..] bounds
            ? this with { Curves = [.. Curves, .. bounds] }
            : throw new ArgumentException(
                "A bound needs error rates on the BEC or on AWGN with BPSK, with their code's rate, and a length, "
                    + "which only the JSON of a simulation states.",
                nameof(curves));

    /// <summary>Thresholds beside the capacity, with a curve for each scheme.</summary>
    /// <param name="title">The title.</param>
    /// <param name="thresholds">One or more thresholds. If any is on AWGN, only those are drawn.</param>
    /// <param name="swept">
    /// The parameters that were varied. The first is the horizontal axis, where ρ stands as the rate that it gives.
    /// The values of the others get a curve each.
    /// </param>
    /// <returns>The chart.</returns>
    /// <exception cref="ArgumentException">There is no threshold, or no parameter.</exception>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ResultChart OfThresholds(
        string title, IEnumerable<SchemeThreshold> thresholds, params IReadOnlyList<ThresholdParameter> swept)
    {
        ArgumentNullException.ThrowIfNull(title);
        ArgumentNullException.ThrowIfNull(swept);
        ThresholdPoint[] points = ThresholdPoint.Of(Require.Items(thresholds));
        return points.Length > 0 && swept.Count > 0
            ? ThresholdChart.Of(title, points, swept)
            : throw Require.Invalid(nameof(thresholds), $"A chart needs thresholds, and a parameter for its axis.");
    }

    /// <summary>
    /// The erasures along the chain, a curve for each iteration; or those of one block, by iteration.
    /// </summary>
    /// <param name="title">The title.</param>
    /// <param name="snapshots">The wave.</param>
    /// <returns>The chart.</returns>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static ResultChart OfWave(string title, IReadOnlyList<WaveSnapshot> snapshots)
    {
        const string YLabel = "Erasure probability";
        ArgumentNullException.ThrowIfNull(title);
        if (Require.Items(snapshots).All(snapshot => snapshot.Erasures.Count == 1))
        {
            ChartPoint[] points = [.. snapshots.Select(each => new ChartPoint(each.Iteration, each.Erasures[0]))];
            return new(title, "Iteration", YLabel, [new ChartCurve("the one block", points)]);
        }

        var curves =
            from snapshot in snapshots
            let points = snapshot.Erasures.Select((erasure, block) => new ChartPoint(block, erasure))
            select new ChartCurve($"iteration {snapshot.Iteration}", [.. points]) { Markers = false };
        return new(title, "Block", YLabel, [.. curves]);
    }
}
