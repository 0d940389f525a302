using System.IO.Hashing;
using System.Numerics;
using System.Runtime.InteropServices;
using MathNet.Numerics;

namespace TurboCoupling.Tests;

public class RadioChannelTests
{
    public static TheoryData<string, bool> Links =>
        [.. from modulation in Modulation.All from fades in new[] { false, true } select (modulation.Name, fades)];

    [Theory]
    [MemberData(nameof(Links))]
    [Trait("Category", "Simd")]
    public void Is_an_interleaver_a_mapper_fades_noise_and_an_exact_demapper(string name, bool fades)
    {
        const double EsN0Db = 9;
        const int Coherence = 7;
        var modulation = Modulation.Parse(name);
        RadioChannel channel = RadioChannel.FromEsN0(EsN0Db, modulation).WithBitInterleaver(fades);
        channel = fades ? channel.WithRayleighFading(Coherence) : channel;
        Noise noise = new(5), same = new(5);
        int size = modulation.BitsPerSymbol, symbol = 0;
        double density = Math.Pow(10, -EsN0Db / 10);
        foreach (int length in new[] { 1, ((modulation.SymbolsPerChunk + 9) * size) - 1, 24 })
        {
            byte[] bits = Bit.Random(length, length);
            int[] order = fades ? SymbolOrder.BitInterleaver(length) : [.. Enumerable.Range(0, length)];
            ulong padding = length % size == 0 ? 0 : same.Rng.Next();
            IEnumerable<byte> sent = Enumerable.Range(0, (length + size - 1) / size * size)
                .Select(i => i < length ? bits[order[i]] : (byte)((padding >> (i - length)) & 1));
            var expected = new List<double>();
            foreach (byte[][] chunk in sent.Chunk(size).Chunk(size == 1 ? 256 : 128))
            {
                float[] normal = new float[256];
                same.FillGaussian(normal);
                foreach (var (i, own) in chunk.Index())
                {
                    uint word = (uint)Rng.Derive(same.FadeSeed, symbol++ / Coherence);
                    double gain = fades ? Math.Sqrt(-Math.Log((float)((word / 2) | 1) / Math.Pow(2, 31))) : 1;
                    Complex n = size == 1 ? normal[i] * PlainModem.Map([0]) : new(normal[i], normal[chunk.Length + i]);
                    Complex received = (gain * PlainModem.Map(own)) + (n * Math.Sqrt(density / 2));
                    expected.AddRange(PlainModem.Demap(received, gain, density, size));
                }
            }

            float[] llrs = channel.Transmit(bits, noise);

            order.Select(i => llrs[i]).ToArray().ShouldBe(expected.Take(length), EsN0Db);
        }
    }

    [Fact]
    [Trait("Category", "Simd")]
    public void A_seed_gives_the_same_llrs_on_every_machine()
    {
        // Saved runs are resumed from these streams.
        var hash = new Crc32();
        foreach (RadioChannel channel in Modulation.All.Select(modulation => RadioChannel.FromEsN0(10, modulation)))
        {
            RadioChannel[] links = [channel, channel.WithRayleighFading(), channel.WithRayleighFading(50)];
            foreach (RadioChannel one in links)
            {
                hash.Append(MemoryMarshal.AsBytes(one.Transmit(Bit.Random(5001), new Noise(1)).AsSpan()));
            }
        }

        hash.GetCurrentHashAsUInt32().Should().Be(238648906u);
    }

