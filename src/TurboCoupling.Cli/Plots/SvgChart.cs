using System.Text;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace TurboCoupling.Cli;

/// <summary>Draws a <see cref="ResultChart"/> as SVG.</summary>
internal static class SvgChart
{
    // The sizes are choices of layout, in SVG units. Only MaxLabel counts characters.
    private const int Width = 760, PlotHeight = 480, MaxLabel = 100;
    private const int TitleSize = 14, LegendSize = 12, LegendSymbolWidth = 82;

    // The least width that the vertical axis and its labels leave for the plot.
    private const int PlotWidth = 600;

    // The share of the horizontal axis that the upright label of a limit takes. It is about the label's font size over
    // PlotWidth, 11 / 600.
    private const double LimitLabelWidth = 0.018;

    /// <summary>Returns the path if a figure can be saved there.</summary>
    public static string RequireWritable(string path)
    {
        if (StandardOutput.IsNamedBy(path))
        {
            return path;
        }

        bool isStream = !Path.HasExtension(path) && OutputFile.MayBeStream(path);
        if (!isStream && !path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw new FormatException($"'{path}' must end in .svg, the only format drawn.");
        }

        OutputFile.RequireWritable(path);
        return path;
    }

    public static void Save(ResultChart chart, string path)
    {
        using OutputFile file = FileArgument.Create(path, force: true);
        file.Stream.Write(Encoding.UTF8.GetBytes(ToSvg(chart)));
        file.Commit();
    }

    public static string ToSvg(ResultChart chart)
    {
        string[] labels = [.. chart.Curves.Select(curve => Literal(curve.Label)).Where(label => label.Length > 0)];
        double legendSize = FittingSize(labels, LegendSize, FontWeights.Normal, PlotWidth - LegendSymbolWidth);
        var model = new PlotModel
        {
            Title = Literal(chart.Title),
            TitleFontSize = FittingSize([Literal(chart.Title)], TitleSize, FontWeights.Bold, PlotWidth + 60),
            Subtitle = chart.Note is null ? null : Literal(chart.Note),
            SubtitleFontSize = 11,
            ClipTitle = false,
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
            LegendFontSize = legendSize,
            LegendLineSpacing = 3,
        });

        ChartPoint[] points = [.. chart.Curves.SelectMany(curve => curve.Points)];
        ChartLimit[] limits = [.. chart.Limits.Where(limit => double.IsFinite(limit.Value))];
        var xs = points.Select(p => p.X).Concat(limits.Where(l => !l.IsHorizontal).Select(l => l.Value));
        var ys = points.Select(p => p.Y).Concat(limits.Where(l => l.IsHorizontal).Select(l => l.Value));
        model.Axes.Add(ChartAxes.Create(AxisPosition.Bottom, Literal(chart.XLabel), chart.LogX, xs));
        model.Axes.Add(ChartAxes.Create(AxisPosition.Left, Literal(chart.YLabel), chart.LogY, ys));
        bool IsZero(ChartPoint point) => chart.LogY && point.Y == 0;
        var zeros = new List<(LineSeries, double[])>();
        foreach (var (i, curve) in chart.Curves.Index())
        {
            ChartCurve onAxis = curve with { Points = [.. curve.Points.Where(point => !IsZero(point))] };
            LineSeries line = CurveSeries.Add(model, onAxis, i);
            line.Title = Literal(curve.Label);
            if (curve.Points.Any(IsZero))
            {
                zeros.Add((line, [.. curve.Points.Where(IsZero).Select(point => point.X)]));
            }
        }

        ZeroBand.Add(model, model.Axes[1], zeros);

        // A label stands to the left of its line, and is left out if another line would run through it.
        double room = LimitLabelWidth * (model.Axes[0].Maximum - model.Axes[0].Minimum);
        foreach (ChartLimit limit in limits)
        {
            bool Crosses(ChartLimit other) => other.Value < limit.Value && other.Value > limit.Value - room;
            bool crowded = !limit.IsHorizontal && limits.Any(Crosses);
            model.Annotations.Add(LimitLine(crowded ? limit with { Label = "" } : limit));
        }

        return new SvgExporter
        {
            Width = Width,
            Height = PlotHeight + LegendHeight(labels, legendSize),
            TextMeasurer = new TextMeasurer(),
            UseVerticalTextAlignmentWorkaround = true,
        }.ExportToString(model);
    }

    // The font size, or the smaller one at which the longest text fits the room.
    private static double FittingSize(string[] texts, double size, double weight, double room) =>
        texts.Select(text => Math.Round(room / TextMeasurer.Width(text, 1, weight), 1)).Append(size).Min();

    // The legend wraps between entries and so leaves rows partly empty. This allows 1.5 times the rows that the entries
    // would fill, but no more than a row for each.
    private static double LegendHeight(string[] labels, double fontSize)
    {
        const int RowHeight = 18;
        double rows = 1.5 * labels.Sum(label => LegendSymbolWidth + TextMeasurer.Width(label, fontSize)) / Width;
        return RowHeight * Math.Min(labels.Length, Math.Ceiling(rows));
    }

    private static LineAnnotation LimitLine(ChartLimit limit)
    {
        OxyColor colour = limit.Curve is int curve ? CurveSeries.Colour(curve) : OxyColors.Black;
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

    // Makes text safe to draw, and cuts it to MaxLabel characters. XML cannot hold control characters, so they become
    // spaces. OxyPlot would typeset "^{" and "_{" as superscript and subscript, which an invisible word joiner (U+2060)
    // between the two characters prevents.
    private static string Literal(string text)
    {
        var clean = new StringBuilder();
        foreach (Rune rune in text.EnumerateRunes().Take(MaxLabel))
        {
            clean.Append(Rune.IsControl(rune) || rune.Value is 0xFFFE or 0xFFFF ? " " : rune.ToString());
        }

        clean.Append(text.EnumerateRunes().Skip(MaxLabel).Any() ? "…" : "");
        return clean.Replace("^{", "^\u2060{").Replace("_{", "_\u2060{").ToString();
    }
}
