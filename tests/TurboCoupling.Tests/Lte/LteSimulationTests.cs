using System.Text;

namespace TurboCoupling.Tests;

public class LteSimulationTests
{
    private static readonly CoupledCode Turbo = new(Ensemble.Turbo().WithCode(RscCode.Lte), 256, 1, Interleaver.Qpp);
    private static readonly SimulationOptions Awgn = new() { Channel = ChannelKind.Awgn, FrameErrors = 0 };

    [Theory]
    [InlineData(ChannelKind.Bec, 0.62)]
    [InlineData(ChannelKind.Bsc, 0.155)]
    [InlineData(ChannelKind.Rayleigh, 1.5)]
    public void A_whole_buffer_fares_like_the_plain_codeword(ChannelKind channel, double point)
    {
        SimulationOptions options = Awgn with { Channel = channel, Frames = 800 };
        ErrorCounts plain = new Simulator(Turbo, options).Run([point])[0];

        ErrorCounts matched = new Simulator(new LteFrameFormat(Turbo, new(780, 1)), options).Run([point])[0];

        plain.FrameErrors.Should().BeInRange(100, 700);
        matched.FrameErrors.Should().BeCloseTo(plain.FrameErrors, 65);
        (matched.Ber.Value / plain.Ber.Value).Should().BeInRange(0.7, 1.4);
    }

    [Fact]
    public void Transport_blocks_fail_as_often_as_the_public_receiver_rejects_them()
    {
        const int Frames = 1500;
        var (code, transmission) = (new LteTransportCode(5, softBufferBits: 120), new LteTransmission(96, 3, 4));
        var (decoder, buffer, noise) = (new LteDecoder(new() { LlrScale = 1 }), new LteHarqBuffer(code), new Noise(1));
        RadioChannel channel = RadioChannel.FromEbN0(10, 5 / 96.0, Modulation.Qam16).WithBitInterleaver(false);
        int rejected = Enumerable.Range(0, Frames).Count(seed =>
        {
            buffer.Clear();
            buffer.Add(channel.Transmit(code.Encode(Bit.Random(5, seed), transmission), noise), transmission);
            return !decoder.Decode(buffer, new byte[5]).Passed;
        });
        var format = new LteFrameFormat(5, transmission, softBufferBits: 120);
        SimulationOptions options = Awgn with { Modulation = Modulation.Qam16, Frames = Frames };

        var result = new SimulationResult(format, options, new Simulator(format, options).Run([10]));

        // Many of these have errors only in the CRC.
        rejected.Should().BeInRange(150, 1350);
        result.Counts[0].FrameErrors.Should().BeCloseTo(rejected, 70);
        SimulationResult.Read(new MemoryStream(Encoding.UTF8.GetBytes(result.ToJson()))).Counts
            .Should().Equal(result.Counts);
    }

    [Fact]
    public void A_wrong_block_that_passes_its_crc_is_an_error_and_is_counted_as_undetected()
    {
        var (code, transmission) = (new LteTransportCode(100), new LteTransmission(300));
        byte[] other = code.Encode(Bit.Random(100), transmission);
        var swap = new CallbackChannel((_, llrs, noise) => AwgnChannel.FromEsN0(5).Transmit(other, llrs, noise));
        SimulationOptions options = Awgn with { CustomChannel = new("swap", _ => swap), Frames = 20 };

        ErrorCounts point = new Simulator(new LteFrameFormat(100, transmission), options).Run([0])[0];

        (point.FrameErrors, point.BlockErrors, point.UndetectedErrors).Should().Be((20, 20, 20));
        point.Add(point).UndetectedErrors.Should().Be(40);
    }

    [Theory]
    [InlineData(ChannelKind.Bec, 0.9, 0.3)]
    [InlineData(ChannelKind.Rayleigh, -3, 8)]
    public void Several_code_blocks_count_the_same_on_any_threads_and_shards(
        ChannelKind channel, double bad, double good)
    {
        var format = new LteFrameFormat(6200, new(12000), seed: 3);
        SimulationOptions options = Awgn with { Channel = channel, Frames = 20, Decoder = new() { Iterations = 4 } };
        IEnumerable<ErrorCounts> Run(SimulationOptions how) =>
            new Simulator(format, how).Run([bad, good]).Select(point => point with { Seconds = 0 });

        ErrorCounts[] whole = [.. Run(options with { Threads = 1 })];

        whole.Select(point => (point.Bits, point.Blocks, point.BlockErrors))
            .Should().Equal((124000, 40, 40), (124000, 40, 0));
        Run(options with { Shard = new(0, 2) }).Zip(Run(options with { Shard = new(1, 2) }), (a, b) => a.Add(b))
            .Should().Equal(whole);
    }

    [Theory]
    [InlineData(ChannelKind.Awgn, 300, 0)]
    [InlineData(ChannelKind.Awgn, 600, 3)]
    [InlineData(ChannelKind.Awgn, 2000, 0)]
    [InlineData(ChannelKind.Bec, 2000, 2)]
    public void The_sweep_follows_puncturing_and_repetition(ChannelKind channel, int codeBits, int version)
    {
        var format = new LteFrameFormat(Turbo, new(codeBits, version));
        var simulator = new Simulator(format, Awgn with { Channel = channel, Frames = 48 });

        var counts = simulator.Run(simulator.SuggestParameters());

        counts.Max(point => point.StalledFrames).Should().BeGreaterThan(20);
        counts.Min(point => point.StalledFrames).Should().BeLessThan(3);
    }

    [Fact]
    public void Frames_that_cannot_work_are_refused()
    {
        var qpsk = new LteFrameFormat(100, new(300, bitsPerSymbol: 2));

        FluentActions.Invoking(() => new LteFrameFormat(Turbo, new(255)))
            .Should().Throw<ArgumentException>().WithMessage("255*256*");
        FluentActions.Invoking(() => new Simulator(qpsk, Awgn with { Modulation = Modulation.Qam16 }))
            .Should().Throw<ArgumentException>().WithMessage("*2 bits*16-QAM*");
    }
}
