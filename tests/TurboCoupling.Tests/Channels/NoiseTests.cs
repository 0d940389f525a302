namespace TurboCoupling.Tests;

public class NoiseTests
{
    private static readonly byte[] Bits = Bit.Random(500);

    private static readonly IChannel[] Channels =
    [
        new ErasureChannel(0.5),
        new SymmetricChannel(0.2),
        AwgnChannel.FromEsN0(0),
        RadioChannel.FromEsN0(5, Modulation.Qam64).WithRayleighFading(30),
    ];

    [Fact]
    public void A_loop_gets_new_noise_each_time_and_allocates_nothing()
    {
        foreach (IChannel channel in Channels)
        {
            var noise = new Noise(seed: 1);
            float[] first = channel.Transmit(Bits, noise), second = new float[Bits.Length];

            long before = GC.GetAllocatedBytesForCurrentThread();
            channel.Transmit(Bits, second, noise);
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;

            allocated.Should().Be(0, channel.GetType().Name);
            second.Should().NotEqual(first);
            channel.Transmit(Bits, new Noise(seed: 1)).Should().Equal(first);
        }
    }

    [Fact]
    public void Both_kinds_of_erasures_are_those_of_the_seed()
    {
        var channel = new ErasureChannel(0.3);
        byte[] received = channel.Transmit(Bits, seed: 4), inPlace = [.. Bits];
        float[] llrs = new float[Bits.Length];

        channel.Transmit(inPlace, inPlace, new Noise(4));
        channel.Transmit(Bits, llrs, new Noise(4));

        inPlace.Should().Equal(received);
        llrs.Select(llr => llr == 0 ? Bit.Erased : llr < 0 ? (byte)1 : (byte)0).Should().Equal(received);
    }

    [Fact]
    public void Fades_do_not_depend_on_how_a_stream_is_cut_up()
    {
        // So strong a signal leaves only the fades in the LLRs.
        RadioChannel channel = RadioChannel.FromEsN0(100, Modulation.Bpsk).WithRayleighFading(170);
        float[] whole = channel.Transmit(new byte[1700], new Noise(2));
        var noise = new Noise(2);

        float[] pieces = [.. new byte[1700].Chunk(61).SelectMany(piece => channel.Transmit(piece, noise))];

        pieces.Zip(whole, (a, b) => a / b).Should().OnlyContain(ratio => ratio > 0.999 && ratio < 1.001);
        Enumerable.Range(1, 1699).Where(i => Math.Abs((whole[i] / whole[i - 1]) - 1) > 1e-3)
            .Should().Equal(Enumerable.Range(1, 9).Select(fade => 170 * fade));
    }

    [Fact]
    public void Bad_arguments_are_named()
    {
        foreach (IChannel channel in Channels)
        {
            channel.Invoking(it => it.Transmit(Bits, new float[499], new Noise(0)))
                .Should().Throw<ArgumentException>().WithMessage("*500 LLRs*499*");
            channel.Invoking(it => it.Transmit([0, 3], new Noise(0)))
                .Should().Throw<ArgumentException>().WithMessage("*index 1*");
        }
    }
}
