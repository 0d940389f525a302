namespace TurboCoupling.Tests;

public sealed class RawScaleTests
{
    private static readonly Ensemble Turbo = Ensemble.Turbo().WithCode(RscCode.Lte);
    private static readonly CoupledCode Lte = new(Turbo, 256, 1, Interleaver.Qpp);
    private static readonly CoupledCode Pic = new(Ensemble.Pic(0.25).WithCode(RscCode.Lte), 256, 8);

    [Theory]
    [InlineData(SoftAlgorithm.Map, 0, 0.01f)]
    [InlineData(SoftAlgorithm.Map, 8, 1)]
    [InlineData(SoftAlgorithm.Map, 3, 10000)]
    [InlineData(SoftAlgorithm.Map, 1, 30)]
    [InlineData(SoftAlgorithm.MaxLog, 8, 10000)]
    [InlineData(SoftAlgorithm.MaxLog, 3, 0.01f)]
    public void Any_form_is_within_a_tenth_of_a_dB_of_its_best_scale(SoftAlgorithm algorithm, int bits, float scale)
    {
        int Lost(double ebN0Db, double? llrScale)
        {
            Transmission[] sent = Frames(Lte, 120, _ => ebN0Db + (bits == 1 ? 1.6 : 0));
            float top = (1 << (bits - 1)) - 1;
            float[] values = [.. sent.SelectMany(frame => frame.Llrs).Select(llr => scale * bits switch
            {
                0 => llr,
                1 => Math.Sign(llr),
                _ => Math.Clamp(MathF.Round(llr * top / 4), -top, top),
            })];
            var options = new DecoderOptions { Algorithm = algorithm, LlrScale = llrScale / scale };
            return Wrong(sent, RawCodec.Decode(Lte, new ReceivedValues(values), options));
        }

        double truth = bits switch { 0 => 1, 1 => 1.8, 3 => 4 / 3.0, _ => 4 / 127.0 };
        Lost(0.7, null).Should().BeInRange(1, ((double[])[0.8, 1, 1.25]).Min(factor => Lost(0.6, factor * truth)));
    }

    [Theory]
    [InlineData(1.5, 1)]
    [InlineData(6, 1)]
    [InlineData(20, 1)]
    [InlineData(1.5, 0.3f)]
    [InlineData(4, 700)]
    public void The_scale_of_llrs_is_found(double ebN0Db, float scale)
    {
        float[] values = [.. Frames(Lte, 30, _ => ebN0Db).SelectMany(frame => frame.Llrs).Select(llr => llr * scale)];

        (RawCodec.Decode(Lte, new ReceivedValues(values)).LlrScale * scale)
            .Should().BeApproximately(1, scale == 1 ? 0 : 0.15);
    }

    [Fact]
    public void Frames_may_differ_in_scale_and_noise()
    {
        Transmission[] sent = Frames(Lte, 40, frame => 2.5 + (frame % 5 * 4));
        float[] values = [.. sent.SelectMany((frame, i) => frame.Llrs.Select(llr => llr * MathF.Pow(30, (i % 4) - 1)))];

        RawDecodingResult result = RawCodec.Decode(Lte, new ReceivedValues(values));

        (Wrong(sent, result), result.FailedFrames).Should().Be((0, 0));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1000)]
    public void Reliable_blocks_do_not_hide_the_scale_of_the_rest(float scale)
    {
        var sent = Transmission.OverAwgn(Pic, 2);
        int end = (int)Pic.Layout.CodewordStart(6);
        float[] llrs = [.. Transmission.OverAwgn(Pic, 25).Llrs[..end], .. sent.Llrs[end..]];

        RawDecodingResult result = RawCodec.Decode(Pic, new ReceivedValues([.. llrs.Select(llr => llr * scale)]));

        (Wrong([sent], result), result.FailedFrames).Should().Be((0, 0));
    }

    [Theory]
    [InlineData("lte")]
    [InlineData("37/23")]
    [InlineData("5/7")]
    public void The_opposite_sign_is_told_from_the_right_one(string polynomials)
    {
        var component = RscCode.Parse(polynomials);
        Ensemble turbo = Ensemble.Turbo().WithCode(component);
        CoupledCode[] codes =
        [
            new(turbo, 40),
            new(turbo, 40, tails: false),
            new(turbo, 9000),
            new(Ensemble.Pic(0.1).WithCode(component), 500, 18),
            new(turbo.WithRate(0.8), 256, tails: false),
            new(Ensemble.Pic(0.02).WithCode(component).WithRate(0.5), 200, 3),
            new(Ensemble.Ppc(0.2).WithCode(component).WithRate(0.75), 200, 3, tails: false),
        ];
        foreach (CoupledCode code in codes)
        {
            int count = code.CodewordLength > 9000 ? 1 : 3;
            foreach (float[] llrs in Frames(code, count, _ => 7).Select(frame => frame.Llrs))
            {
                byte[] inverted = [.. llrs.Select(llr => llr > 0 ? (byte)1 : (byte)0)];
                RawDecodingResult opposite = RawCodec.Decode(code, new ReceivedValues([.. llrs.Select(llr => -llr)]));

                (opposite.Sign, opposite.FailedFrames).Should().Be((SignVerdict.Opposite, 1), $"{code}");
                RawCodec.Decode(code, new ReceivedValues(inverted)).FailedFrames.Should().Be(1, $"{code}");
                RawCodec.Decode(code, new ReceivedValues(llrs)).Sign.Should().Be(SignVerdict.Accepted, $"{code}");
            }
        }
    }

    private static Transmission[] Frames(CoupledCode code, int count, Func<int, double> ebN0Db) =>
        [.. Enumerable.Range(0, count).Select(frame => Transmission.OverAwgn(code, ebN0Db(frame), frame))];

    private static int Wrong(Transmission[] sent, RawDecodingResult result) =>
        sent.Zip(result.Bits.ToArray().Chunk(sent[0].Information.Length)).Count(x => x.First.Errors(x.Second) > 0);
}
