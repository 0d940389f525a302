namespace TurboCoupling.Tests;

public sealed class LteDecodingTests
{
    public static TheoryData<SoftAlgorithm> Algorithms => [SoftAlgorithm.Map, SoftAlgorithm.MaxLog];

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void One_decoder_takes_any_size_scale_and_buffer(SoftAlgorithm algorithm)
    {
        var decoder = new LteDecoder(new DecoderOptions { Algorithm = algorithm });
        foreach ((int i, int a) in ((int[])[1, 16, 100, 1001, 6120, 6121, 13000]).Index())
        {
            var code = new LteTransportCode(a, i % 2 == 0 ? null : 2 * (a + 100));
            var transmission = new LteTransmission(4 * (a + 40), i % 4, bitsPerSymbol: 2);
            byte[] bits = Bit.Random(a, i), decoded = new byte[a];
            var buffer = new LteHarqBuffer(code);
            float scale = MathF.Pow(10, i - 3);

            buffer.Add([.. Send(code, bits, transmission, -2.5).Select(llr => scale * llr)], transmission);

            decoder.Decode(buffer, decoded).Passed.Should().BeTrue($"{code}");
            decoded.Should().Equal(bits);
        }
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Transmissions_that_fail_alone_pass_together(SoftAlgorithm algorithm)
    {
        var code = new LteTransportCode(2000);
        var decoder = new LteDecoder(new DecoderOptions { Algorithm = algorithm });
        byte[] bits = Bit.Random(2000), decoded = new byte[2000];
        LteHarqBuffer both = new(code), alone = new(code);
        foreach (LteTransmission transmission in (LteTransmission[])[new(2600), new(3000, 2)])
        {
            sbyte[] llrs = [.. Send(code, bits, transmission, -2).Select(llr => sbyte.CreateSaturating(8 * llr))];
            alone.Clear();
            alone.Add(llrs, transmission);
            both.Add(llrs, transmission);
            decoder.Decode(alone, decoded).Passed.Should().BeFalse();
        }

        decoder.Decode(both, decoded).Passed.Should().BeTrue();
        decoded.Should().Equal(bits);
    }

    [Fact]
    public void The_crc_stops_a_block_and_a_block_that_passed_is_left_alone()
    {
        var code = new LteTransportCode(13000);
        var transmission = new LteTransmission(30000);
        var decoder = new LteDecoder(new DecoderOptions { EarlyStop = false, Iterations = 5 });
        var buffer = new LteHarqBuffer(code);
        byte[] bits = Bit.Random(13000), decoded = new byte[13000];
        float[] llrs = Send(code, bits, transmission, 6), lost = [.. llrs];
        Range middle = code.SentRange(1, transmission);
        lost.AsSpan(middle).Clear();

        buffer.Add(lost, transmission);
        decoder.Decode(buffer, decoded).Should().Be(new LteDecodingResult(false, 1, 1 + 5 + 1));
        Enumerable.Range(0, 3).Select(buffer.HasPassed).Should().Equal(true, false, true);

        float[] again = [.. llrs.Select(llr => -9 * llr)];
        llrs.AsSpan(middle).CopyTo(again.AsSpan(middle));
        buffer.Add(again, transmission);
        decoder.Decode(buffer, decoded).Should().Be(new LteDecodingResult(true, 0, 1));
        decoded.Should().Equal(bits);
    }

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void Zeros_pass_only_if_they_were_received(SoftAlgorithm algorithm)
    {
        var decoder = new LteDecoder(new DecoderOptions { Algorithm = algorithm });
        foreach (int a in (int[])[3, 1000, 6200])
        {
            var code = new LteTransportCode(a);
            bool Passes(LteTransmission transmission, Func<int, float> llr)
            {
                var buffer = new LteHarqBuffer(code);
                buffer.Add([.. Enumerable.Range(0, transmission.CodeBits).Select(llr)], transmission);
                return decoder.Decode(buffer, new byte[a]).Passed;
            }

            decoder.Decode(new LteHarqBuffer(code), new byte[a]).Passed.Should().BeFalse();
            Passes(new(code.CodewordLength), _ => 0).Should().BeFalse();
            Passes(new(code.CodewordLength), i => i % 5 == 0 ? 7 : 0).Should().BeFalse();
            Passes(new(a, 2), _ => 1).Should().BeFalse();
            Passes(new(a), _ => float.PositiveInfinity).Should().BeFalse();
            Passes(new(code.CodewordLength), i => 1 + (i % 3)).Should().BeTrue();
        }
    }

    [Fact]
    public void Blocks_that_pass_but_do_not_belong_together_all_fail()
    {
        var code = new LteTransportCode(7000);
        var transmission = new LteTransmission(14000);
        var buffer = new LteHarqBuffer(code);
        float[] Half(int seed) =>
            Send(code, Bit.Random(7000, seed), transmission, 5)[code.SentRange(seed, transmission)];

        buffer.Add([.. Half(0), .. Half(1)], transmission);

        new LteDecoder().Decode(buffer, new byte[7000])
            .Should().BeEquivalentTo(new { Passed = false, FailedBlocks = 2 });
    }

    [Fact]
    public void A_loop_over_transport_blocks_allocates_nothing()
    {
        var code = new LteTransportCode(6121);
        var transmission = new LteTransmission(12000);
        (var encoder, var buffer, var decoder) = (new LteEncoder(code), new LteHarqBuffer(code), new LteDecoder());
        byte[] bits = Bit.Random(6121), sent = new byte[12000];
        float[] llrs = Send(code, bits, transmission, 1);
        long Run()
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            encoder.Encode(bits, transmission, sent);
            buffer.Clear();
            buffer.Add(llrs, transmission);
            decoder.Decode(buffer, bits);
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        Math.Min(Run(), Math.Min(Run(), Run())).Should().Be(0);
    }

    [Fact]
    public void A_file_names_its_failed_blocks_and_the_opposite_sign()
    {
        var code = new LteTransportCode(6200);
        var transmission = new LteTransmission(12000);
        byte[] bits = Bit.Random(3 * 6200), sent = LteRawCodec.Encode(code, bits, transmission);
        float[] llrs = AwgnChannel.FromEsN0(1).Transmit(sent);
        llrs.AsSpan(18000, 6000).Clear();
        RawDecodingResult Decode(ReceivedValues values) => LteRawCodec.Decode(code, [(transmission, values)]);

        RawDecodingResult result = Decode(new(llrs));

        result.FailedBlockIndices.Should().Equal(3);
        result.FailedFrameIndices.Should().Equal(1);
        Decode(new([.. llrs.Select(llr => -llr)])).Sign.Should().Be(SignVerdict.Opposite);
        Decode(new(new ErasureChannel(0.4).Transmit(sent))).Bits.ToArray().Should().Equal(bits);
        Decode(RawReader.ReadReceived(new MemoryStream(new byte[48000]), RawFormat.F32)).FailedFrames.Should().Be(1);
        Decode(RawReader.ReadReceived(new MemoryStream(new byte[12000]), RawFormat.Unpacked))
            .FailedFrames.Should().Be(0);
    }

    [Theory]
    [InlineData(560, 0, 4)]
    [InlineData(5000, 1, -7)]
    public void Rate_matched_frames_without_a_crc_decode_and_a_wrong_version_fails(int e, int version, double esN0Db)
    {
        CoupledCode code = LteTurboCode.Of(400);
        RawLayout layout = LteRawCodec.Layout(code, new(e, version)), wrong = LteRawCodec.Layout(code, new(e, 3));
        byte[] bits = Bit.Random(4000);
        var received =
            new ReceivedValues(AwgnChannel.FromEsN0(esN0Db).Transmit(layout.Arrange(RawCodec.Encode(code, bits))));

        RawDecodingResult result = RawCodec.Decode(code, layout.Collect(received));

        result.Bits.ToArray().Should().Equal(bits);
        result.FailedFrames.Should().Be(0);
        RawCodec.Decode(code, wrong.Collect(received)).FailedFrames.Should().Be(10);
    }

    private static float[] Send(LteTransportCode code, byte[] bits, LteTransmission transmission, double esN0Db) =>
        AwgnChannel.FromEsN0(esN0Db).Transmit(code.Encode(bits, transmission), transmission.RedundancyVersion);
}
