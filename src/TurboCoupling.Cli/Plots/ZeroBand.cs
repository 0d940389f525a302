using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace TurboCoupling.Cli;

/// <summary>
/// A band under a log axis for the points without errors, with a row for each curve that has some. Any place on the
/// axis itself would be read as a measured rate.
/// </summary>
internal static class ZeroBand
{
    private const string AxisKey = "zero";

    // Choices of layout, as shares of the plot's height.
    private const double RowHeight = 0.026, MaxHeight = 0.3, Gap = 0.03;

    /// <summary>Adds the band, if it has any rows. Each takes the marker of its curve's line.</summary>
    public static void Add(PlotModel model, Axis logAxis, IReadOnlyList<(LineSeries Line, double[] Xs)> rows)
    {
        if (rows.Count == 0)
        {
            return;
        }

        double height = Math.Min(MaxHeight, RowHeight * (rows.Count + 1));
        logAxis.StartPosition = height + Gap;

        // The band has an axis of its own from -1 to 1, so that its only tick, at 0, puts the label in the middle.
        model.Axes.Add(new LinearAxis
        {
            Key = AxisKey,
            Position = AxisPosition.Left,
            EndPosition = height,
            Minimum = -1,
            Maximum = 1,
            MajorStep = 2,
            MinorStep = 2,
            TickStyle = TickStyle.None,
            FontSize = 11,
            LabelFormatter = _ => "no errors",
        });
        model.Annotations.Add(new RectangleAnnotation
        {
            YAxisKey = AxisKey,
            MinimumY = -1,
            MaximumY = 1,
            Fill = OxyColor.FromRgb(238, 238, 238),
            Layer = AnnotationLayer.BelowAxes,
        });
        foreach (var (row, (line, xs)) in rows.Index())
        {
            double y = 1 - (2.0 * (row + 1) / (rows.Count + 1));
            LineSeries markers = CurveSeries.MarkersOf(line, xs.Select(x => new DataPoint(x, y)));
            markers.YAxisKey = AxisKey;
            model.Series.Add(markers);
        }
    }
}
