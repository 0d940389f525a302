using OxyPlot;
using OxyPlot.Axes;

namespace TurboCoupling.Cli;

/// <summary>Fits the axes of a figure to its values. The margins are choices that keep markers off the frame.</summary>
internal static class ChartAxes
{
    public static Axis Create(AxisPosition position, string title, bool logarithmic, IEnumerable<double> values)
    {
        double[] shown = [.. values.Where(x => double.IsFinite(x) && (x > 0 || !logarithmic)).DefaultIfEmpty(1)];
        double min = shown.Min(), max = shown.Max();
        bool vertical = position == AxisPosition.Left;
        Axis axis = !logarithmic ? Linear(min, max)
            : vertical ? Decades(min, max)
            : new LogarithmicAxis { Minimum = min / 1.15, Maximum = max * 1.15 };
        axis.Position = position;
        axis.Title = title;
        axis.AxisTitleDistance = vertical && !logarithmic ? 14 : 8;
        axis.MajorGridlineStyle = LineStyle.Solid;
        axis.MajorGridlineColor = OxyColor.FromRgb(225, 225, 225);
        return axis;
    }

    private static LinearAxis Linear(double min, double max)
    {
        double margin = max > min ? 0.04 * (max - min) : 0.05 * Math.Max(Math.Abs(max), 0.1);
        return new LinearAxis { Minimum = min - margin, Maximum = max + margin };
    }

    // The axis spans whole decades, but an error rate near 1 does not get an empty decade above it. The minimum lies
    // just below its decade, so that a rounding error cannot drop that decade's label.
    private static LogarithmicAxis Decades(double min, double max) => new()
    {
        Minimum = 0.999 * Math.Pow(10, Math.Floor(Math.Log10(min / 1.5))),
        Maximum = max > 0.8 ? 1.5 * max : Math.Pow(10, Math.Ceiling(Math.Log10(max * 1.2))),
        LabelFormatter = DecadeLabel,
    };

    // A short axis gets ticks between the decades too.
    private static string DecadeLabel(double value)
    {
        double exponent = Math.Log10(value);
        return Math.Abs(exponent - Math.Round(exponent)) < 1e-6 ? $"10^{{{(int)Math.Round(exponent)}}}" : $"{value:G2}";
    }
}
