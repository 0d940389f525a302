namespace TurboCoupling.Tests;

public sealed class HarqScaleTests
{
    private const int Blocks = 24;

    // Under fading and QAM the values' shapes say little, so only their agreement with the code can tell their scales.
    [Theory]
    [InlineData(2984, 3600, "awgn", new[] { -9.0, 15 }, new[] { 1f, 1 })]
    [InlineData(1000, 1200, "awgn", new[] { -7.5, 1.5 }, new[] { 0.01f, 0.01f })]
    [InlineData(1000, 1200, "awgn", new[] { -7.5, 1.5 }, new[] { 8f, 1 })]
    [InlineData(1000, 1200, "awgn", new[] { 1.5, -12 }, new[] { 100f, 100 })]
    [InlineData(1000, 4000, "awgn", new[] { -15.0, -6 }, new[] { 0.1f, 30 })]
    [InlineData(100, 200, "awgn", new[] { -13.0, 1 }, new[] { 2f, 2 })]
    [InlineData(1000, 1200, "fading", new[] { -5.3, 2.7 }, new[] { 5f, 0.1f })]
    [InlineData(1000, 800, "qam", new[] { 1.6, 9.6, 4.6 }, new[] { 20f, 1, 0.1f })]
    [InlineData(100, 104, "fading", new[] { -4.7, 3.3, -1.7 }, new[] { 20f, 1, 0.1f })]
    public void Unknown_scales_cost_less_than_a_tenth_of_a_dB(
        int a, int g, string channel, double[] esN0Db, float[] scales)
    {
        var code = new LteTransportCode(a);
        int[] versions = [0, 2, 3];
        IChannel At(double db) => channel switch
        {
            "awgn" => AwgnChannel.FromEsN0(db),
            "qam" => RadioChannel.FromEsN0(db, Modulation.Qam16),
            _ => RadioChannel.FromEsN0(db, Modulation.Bpsk).WithRayleighFading(),
        };
        int Lost(double less, double? llrScale)
        {
            (var decoder, var buffer) = (new LteDecoder(new() { LlrScale = llrScale }), new LteHarqBuffer(code));
            return Enumerable.Range(0, Blocks).Count(block =>
            {
                buffer.Clear();
                for (int i = 0; i < esN0Db.Length; i++)
                {
                    var transmission = new LteTransmission(g, versions[i]);
                    byte[] sent = code.Encode(Bit.Random(a, block), transmission);
                    float[] llrs = At(esN0Db[i] - less).Transmit(sent, new Noise((esN0Db.Length * block) + i));
                    buffer.Add(Array.ConvertAll(llrs, llr => llr * (llrScale is null ? scales[i] : 1)), transmission);
                }

                return !decoder.Decode(buffer, new byte[a]).Passed;
            });
        }

        Lost(0, null).Should().BeLessThanOrEqualTo(Math.Min(Blocks / 3, Lost(0.1, 1)));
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
        buffer.Count.Should().Be(8);
    }

    [Theory]
    [InlineData(-3)]
    [InlineData(3)]
    [InlineData(12)]
    public void The_shape_of_llrs_tells_their_scale(double esN0Db)
    {
        float[] llrs = AwgnChannel.FromEsN0(esN0Db).Transmit(Bit.Random(20000));

        SignalShare.Of(Array.ConvertAll(llrs, llr => 50 * llr)).Gain().Should().BeApproximately(0.02, 0.002);
    }
}