    // Cho and Yoon, "On the general BER expression of one- and two-dimensional amplitude modulations". Their receiver
    // takes the nearest level, which in a deep fade is a little worse than the sign of the LLR.
    [Theory]
    [MemberData(nameof(Links))]
    public void Uncoded_error_rates_are_those_of_the_closed_forms(string name, bool fades)
    {
        var modulation = Modulation.Parse(name);
        int planes = Math.Max(1, modulation.BitsPerSymbol / 2), levels = 1 << planes;
        double ebN0Db = (fades ? 8 : -1) + (4 * planes);
        double snr = 3 * planes * Math.Pow(10, ebN0Db / 10) / ((levels * levels) - 1);
        double Tail(double x) => fades ? 1 - Math.Sqrt(x / (1 + x)) : SpecialFunctions.Erfc(Math.Sqrt(x));
        double expected = (
            from k in Enumerable.Range(0, planes)
            from i in Enumerable.Range(0, levels - (levels >> (k + 1)))
            let weight = (1 << k) - (((i << k) + (levels / 2)) / levels)
            let sign = Math.Pow(-1, (i << k) / levels)
            select sign * weight * Tail(Math.Pow((2 * i) + 1, 2) * snr)).Sum() / levels / planes;
        var channel = RadioChannel.FromEbN0(ebN0Db, rate: 1, modulation);

        double[] llrs = Agreeing(fades ? channel.WithRayleighFading() : channel, 720_000);

        (Array.FindAll(llrs, llr => llr < 0).Length / expected / llrs.Length)
            .Should().BeInRange(fades ? 0.93 : 0.96, 1.04);
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void The_capacity_is_what_the_llrs_carry(string name, bool fades)
    {
        var channel = RadioChannel.FromEsN0((2.5 * Modulation.Parse(name).BitsPerSymbol) - 4, Modulation.Parse(name));
        channel = fades ? channel.WithRayleighFading(3) : channel;

        Agreeing(channel, 240_000).Average(llr => 1 - Math.Log2(1 + Math.Exp(-llr)))
            .Should().BeApproximately(channel.Capacity, 0.006);
    }

    [Theory]
    [InlineData("bpsk", 1000, 1000, 0.5, 10)]
    [InlineData("bpsk", 1000, 500, 0.6, 12)]
    [InlineData("16qam", 4000, 300, 0.5, 11)]
    [InlineData("64qam", 6000, 30, 1 / 3.0, 8)]
    [InlineData("qpsk", 2400, 2, 0.5, 1.9)]
    public void The_outage_is_that_of_drawn_fades(string name, int bits, int coherence, double rate, double esN0Db)
    {
        var (modulation, random) = (Modulation.Parse(name), new Random(2));
        int symbols = bits / modulation.BitsPerSymbol, trials = 500_000 / (40 + (symbols / coherence));
        int[] lengths = [.. Enumerable.Range(0, symbols).Chunk(coherence).Select(fade => fade.Length)];
        var capacity = BicmCapacity.Of(modulation);
        double Fade() => capacity.At(esN0Db + (10 * Math.Log10(-Math.Log(1 - random.NextDouble()))));

        int outages = Enumerable.Range(0, trials).Count(_ => lengths.Sum(length => length * Fade()) < rate * symbols);

        outages.Should().BeInRange(100, trials / 2);
        (trials * RadioChannel.FromEsN0(esN0Db, modulation).WithRayleighFading(coherence).Outage(rate, bits))
            .Should().BeApproximately(outages, (3 * Math.Sqrt(outages)) + (0.01 * outages));
    }

    [Theory]
    [InlineData(0)]
    [InlineData(55)]
    public void The_outage_of_one_fade_is_the_chance_that_it_is_below_the_limit(double esN0Db)
    {
        double expected = 1 - Math.Exp(-Math.Pow(10, (AwgnChannel.WithCapacity(0.4).EsN0Db - esN0Db) / 10));

        RadioChannel.FromEsN0(esN0Db, Modulation.Bpsk).WithRayleighFading(int.MaxValue).Outage(0.4, 1000)
            .Should().BeApproximately(expected, 0.01 * expected);
    }

    [Theory]
    [MemberData(nameof(PlainModem.Names), MemberType = typeof(PlainModem))]
    public void The_extremes_give_numbers(string name)
    {
        byte[] bits = Bit.Random(999);
        RadioChannel At(double db) => RadioChannel.FromEbN0(db, 1, Modulation.Parse(name)).WithRayleighFading(5);

        At(100).Transmit(bits, new Noise(0)).Select(llr => llr < -1e3 ? 1 : llr > 1e3 ? 0 : 2)
            .Should().Equal(bits.Select(bit => (int)bit));
        At(-100).Transmit(bits, new Noise(0)).Should().OnlyContain(llr => Math.Abs(llr) < 1e-2);
        At(0).Transmit([], new Noise(0)).Should().BeEmpty();
        (At(-100).Capacity + 1 - At(100).Capacity).Should().BeInRange(0, 1e-7);
    }

    // Each LLR, positive if it points to the bit that was sent.
    private static double[] Agreeing(RadioChannel channel, int count)
    {
        byte[] bits = Bit.Random(count);
        float[] llrs = channel.Transmit(bits, new Noise(3));
        double[] agreeing = new double[count];
        for (int i = 0; i < count; i++)
        {
            agreeing[i] = llrs[i] * (1.0 - (2 * bits[i]));
        }

        return agreeing;
    }
}
