namespace TurboCoupling.Tests;

public class CapacityTests
{
    [Theory]
    [InlineData(ChannelKind.Awgn, 1.0 / 2, 0.187)]
    [InlineData(ChannelKind.Awgn, 1.0 / 3, -0.495)]
    [InlineData(ChannelKind.Rayleigh, 1.0 / 2, 1.831)]
    [InlineData(ChannelKind.Rayleigh, 1.0 / 3, 0.488)]
    [InlineData(ChannelKind.Bsc, 1.0 / 2, 0.110)]
    [InlineData(ChannelKind.Bec, 1.0 / 4, 0.750)]
    public void Shannon_limits_are_the_known_ones(ChannelKind kind, double rate, double limit) =>
        kind.ParameterAtCapacity(rate, rate).Should().BeApproximately(limit, 0.0005);

    [Fact]
    public void Binary_channels_damage_the_asked_share()
    {
        byte[] bits = Bit.Random(100_000);

        new ErasureChannel(0.3).Transmit(bits).Count(bit => bit == Bit.Erased).Should().BeCloseTo(30_000, 600);
        new SymmetricChannel(0.1).Transmit(bits).Where((llr, i) => llr < 0 != (bits[i] == 1)).Count()
            .Should().BeCloseTo(10_000, 400);
    }
}
