using System.Xml.Linq;

namespace TurboCoupling.Cli.Tests;

public class SvgChartTests
{
    [Fact]
    public void Points_without_errors_lie_under_the_axis_and_not_at_their_bound()
    {
        static ErrorRatePoint Point(double x, double rate, double high) =>
            new(x, new(rate, 0, high), new(rate, 0, high));
        ErrorRatePoint[] points = [Point(0.6, 0, 0.02), Point(0.65, 2e-6, 1e-5), Point(0.7, 0.3, 0.4)];
        ResultChart chart = ResultChart.OfErrorRates("", [new("", ChannelKind.Bec, double.NaN, points)]);

        XElement[] svg = Draw(chart);

        double[] depths = [.. Named(svg, "ellipse").OrderBy(e => (double)e.Attribute("cx")).Select(Depth)];
        XElement band = Named(svg, "rect").Single(e => $"{e}".Contains("238,238,238", StringComparison.Ordinal));
        depths.Should().HaveCount(3).And.BeInDescendingOrder();
        ((double)band.Attribute("y")).Should().BeInRange(depths[1], depths[0]);
        Named(svg, "text").Select(text => text.Value).Should().Contain("no errors");
    }

    [Fact]
    public void Only_unsettled_points_are_hollow_and_a_note_says_why()
    {
        ChartCurve sure = new("", [new(0, 1), new(1, 2)]), unsure = new("", [new(0, 3) { IsHollow = true }]);
        var chart = new ResultChart("", "x", "y", [unsure, .. Enumerable.Repeat(sure, 8)]) { Note = "Why" };

        XElement[] svg = Draw(chart);

        svg.Where(e => e.Name.LocalName is "ellipse" or "polygon" && $"{e}".Contains("fill:rgb(255,255,255)"))
            .Should().ContainSingle();
        Named(svg, "text").Select(text => text.Value).Should().Contain("Why");
    }

    // The widths are those of DejaVu Sans in em, summed from the font's own table.
    [Theory]
    [InlineData("shortened turbo, 100000 bits", 1, 14.67)]
    [InlineData("W = 16, LTE interleaver; ", 4, 12.6)]
    public void The_legend_has_room_for_a_wide_font(string words, int repeats, double width)
    {
        string label = string.Concat(Enumerable.Repeat(words, repeats));
        ChartPoint[] points = [new(0, 1), new(1, 2)];

        XElement[] svg = Draw(new ResultChart("", "x", "y", [new("PIC", points), new(label, points)]));

        XElement text = Named(svg, "text").Single(e => e.Value == label);
        XElement clip = Named(text.Parent.ElementsBeforeSelf().Last().Descendants(), "rect").Single();
        double left = Numbers.Parse(((string)text.Attribute("transform")).Split('(', ',')[1]);
        double right = left + (repeats * width * (double)text.Attribute("font-size"));
        right.Should().BeLessThan(Math.Min(760, (double)clip.Attribute("x") + (double)clip.Attribute("width")));
    }

    private static XElement[] Draw(ResultChart chart) => [.. XDocument.Parse(SvgChart.ToSvg(chart)).Descendants()];

    private static IEnumerable<XElement> Named(IEnumerable<XElement> elements, string name) =>
        elements.Where(element => element.Name.LocalName == name);

    private static double Depth(XElement marker) => (double)marker.Attribute("cy");
}
