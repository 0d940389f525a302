namespace TurboCoupling.Tests;

public sealed class HarqScaleTests
{
    private const int Blocks = 24;

    [Theory]
    [InlineData(2984, 3600, -9, 15, 1, 1)]
    [InlineData(1000, 1200, -7.5, 1.5, 0.01, 0.01)]
    [InlineData(1000, 1200, -7.5, 1.5, 8, 1)]
    [InlineData(1000, 1200, 1.5, -12, 100, 100)]
    [InlineData(1000, 4000, -15, -6, 0.1, 30)]
    [InlineData(100, 200, -13, 1, 2, 2)]
    public void Unknown_scales_cost_less_than_a_tenth_of_a_dB(
        int a, int g, double firstDb, double secondDb, float firstScale, float secondScale)
    {
        var code = new LteTransportCode(a);
        int Lost(double less, double? llrScale, params float[] scales)
        {
            (var decoder, var buffer) = (new LteDecoder(new() { LlrScale = llrScale }), new LteHarqBuffer(code));
            return Enumerable.Range(0, Blocks).Count(block =>
            {
                buffer.Clear();
                foreach ((int i, double esN0Db) in ((double[])[firstDb, secondDb]).Index())
                {
                    byte[] sent = code.Encode(Bit.Random(a, block), new(g, 2 * i));
                    float[] llrs = AwgnChannel.FromEsN0(esN0Db - less).Transmit(sent, (2 * block) + i);
                    buffer.Add(Array.ConvertAll(llrs, llr => llr * scales[i]), new(g, 2 * i));
                }

                return !decoder.Decode(buffer, new byte[a]).Passed;
            });
        }

        Lost(0, null, firstScale, secondScale).Should().BeLessThanOrEqualTo(Math.Min(Blocks / 3, Lost(0.1, 1, 1, 1)));
    }

    [Fact]
    public void Many_repetitions_add_up_in_bounded_memory()
    {
        (var code, var transmission) = (new LteTransportCode(100), new LteTransmission(300));
        var buffer = new LteHarqBuffer(code);
        byte[] bits = Bit.Random(100), decoded = new byte[100];
        for (int i = 0; i < 100; i++)
        {
            buffer.Add(AwgnChannel.FromEsN0(-20).Transmit(code.Encode(bits, transmission), i), transmission);
        }

        new LteDecoder().Decode(buffer, decoded).Passed.Should().BeTrue();
        decoded.Should().Equal(bits);
        buffer.Count.Should().BeLessThan(10);
    }

    [Theory]
    [InlineData(-3)]
    [InlineData(3)]
    [InlineData(12)]
    public void The_shape_of_llrs_tells_their_scale(double esN0Db)
    {
        float[] llrs = AwgnChannel.FromEsN0(esN0Db).Transmit(Bit.Random(20000));

        SignalShare.Of(Array.ConvertAll(llrs, llr => 50 * llr)).Gain(errors: 0).Should().BeApproximately(0.02, 0.002);
    }
}
