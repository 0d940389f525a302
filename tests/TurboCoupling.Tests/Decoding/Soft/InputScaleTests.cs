namespace TurboCoupling.Tests;

public class InputScaleTests
{
    private static readonly CoupledCode Pic = new(Ensemble.Pic(0.25).WithCode(RscCode.Lte), 1024, 20);
    private static readonly CoupledCode Lte = new(Ensemble.Turbo().WithCode(RscCode.Lte), 6144, 1, Interleaver.Qpp);

    public static TheoryData<SoftAlgorithm> Algorithms => SoftDecoderTests.Algorithms;

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void More_reliable_blocks_do_no_harm(SoftAlgorithm algorithm)
    {
        var sent = Transmission.OverAwgn(Pic, 1.5);
        byte[] codeword = Pic.Encode(sent.Information);
        float[][] better =
        [
            AwgnChannel.FromEsN0(10).Transmit(codeword),
            AwgnChannel.FromEsN0(40).Transmit(codeword),
            [.. codeword.Select(bit => 1000f - (2000 * bit))],
        ];
        foreach ((float[] reliable, int blocks) in better.SelectMany(llrs => new[] { (llrs, 1), (llrs, 16) }))
        {
            int end = (int)Pic.Layout.CodewordStart(blocks);
            float[] llrs = [.. reliable[..end], .. sent.Llrs[end..]];
            ShouldDecode(Pic, new() { Algorithm = algorithm, Window = 6 }, sent with { Llrs = llrs });
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_more_reliable_part_of_a_block_does_no_harm(SoftAlgorithm algorithm)
    {
        var sent = Transmission.OverAwgn(Lte, 1);
        float[] reliable = AwgnChannel.FromEsN0(40).Transmit(Lte.Encode(sent.Information));
        foreach (int start in Enumerable.Range(1, 9).Select(tenths => tenths * reliable.Length / 10))
        {
            float[] llrs = [.. sent.Llrs[..start], .. reliable[start..]];
            ShouldDecode(Lte, new() { Algorithm = algorithm, Window = 1 }, sent with { Llrs = llrs });
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Large_noisy_values_are_not_certainties(SoftAlgorithm algorithm)
    {
        foreach (CoupledCode code in (CoupledCode[])[Lte, Pic])
        {
            var sent = Transmission.OverAwgn(code, 2.5);
            foreach ((int most, float scale) in new[] { (3, 44f), (3, 45f), (3, 1e4f), (1, 127f) })
            {
                float[] llrs = [.. sent.Llrs.Select(llr => scale * Math.Clamp(MathF.Round(llr), -most, most))];
                ShouldDecode(code, new() { Algorithm = algorithm, Window = 6 }, sent with { Llrs = llrs });
            }
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void A_stated_scale_is_taken_at_its_word(SoftAlgorithm algorithm)
    {
        float[] llrs = Transmission.OverAwgn(Lte, 0).Llrs;
        float[] Posterior(float scale)
        {
            float[] posterior = new float[Lte.InformationLength];
            new SoftDecoder(Lte, new() { Algorithm = algorithm, Iterations = 2, LlrScale = 1 / scale })
                .Decode([.. llrs.Select(llr => llr * scale)], new byte[posterior.Length], posterior);
            return [.. posterior.Select(llr => llr / scale)];
        }

        Posterior(1f / 64).Should().Equal(Posterior(1)).And.Equal(Posterior(4096));
    }

    [Fact]
    public void Clipped_values_pass_for_true_llrs_at_no_scale()
    {
        var magnitudes = new Magnitudes();
        bool AreConsistent(IEnumerable<float> values)
        {
            magnitudes.Sample([.. values]);
            return magnitudes.AreConsistent;
        }

        float[] noisy = Transmission.OverAwgn(Lte, 0).Llrs;

        AreConsistent(Transmission.OverAwgn(Lte, 12).Llrs).Should().BeTrue();
        Enumerable.Range(1, 30).Where(scale =>
            AreConsistent(noisy.Select(llr => scale * Math.Clamp(MathF.Round(1.5f * llr), -3, 3)))
            || AreConsistent(noisy.Select(llr => scale * Math.Clamp(llr, -2, 2)))).Should().BeEmpty();
    }

    [Theory]
    [InlineData(0)]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void A_scale_must_be_positive_and_finite(double scale) =>
        FluentActions.Invoking(() => new DecoderOptions { LlrScale = scale })
            .Should().Throw<ArgumentException>().WithMessage("*LLR scale*");

    private static void ShouldDecode(CoupledCode code, DecoderOptions options, Transmission sent)
    {
        sent.Errors(new SoftDecoder(code, options).Decode(sent.Llrs)).Should().Be(0, "it is decoded whole");

        var decoder = new StreamingSoftDecoder(code, options);
        byte[] bits = new byte[code.InformationLength];
        for (int block = 0, done = 0, written; done < bits.Length; block++, done += written)
        {
            _ = block < code.ChainLength
                ? decoder.Push(sent.Llrs.AsSpan(code.Layout.CodewordRange(block)), bits.AsSpan(done), out written)
                : decoder.Flush(bits.AsSpan(done), out written);
        }

        sent.Errors(bits).Should().Be(0, "it is streamed");
    }
}
