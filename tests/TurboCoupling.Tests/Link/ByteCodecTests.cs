using System.IO.Pipelines;
using System.Runtime.InteropServices;
using CsCheck;
using MemoryPipe = System.IO.Pipelines.Pipe;

namespace TurboCoupling.Tests;

public sealed class ByteCodecTests
{
    private static readonly DesignedCode Design = DesignedCode.Preset("1/2:16200").WithChainLength(20);
    private static readonly ByteCodec Codec = new(Design);
    private static readonly int BlockBits = Design.Code.BlockCodewordLength(0);
    private static readonly int Payload = new Framing(Design).Capacity(0);

    private static Gen<DesignedCode> Designs =>
        from code in Codes.Drawn(700)
        where code.BlockInformationLength(0) >= 48
        from hasWindow in Gen.Bool
        select new DesignedCode(code, hasWindow && code.Ensemble.Memory > 0 ? code.Ensemble.Memory + 2 : null);

    [Fact]
    public void Any_content_comes_back_through_any_design() =>
        Gen.Select(Designs, Gen.OneOf(Gen.Int[0, 40], Gen.Int[0, 2000])).ForAll(80, each =>
        {
            (var codec, byte[] content) = (new ByteCodec(each.Item1), Content(each.Item2));

            byte[] sent = codec.Encode(content);

            sent.LongLength.Should().Be((codec.CodeBits(content.Length) + 7) / 8);
            codec.Decode(sent, RawFormat.Packed).Should().Equal(content, $"{each}");
        });

    [Fact]
    public void The_packed_encoders_agree_with_the_plain_one() => Codes.Drawn(700).ForAll(150, code =>
    {
        byte[] information = Bit.Random((int)code.InformationLength);
        var packed = new System.Buffers.ArrayBufferWriter<byte>();
        var encoder = BlockEncoder.For(code.Layout, RowGraph.TryFind(code.Graph));
        var writer = new BitWriter(packed);
        foreach (int block in Enumerable.Range(0, 2 * code.BlockCount).Select(i => i % code.BlockCount))
        {
            byte[] bytes = new byte[(code.Graph.Shape.Information + 7) / 8];
            PackedBits.Pack(information.AsSpan(code.Layout.InformationRange(block)), bytes);
            encoder.Encode(block, bytes, writer);
        }

        writer.Complete();

        byte[] codeword = new PlainGraph(code).Encode(information);
        Unpack(packed.WrittenSpan.ToArray(), 2 * codeword.Length).Should().Equal([.. codeword, .. codeword]);
        (!code.Interleaver.IsLifted || encoder is RowEncoder).Should().BeTrue();
    });

    [Theory]
    [InlineData(1)]
    [InlineData(0.02)]
    [InlineData(300)]
    [InlineData(0.4)]
    [InlineData(6)]
    public async Task Llrs_decode_on_any_scale_and_none_comes_late(float scale)
    {
        byte[] content = Content(9000);
        float[] llrs = Array.ConvertAll(Noisy(content, 1.2), llr => scale * llr);

        (ReceptionReport report, byte[] back) = await Salvage(llrs);

        back.Should().Equal(content);
        report.LateBytes.Should().Be(0);
    }

    [Fact]
    public void One_codec_serves_many_threads_and_forgets_each_content()
    {
        var codec = new ByteCodec(Design);
        float[] scales = [1, 40, 0.1f];
        Parallel.For(0, 12, i =>
        {
            byte[] content = Content(300 * i);
            codec.Decode(Array.ConvertAll(Noisy(content, 1.5), llr => scales[i % 3] * llr)).Should().Equal(content);
        });
    }

    [Fact]
    public void So_do_signed_bytes_flipped_bits_and_erasures()
    {
        byte[] content = Content(9000), bits = Bits(content), flipped = new byte[(bits.Length + 7) / 8];
        PackedBits.Pack(Elements.Signs(new SymmetricChannel(0.08).Transmit(bits, new Noise(1))), flipped);

        Codec.Decode(Array.ConvertAll(Noisy(content, 1.2), llr => sbyte.CreateSaturating(8 * llr)))
            .Should().Equal(content);
        Codec.Decode(flipped, RawFormat.Packed).Should().Equal(content);
        Codec.Decode(new ErasureChannel(0.45).Transmit(bits), RawFormat.Unpacked).Should().Equal(content);
    }

    [Theory]
    [InlineData(9000)]
    [InlineData(2500)]
    public async Task A_fade_that_stalls_the_window_is_mended_from_the_other_end(int length)
    {
        byte[] content = Content(length);
        float[] llrs = Noisy(content, 1.3);
        llrs.AsSpan(5 * BlockBits, BlockBits / 2).Clear();

        (ReceptionReport report, byte[] back) = await Salvage(llrs);

        back.Should().Equal(content);
        report.LateBytes.Should().BeInRange(5 * Payload, 20 * Payload);
    }

