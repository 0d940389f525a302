using OxyPlot;
using OxyPlot.Series;

namespace TurboCoupling.Cli;

/// <summary>Draws a curve. Curves differ in colour, dash and marker, so any one tells them apart.</summary>
internal static class CurveSeries
{
    // Okabe and Ito's palette for the colour-blind, without its yellow.
    private static readonly OxyColor[] Colours =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9"], OxyColor.Parse);

    private static readonly double[]?[] Dashes =
        [null, [5, 2.5], [1, 1.8], [7, 2, 1, 2], [11, 3], [5, 2, 1, 2, 1, 2], [2.5, 2.5], [11, 2, 4, 2]];

    // Markers differ in shape and never in fill, since a hollow one marks a rate that is not settled.
    private static readonly (MarkerType Type, ScreenPoint[]? Outline)[] Markers =
    [
        (MarkerType.Circle, null),
        (MarkerType.Square, null),
        (MarkerType.Diamond, null),
        (MarkerType.Triangle, null),
        (MarkerType.Custom, [new(-1.3, -0.8), new(1.3, -0.8), new(0, 1.4)]),
        (MarkerType.Custom, [new(-1.1, -1.2), new(1.1, -1.2), new(-1.1, 1.2), new(1.1, 1.2)]),
        (MarkerType.Custom, [new(0.8, -1.3), new(0.8, 1.3), new(-1.4, 0)]),
        (MarkerType.Custom, [new(-0.8, -1.3), new(-0.8, 1.3), new(1.4, 0)]),
    ];

    public static OxyColor Colour(int index) => Colours[index % Colours.Length];

    /// <summary>Adds the curve and its intervals, and returns its line.</summary>
    public static LineSeries Add(PlotModel model, ChartCurve curve, int index)
    {
        OxyColor colour = Colour(index);
        ChartPoint[] measured = [.. curve.Points.OrderBy(point => point.X)];
        var intervals = new LineSeries { Color = colour, StrokeThickness = 1, LineStyle = LineStyle.Solid };
        foreach (ChartPoint point in measured)
        {
            if (point is { Low: double low, High: double high })
            {
                double bottom = Math.Max(low, model.Axes[1].Minimum);
                intervals.Points.AddRange([new(point.X, bottom), new(point.X, high), DataPoint.Undefined]);
            }
        }

        var line = new LineSeries
        {
            Color = colour,
            StrokeThickness = 1.6,
            LineStyle = LineStyle.Solid,
            Dashes = Dashes[index % Dashes.Length],
            MarkerType = curve.Markers ? Markers[index % Markers.Length].Type : MarkerType.None,
            MarkerOutline = Markers[index % Markers.Length].Outline,
            MarkerSize = 3.5,
            MarkerStroke = colour,
            MarkerFill = colour,
        };
        line.Points.AddRange(measured.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(intervals);
        model.Series.Add(line);
        if (Array.FindAll(measured, point => point.IsHollow) is [_, ..] hollow)
        {
            LineSeries over = MarkersOf(line, hollow.Select(point => new DataPoint(point.X, point.Y)));
            over.MarkerFill = OxyColors.White;
            model.Series.Add(over);
        }

        return line;
    }

    /// <summary>The markers of a line at other points, with no line between them.</summary>
    public static LineSeries MarkersOf(LineSeries line, IEnumerable<DataPoint> points)
    {
        var markers = new LineSeries
        {
            Color = OxyColors.Transparent,
            LineStyle = LineStyle.None,
            MarkerType = line.MarkerType,
            MarkerOutline = line.MarkerOutline,
            MarkerSize = line.MarkerSize,
            MarkerStroke = line.MarkerStroke,
            MarkerFill = line.MarkerFill,
        };
        markers.Points.AddRange(points);
        return markers;
    }
}
