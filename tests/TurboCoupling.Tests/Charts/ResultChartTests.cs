namespace TurboCoupling.Tests;

public class ResultChartTests
{
    [Theory]
    [InlineData(ThresholdParameter.Memory, ThresholdParameter.Lambda, "PIC, λ = 0.1", 1, 2, 3)]
    [InlineData(ThresholdParameter.Lambda, ThresholdParameter.Memory, "PIC, m = 1", 0.1, 0.2)]
    public void Thresholds_are_drawn_against_the_axis_that_is_named(
        ThresholdParameter axis, ThresholdParameter curves, string label, params object[] xs)
    {
        var thresholds =
            from lambda in (double[])[0.1, 0.2]
            from memory in Enumerable.Range(1, 3)
            select SchemeThreshold.Of(Ensemble.Pic(lambda, memory), 0.6);

        ChartCurve first = ResultChart.OfThresholds("", thresholds, axis, curves).Curves[0];

        first.Label.Should().Be(label);
        first.Points.Select(point => point.X).Should().Equal(xs.Select(Convert.ToDouble));
    }

    [Fact]
    public void A_null_is_named_as_an_argument()
    {
        static void Refuse(Func<object> call, string parameter) =>
            call.Should().Throw<ArgumentException>().WithParameterName(parameter);

        Refuse(() => ResultChart.OfErrorRates("", null), "curves");
        Refuse(() => ResultChart.OfErrorRates("", [null]), "curves");
        Refuse(() => ResultChart.OfWave("", [null]), "snapshots");
        Refuse(() => SimulationResult.Merge(null), "parts");
        Refuse(() => SimulationResult.Merge([null]), "parts");
    }

    [Fact]
    public void Curves_of_different_channels_share_no_chart()
    {
        ErrorRateCurve[] curves = [new("", ChannelKind.Bec, 0.5, []), new("", ChannelKind.Awgn, 0.5, [])];

        FluentActions.Invoking(() => ResultChart.OfErrorRates("", curves)).Should().Throw<ArgumentException>();
    }

    [Theory]
    [InlineData(null, null, new long[] { 0, 4, 8, 12, 16, 20, 24, 28, 29 })]
    [InlineData(9, 4, new long[] { 0, 4, 8, 9 })]
    public void A_wave_is_sampled_evenly_and_at_its_end(int? last, int? every, long[] iterations)
    {
        var snapshots = DecodingWave.Sample(Enumerable.Range(0, 30).Select(i => new double[] { i }), last, every);

        ResultChart.OfWave("", snapshots).Curves.Single().Points
            .Should().Equal(iterations.Select(i => new ChartPoint(i, i)));
    }
}
