namespace TurboCoupling.Cli.Tests;

public class NumbersTests
{
    [Theory]
    [InlineData("0.125", new[] { 0.125 })]
    [InlineData("1/8,1.25e-1, 0.5", new[] { 0.125, 0.5 })]
    [InlineData("0.1:0.1:0.4", new[] { 0.1, 0.2, 0.3, 0.4 })]
    [InlineData("-0.3:0.15:0.2", new[] { -0.3, -0.15, 0, 0.15 })]
    [InlineData("3:-1:1,15", new[] { 3.0, 2, 1, 15 })]
    [InlineData("0,0.5", new[] { 0, 0.5 })]
    public void Reads_sweeps(string text, double[] values) => Numbers.ParseRatioSweep(text).Should().Equal(values);

    [Theory]
    [InlineData("0,125", "decimal comma")]
    [InlineData("0,1:0,1:0,5", "decimal comma")]
    [InlineData("NaN", "not a finite number")]
    [InlineData("1/0", "not a finite number")]
    [InlineData("0.1:0.5", "start:step:stop")]
    [InlineData("0.5:0.1:0.1", "start:step:stop")]
    [InlineData("0.6:0.7:0.61", "start:step:stop")]
    [InlineData("0:1e-12:1", "more than 10000")]
    public void Says_what_is_wrong_with_a_sweep(string text, string reason) =>
        FluentActions.Invoking(() => Numbers.ParseRatioSweep(text))
            .Should().Throw<FormatException>().WithMessage($"*{reason}*");

    [Theory]
    [InlineData("30", 30)]
    [InlineData("500ms", 0.5)]
    [InlineData("1.5m", 90)]
    [InlineData("2h", 7200)]
    public void Reads_durations(string text, double seconds) =>
        Numbers.ParseDuration(text).TotalSeconds.Should().Be(seconds);
}