    [Fact]
    public async Task What_the_chain_cannot_recover_is_named_and_the_next_frame_is_untouched()
    {
        byte[] content = Content(9000);
        float[] llrs = Noisy(content, 2);
        llrs.AsSpan(5 * BlockBits, 4 * BlockBits).Clear();

        (ReceptionReport report, byte[] back) = await Salvage(llrs);

        (long start, long length) = report.Lost.Should().ContainSingle().Subject;
        length.Should().BeInRange(4 * Payload, 7 * Payload);
        back.Should().Equal(content.Select((value, i) => i >= start && i < start + length ? default : value));
        Loss(llrs).Salvaged.ToArray().Should().Equal(back);

        var output = new MemoryStream();
        await Codec.Awaiting(codec => codec.DecodeAsync(StreamOf(llrs), RawFormat.F32, output))
            .Should().ThrowAsync<ContentLossException>().WithMessage($"*{start} to {start + length - 1}*");
        output.ToArray().Should().Equal(content[..(int)start]);
    }

    [Fact]
    public void Noise_after_the_end_is_ignored()
    {
        foreach (int length in (int[])[0, 1000, 3000, 4000])
        {
            byte[] content = Content(length);
            float[] noise = AwgnChannel.FromEsN0(0).Transmit(Bit.Random(30 * BlockBits, seed: length));

            Codec.Decode([.. Noisy(content, 1.3), .. noise]).Should().Equal(content);
        }
    }

    [Fact]
    public void A_mistake_is_named()
    {
        float[] llrs = Noisy(Content(9000), 2);
        int frame = (int)Design.Code.CodewordLength;
        byte[] other = new ByteCodec(DesignedCode.Preset("2/3:16200")).Encode(Content(500));

        Loss(Array.ConvertAll(llrs, llr => -llr)).Report.Cause.Should().Be(FailureCause.OppositeSign);
        Loss(new float[frame]).Report.Cause.Should().Be(FailureCause.Silence);
        Loss([.. Unpack(other, 8 * other.Length).Select(bit => 9f - (18 * bit))])
            .Report.Sender.Name.Should().Be("2/3:16200");
        ((float[][])[llrs[..frame], llrs[..(frame + (7 * BlockBits) + 100)], []]).Select(cut => Loss(cut).Report)
            .Should().OnlyContain(report => report.Cause == FailureCause.Cut && !report.HasEnd);
        Loss(llrs[frame..]).Report.Length.Should().Be(0, "a block passes only in its own place");
    }

    [Fact]
    public async Task A_block_is_delivered_once_its_window_has_come()
    {
        byte[] content = Content(9000);
        byte[] received = MemoryMarshal.AsBytes(Noisy(content, 2).AsSpan()).ToArray();
        (var input, var output) = (new MemoryPipe(new(pauseWriterThreshold: 0)), new MemoryPipe());
        Task decoding = Codec.DecodeAsync(input.Reader.AsStream(), RawFormat.F32, output.Writer.AsStream());
        int window = sizeof(float) * (int)Design.Latency;

        await input.Writer.WriteAsync(received.AsMemory(0, window));
        ReadResult first = await output.Reader.ReadAtLeastAsync(Payload).AsTask().WaitAsync(TimeSpan.FromMinutes(1));
        await input.Writer.WriteAsync(received.AsMemory(window));
        await input.Writer.CompleteAsync();
        await decoding;

        System.Buffers.BuffersExtensions.ToArray(first.Buffer).Should().Equal(content[..Payload]);
    }

    [Fact]
    public async Task Every_format_carries_a_stream()
    {
        byte[] content = Content(70_000);
        foreach (RawFormat format in Enum.GetValues<RawFormat>())
        {
            (var sent, var back) = (new MemoryStream(), new MemoryStream());

            (await Codec.EncodeAsync(new MemoryStream(content), sent, format)).Should().Be(content.Length);
            await Codec.DecodeAsync(new MemoryStream(sent.ToArray()), format, back);

            back.ToArray().AsSpan().SequenceEqual(content).Should().BeTrue($"{format}");
        }
    }

    private static byte[] Content(int length)
    {
        byte[] content = new byte[length];
        new Random(length).NextBytes(content);
        return content;
    }

    private static byte[] Unpack(byte[] packed, long count) =>
        [.. Enumerable.Range(0, (int)count).Select(i => (byte)((packed[i / 8] >> (7 - (i % 8))) & 1))];

    private static byte[] Bits(byte[] content) => Unpack(Codec.Encode(content), Codec.CodeBits(content.Length));

    private static float[] Noisy(byte[] content, double ebN0Db) =>
        AwgnChannel.FromEbN0(ebN0Db, rate: 0.5).Transmit(Bits(content));

    private static MemoryStream StreamOf(float[] llrs) => new(MemoryMarshal.AsBytes(llrs.AsSpan()).ToArray());

    private static ContentLossException Loss(float[] llrs) =>
        Codec.Invoking(codec => codec.Decode(llrs)).Should().Throw<ContentLossException>().Which;

    private static async Task<(ReceptionReport, byte[])> Salvage(float[] llrs)
    {
        var content = new MemoryStream();
        return (await Codec.SalvageAsync(StreamOf(llrs), RawFormat.F32, content), content.ToArray());
    }
}
