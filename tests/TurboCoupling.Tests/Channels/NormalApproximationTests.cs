using MathNet.Numerics.Distributions;

namespace TurboCoupling.Tests;

public class NormalApproximationTests
{
    // The figures for 1000 bits are those of the SPECTRE toolbox.
    [Theory]
    [InlineData(ChannelKind.Awgn, 1000, 0.5, 1e-2, 0.8928, 1e-3)]
    [InlineData(ChannelKind.Awgn, 1000, 0.5, 1e-4, 1.3313, 1e-3)]
    [InlineData(ChannelKind.Awgn, 64800, 1.0 / 3, 1e-4, -0.310, 6e-4)]
    [InlineData(ChannelKind.Awgn, 64800, 0.5, 1e-4, 0.342, 6e-4)]
    [InlineData(ChannelKind.Bec, 64800, 1.0 / 3, 1e-4, 0.65974, 1e-5)]
    [InlineData(ChannelKind.Bec, 64800, 0.5, 1e-4, 0.49270, 1e-5)]
    public void Gives_the_known_figures(
        ChannelKind channel, int length, double rate, double fer, double expected, double within)
    {
        double parameter = NormalApproximation.Parameter(channel, length, rate, fer);

        parameter.Should().BeApproximately(expected, within);
        NormalApproximation.Fer(channel, length, rate, parameter).Should().BeApproximately(fer, fer / 1000);
    }

    [Fact]
    public void On_erasures_it_is_near_the_chance_that_too_few_bits_arrive() =>
        (NormalApproximation.Fer(ChannelKind.Bec, 4000, 0.75, 0.23) / Binomial.CDF(0.77, 4000, 2999))
            .Should().BeApproximately(1, 0.1);

    [Theory]
    [InlineData(ChannelKind.Bec, 0, 0)]
    [InlineData(ChannelKind.Bec, 1, 1)]
    [InlineData(ChannelKind.Awgn, 100, 0)]
    [InlineData(ChannelKind.Awgn, -100, 1)]
    public void Holds_on_the_perfect_and_the_useless_channel(ChannelKind channel, double parameter, double fer) =>
        NormalApproximation.Fer(channel, 1000, 0.5, parameter).Should().Be(fer);

    [Theory]
    [InlineData(ChannelKind.Bsc, 100, 0.5, 0.1, "channel")]
    [InlineData(ChannelKind.Bec, 0, 0.5, 0.1, "length")]
    [InlineData(ChannelKind.Bec, 100, 1, 0.1, "rate")]
    [InlineData(ChannelKind.Awgn, 100, 0.5, 0, "fer")]
    public void Refuses_what_it_does_not_cover(ChannelKind channel, int length, double rate, double fer, string name) =>
        FluentActions.Invoking(() => NormalApproximation.Parameter(channel, length, rate, fer))
            .Should().Throw<ArgumentOutOfRangeException>().WithParameterName(name);
}
