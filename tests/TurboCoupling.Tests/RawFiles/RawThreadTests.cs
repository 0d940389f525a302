namespace TurboCoupling.Tests;

public sealed class RawThreadTests
{
    private static readonly Ensemble Turbo = Ensemble.Turbo().WithCode(RscCode.Lte);

    [Theory]
    [InlineData(40, 1, 150, SoftAlgorithm.Map, 1)]
    [InlineData(256, 1, 45, SoftAlgorithm.MaxLog, 30)]
    [InlineData(256, 1, 20, SoftAlgorithm.Map, -0.2f)]
    [InlineData(128, 5, 14, SoftAlgorithm.Map, 5)]
    public void Soft_results_do_not_depend_on_the_threads(
        int k, int blocks, int frames, SoftAlgorithm algorithm, float scale)
    {
        var code = new CoupledCode(blocks == 1 ? Turbo : Ensemble.Pic(0.25), k, blocks);
        var received = new ReceivedValues([.. Enumerable.Range(0, frames)
            .SelectMany(frame => Transmission.OverAwgn(code, (frame % 4) - 1, frame).Llrs).Select(llr => llr * scale)]);
        RawDecodingResult On(int threads) => RawCodec.DecodeFrames(
            code, received, new() { Threads = threads, Decoder = new() { Algorithm = algorithm } });

        RawDecodingResult alone = On(1);

        alone.FailedFrames.Should().BePositive();
        foreach (RawDecodingResult shared in (RawDecodingResult[])[On(2), On(5)])
        {
            shared.Bits.ToArray().Should().Equal(alone.Bits.ToArray());
            shared.FailedFrameIndices.Should().Equal(alone.FailedFrameIndices);
            (shared.LlrScale, shared.Sign).Should().Be((alone.LlrScale, alone.Sign));
        }
    }

    [Fact]
    public void Erased_frames_decode_as_they_do_one_by_one()
    {
        var code = new CoupledCode(Turbo, 104);
        byte[] received = new ErasureChannel(0.62).Transmit(RawCodec.Encode(code, Bit.Random(60 * 104)));
        byte[][] expected = [.. received.Chunk((int)code.CodewordLength)
            .Select(frame => new ErasureDecoder(code).Decode(frame))];

        RawDecodingResult result =
            RawCodec.DecodeFrames(code, new ReceivedValues(received), new() { Threads = 3, WithPosterior = true });

        result.Bits.ToArray().Should().Equal(expected.SelectMany(frame => frame));
        Elements.Signs(result.Posterior.Span).Should().Equal(result.Bits.ToArray());
        result.FailedFrameIndices.Should().NotBeEmpty()
            .And.Equal(Enumerable.Range(0, 60).Where(frame => expected[frame].Contains(Bit.Erased)));
    }

    [Fact]
    public void Posteriors_are_those_of_the_decoder_on_true_llrs()
    {
        var code = new CoupledCode(Turbo, 104);
        float[][] frames = [.. Enumerable.Range(0, 9).Select(frame => Transmission.OverAwgn(code, 1, frame).Llrs)];
        var decoder = new SoftDecoder(code, new DecoderOptions { LlrScale = 1 });
        float[] expected = new float[9 * 104];
        for (int i = 0; i < frames.Length; i++)
        {
            decoder.Decode(frames[i], new byte[104], expected.AsSpan(i * 104, 104));
        }

        RawDecodingResult result = RawCodec.DecodeFrames(
            code,
            new ReceivedValues([.. frames.SelectMany(frame => frame).Select(llr => 4 * llr)]),
            new() { WithPosterior = true, Decoder = new() { LlrScale = 0.25 } });

        result.Posterior.ToArray().Should().Equal(expected);
        result.Bits.ToArray().Should().Equal(expected.Select(llr => llr < 0 ? (byte)1 : (byte)0));
    }

    [Fact]
    public void A_failure_on_a_thread_is_thrown_as_itself()
    {
        var code = new CoupledCode(Turbo, 2000);
        var received = new ReceivedValues(AwgnChannel.FromEsN0(0).Transmit(new byte[8 * code.CodewordLength]));

        FluentActions.Invoking(() => RawCodec.DecodeFrames(code, received, new() { Threads = 3 }, new(canceled: true)))
            .Should().ThrowExactly<OperationCanceledException>();
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [Trait("Category", "Simd")]
    public void Disagreement_is_counted_as_a_plain_loop_would(bool negate)
    {
        byte[] word = Bit.Random(103);
        float[] values = [.. AwgnChannel.FromEsN0(-5).Transmit(word).Select(llr => MathF.Round(llr))];
        values[0] = float.PositiveInfinity;
        double[] against = [.. values.Select((value, i) => word[i] == 1 != negate ? value : -value)
            .Where(value => value > 0).Select(value => Math.Min(value, float.MaxValue))];

        Disagreement.Of(values, word, negate)
            .Should().Be(new Disagreement(against.Length, values.Count(value => value != 0), against.Sum()));
    }

    [Theory]
    [InlineData(RawFormat.F32)]
    [InlineData(RawFormat.Npy)]
    public void A_large_file_is_read_from_where_its_stream_stands(RawFormat format)
    {
        float[] llrs = AwgnChannel.FromEsN0(0).Transmit(new byte[1_200_001]);
        using FileStream file = File.Create(Path.GetTempFileName(), 4096, FileOptions.DeleteOnClose);
        file.Write("abc"u8);
        RawWriter.WriteLlrs(file, format, llrs);
        file.Position = 3;

        RawReader.ReadReceived(file, format).Llrs.Span.SequenceEqual(llrs).Should().BeTrue();
        file.Position.Should().Be(file.Length);
    }

    [Theory]
    [InlineData("\n", "\n", 1)]
    [InlineData(" ", "\r\n", 7)]
    [InlineData(",", ",\r", 2)]
    [InlineData("\t", " \n\n", 36000)]
    public void Plain_text_is_read_as_any_other(string gap, string lineEnd, int columns)
    {
        // At 16 bytes or more a value, this is more than two of the pieces that threads take.
        float[] llrs = AwgnChannel.FromEsN0(0).Transmit(Bit.Random(36000 / columns * columns));
        string text = string.Concat(llrs.Chunk(columns)
            .Select(row => string.Join(gap, row.Select(llr => FormattableString.Invariant($"{llr:E8}"))) + lineEnd));
        byte[] file = System.Text.Encoding.ASCII.GetBytes(text);

        NumberTable plain = PlainNumbers.TryParse(file).Value;

        NumberTable general = NumberText.Parse(SavedText.Decode(file), bitStrings: true);
        plain.Values.AsSpan().SequenceEqual(llrs).Should().BeTrue();
        general.Values.AsSpan().SequenceEqual(llrs).Should().BeTrue();
        (plain.Columns, general.Columns, plain.Type).Should().Be((columns, columns, general.Type));
    }

    [Theory]
    [InlineData("1.5\n2,5\n3,5\n")]
    [InlineData("1.5 2\n3\n")]
    [InlineData("1.5\n2e\n")]
    [InlineData("0\n1.5\n")]
    public void Ambiguous_text_is_not_plain(string text) =>
        PlainNumbers.TryParse(System.Text.Encoding.ASCII.GetBytes(text)).Should().BeNull();
}
