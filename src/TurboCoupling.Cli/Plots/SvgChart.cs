using System.Text;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace TurboCoupling.Cli;

/// <summary>Draws a <see cref="Chart"/> as SVG.</summary>
internal static class SvgChart
{
    private const int Width = 760, PlotHeight = 480, LegendRowHeight = 18, MaxLabel = 100;

    // Okabe and Ito's palette for the colour-blind, without its yellow.
    private static readonly OxyColor[] Colours =
        Array.ConvertAll(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#000000", "#E69F00", "#56B4E9"], OxyColor.Parse);

    private static readonly double[]?[] Dashes =
        [null, [5, 2.5], [1, 1.8], [7, 2, 1, 2], [11, 3], [5, 2, 1, 2, 1, 2], [2.5, 2.5], [11, 2, 4, 2]];

    private static readonly MarkerType[] Markers = [MarkerType.Circle, MarkerType.Square, MarkerType.Diamond, MarkerType.Triangle];
    private static readonly ScreenPoint[] DownArrow = [new(-1, 0), new(1, 0), new(0, 1.8)];

    /// <summary>Returns the path if a figure can be saved there.</summary>
    public static string RequireWritable(string path)
    {
        if (path != "-" && !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new FormatException($"'{path}' must end in .svg, the only format drawn.");
        }

        OutputFile.RequireWritable(path);
        return path;
    }

    public static void Save(Chart chart, string path) => OutputFile.Replace(path, ToSvg(chart));

    public static string ToSvg(Chart chart)
    {
        var model = new PlotModel
        {
            Title = Literal(chart.Title),
            TitleFontSize = 14,
            DefaultFont = "Helvetica, Arial, sans-serif",
            DefaultFontSize = 13,
            Background = OxyColors.White,
            Padding = new OxyThickness(10, 10, 24, 10),
        };
        model.Legends.Add(new Legend
        {
            LegendPlacement = LegendPlacement.Outside,
            LegendPosition = LegendPosition.BottomLeft,
            LegendOrientation = LegendOrientation.Horizontal,
            LegendSymbolLength = 48,
            LegendFontSize = 12,
            LegendLineSpacing = 3,
        });

        ChartPoint[] points = [.. chart.Curves.SelectMany(curve => curve.Points)];
        IEnumerable<double> Limits(bool horizontal) =>
            chart.Limits.Where(limit => limit.IsHorizontal == horizontal).Select(limit => limit.Value);
        model.Axes.Add(CreateAxis(AxisPosition.Bottom, chart.XLabel, chart.LogX, points.Select(p => p.X).Concat(Limits(false))));
        model.Axes.Add(CreateAxis(AxisPosition.Left, chart.YLabel, chart.LogY, points.Select(p => p.Y).Concat(Limits(true))));
        for (int i = 0; i < chart.Curves.Count; i++)
        {
            AddCurve(model, chart.Curves[i], i);
        }

        if (points.Any(point => point.IsBound))
        {
            model.Series.Add(BoundSeries(OxyColors.Black, [], "no errors seen: upper bound"));
        }

        foreach (Limit limit in chart.Limits.Where(limit => double.IsFinite(limit.Value)))
        {
            model.Annotations.Add(LimitLine(limit));
        }

        double legendWidth = model.Series.Sum(series => series.Title is null ? 0 : 82 + TextMeasurer.Width(series.Title, 12));
        return new SvgExporter
        {
            Width = Width,
            Height = PlotHeight + (LegendRowHeight * Math.Min(chart.Curves.Count + 1, Math.Ceiling(1.5 * legendWidth / Width))),
            TextMeasurer = new TextMeasurer(),
            UseVerticalTextAlignmentWorkaround = true,
        }.ExportToString(model);
    }

    private static Axis CreateAxis(AxisPosition position, string title, bool logarithmic, IEnumerable<double> values)
    {
        double[] shown = [.. values.Where(value => double.IsFinite(value) && (value > 0 || !logarithmic)).DefaultIfEmpty(1)];
        double min = shown.Min(), max = shown.Max();
        Axis axis;
        if (logarithmic && position == AxisPosition.Left)
        {
            axis = new LogarithmicAxis
            {
                Minimum = 0.999 * Math.Pow(10, Math.Floor(Math.Log10(min / 1.5))),
                Maximum = max > 0.8 ? 1.5 * max : Math.Pow(10, Math.Ceiling(Math.Log10(max * 1.2))),
                LabelFormatter = value => $"10^{{{Math.Round(Math.Log10(value))}}}",
            };
        }
        else if (logarithmic)
        {
            axis = new LogarithmicAxis { Minimum = min / 1.15, Maximum = max * 1.15 };
        }
        else
        {
            double margin = max > min ? 0.04 * (max - min) : 0.05 * Math.Max(Math.Abs(max), 0.1);
            axis = new LinearAxis { Minimum = min - margin, Maximum = max + margin };
        }

        axis.Position = position;
        axis.Title = Literal(title);
        axis.AxisTitleDistance = position == AxisPosition.Left && !logarithmic ? 14 : 8;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(225, 225, 225);
        return axis;
    }

    private static void AddCurve(PlotModel model, Curve curve, int index)
    {
        OxyColor colour = Colours[index % Colours.Length];
        ChartPoint[] measured = [.. curve.Points.Where(point => !point.IsBound).OrderBy(point => point.X)];
        var intervals = new LineSeries { Color = colour, StrokeThickness = 1, LineStyle = LineStyle.Solid };
        foreach (ChartPoint point in measured)
        {
            if (point is { Low: double low, High: double high })
            {
                intervals.Points.AddRange([new(point.X, Math.Max(low, model.Axes[1].Minimum)), new(point.X, high), DataPoint.Undefined]);
            }
        }

        var line = new LineSeries
        {
            Title = Literal(curve.Label),
            Color = colour,
            StrokeThickness = 1.6,
            LineStyle = LineStyle.Solid,
            Dashes = Dashes[index % Dashes.Length],
            MarkerType = curve.Markers ? Markers[index % Markers.Length] : MarkerType.None,
            MarkerSize = 3.5,
            MarkerStroke = colour,
            MarkerFill = index / Markers.Length % 2 == 0 ? colour : OxyColors.White,
        };
        line.Points.AddRange(measured.Select(point => new DataPoint(point.X, point.Y)));
        model.Series.Add(intervals);
        model.Series.Add(line);
        model.Series.Add(BoundSeries(colour, curve.Points.Where(point => point.IsBound), title: null));
    }

    private static LineSeries BoundSeries(OxyColor colour, IEnumerable<ChartPoint> bounds, string? title)
    {
        var series = new LineSeries
        {
            Title = title,
            Color = OxyColors.Transparent,
            LineStyle = LineStyle.None,
            MarkerType = MarkerType.Custom,
            MarkerOutline = DownArrow,
            MarkerSize = 4.5,
            MarkerStroke = colour,
            MarkerFill = OxyColors.White,
        };
        series.Points.AddRange(bounds.Select(point => new DataPoint(point.X, point.Y)));
        return series;
    }

    private static LineAnnotation LimitLine(Limit limit)
    {
        OxyColor colour = limit.Curve is int curve ? Colours[curve % Colours.Length] : OxyColors.Black;
        return new LineAnnotation
        {
            Type = limit.IsHorizontal ? LineAnnotationType.Horizontal : LineAnnotationType.Vertical,
            X = limit.Value,
            Y = limit.Value,
            Color = colour,
            LineStyle = limit.Curve is null ? LineStyle.Solid : LineStyle.Dot,
            Layer = AnnotationLayer.BelowSeries,
            Text = Literal(limit.Label),
            TextColor = colour,
            FontSize = 11,
            TextLinePosition = 0,
            TextPadding = 3,
            TextHorizontalAlignment = HorizontalAlignment.Left,
            TextVerticalAlignment = VerticalAlignment.Bottom,
        };
    }

    // XML cannot hold control characters, and OxyPlot would typeset "^{" and "_{"; a word joiner between stops that.
    private static string Literal(string text)
    {
        var clean = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes().Take(MaxLabel))
        {
            clean.Append(Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString());
        }

        return clean.Replace("^{", "^\u2060{").Replace("_{", "_\u2060{").ToString();
    }
}
