using System.Xml.Linq;

namespace TurboCoupling.Cli.Tests;

public class SvgChartTests
{
    [Fact]
    public void Points_without_errors_lie_under_the_axis_and_not_at_their_bound()
    {
        static RatePoint Point(double x, double rate, double high) => new(x, new(rate, 0, high), new(rate, 0, high));
        RatePoint[] points = [Point(0.6, 0, 0.02), Point(0.65, 2e-6, 1e-5), Point(0.7, 0.3, 0.4)];
        Chart chart = ErrorRateChart.Of("", [new RateCurve("", ChannelKind.Bec, double.NaN, points)], Metric.Ber);

        XElement[] svg = Draw(chart);

        double[] depths = [.. Named(svg, "ellipse").OrderBy(e => (double)e.Attribute("cx")).Select(Depth)];
        XElement band = Named(svg, "rect").Single(e => $"{e}".Contains("238,238,238", StringComparison.Ordinal));
        depths.Should().HaveCount(3).And.BeInDescendingOrder();
        ((double)band.Attribute("y")).Should().BeInRange(depths[1], depths[0]);
        Named(svg, "text").Select(text => text.Value).Should().Contain("no errors");
    }

    // The widths are those of DejaVu Sans in em, summed from the font's own table.
    [Theory]
    [InlineData("shortened turbo, 100000 bits", 1, 14.67)]
    [InlineData("W = 16, LTE interleaver; ", 4, 12.6)]
    public void The_legend_has_room_for_a_wide_font(string words, int repeats, double width)
    {
        string label = string.Concat(Enumerable.Repeat(words, repeats));
        ChartPoint[] points = [new(0, 1), new(1, 2)];

        XElement[] svg = Draw(new Chart("", "x", "y", [new Curve("PIC", points), new Curve(label, points)]));

        XElement text = Named(svg, "text").Single(e => e.Value == label);
        XElement clip = Named(text.Parent.ElementsBeforeSelf().Last().Descendants(), "rect").Single();
        double left = Numbers.Parse(((string)text.Attribute("transform")).Split('(', ',')[1]);
        double right = left + (repeats * width * (double)text.Attribute("font-size"));
        right.Should().BeLessThan(Math.Min(760, (double)clip.Attribute("x") + (double)clip.Attribute("width")));
    }

    private static XElement[] Draw(Chart chart) => [.. XDocument.Parse(SvgChart.ToSvg(chart)).Descendants()];

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, string name) =>
        elements.Where(element => element.Name.LocalName == name);

    private static double Depth(XElement marker) => (double)marker.Attribute("cy");
}
