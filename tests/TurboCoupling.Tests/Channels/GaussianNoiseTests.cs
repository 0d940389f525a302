using MathNet.Numerics.Distributions;

namespace TurboCoupling.Tests;

public class GaussianNoiseTests
{
    [Fact]
    [Trait("Category", "Simd")]
    public void Is_the_Box_Muller_transform_of_the_random_words()
    {
        const int Pairs = 128;
        Rng rng = new(1), same = rng;
        float[] values = new float[2 * Pairs];
        for (int stretch = 0; stretch < 200; stretch++)
        {
            GaussianNoise.Fill(values, 3, ref rng);
            ulong[] draws = new ulong[Pairs];
            same.Fill(draws);
            uint[] words = [.. draws.SelectMany(draw => new[] { (uint)draw, (uint)(draw >> 32) })];

            Enumerable.Range(0, Pairs).Max(i =>
            {
                double uniform = ((words[i] / 2 * 1024.0) + (words[Pairs + i] % 1024) + 1) / Math.Pow(2, 41);
                double angle = Math.Tau * (words[Pairs + i] / 1024) / Math.Pow(2, 22);
                var exact = System.Numerics.Complex.FromPolarCoordinates(3 * Math.Sqrt(-2 * Math.Log(uniform)), angle);
                return (exact - new System.Numerics.Complex(values[Pairs + i], values[i])).Magnitude;
            }).Should().BeLessThan(1e-4);
        }
    }

    [Fact]
    public void Has_the_tails_of_the_normal_distribution()
    {
        var rng = new Rng(2);
        float[] values = new float[20_001];
        long[] counts = new long[12];
        const int Repeats = 2000;
        for (int repeat = 0; repeat < Repeats; repeat++)
        {
            GaussianNoise.Fill(values, 1, ref rng);
            foreach (float value in values)
            {
                counts[(int)Math.Clamp(value + 6, 0, 11)]++;
            }
        }

        for (int bin = 1; bin < 11; bin++)
        {
            double expected = Repeats * values.Length * (Normal.CDF(0, 1, bin - 5) - Normal.CDF(0, 1, bin - 6));
            ((double)counts[bin]).Should().BeApproximately(expected, 4 * Math.Sqrt(expected));
        }
    }

    [Fact]
    [Trait("Category", "Simd")]
    public void The_channel_gives_consistent_llrs()
    {
        byte[] bits = Bit.Random(100_003);
        var channel = AwgnChannel.FromEsN0(-3);
        double[] towardsSent = [.. channel.Transmit(bits).Zip(bits, (llr, bit) => llr * (1.0 - (2 * bit)))];
        double mean = 4 * Math.Pow(10, -0.3);

        towardsSent.Average().Should().BeApproximately(mean, 0.025);
        towardsSent.Average(llr => (llr - mean) * (llr - mean)).Should().BeApproximately(2 * mean, 0.07);
    }
}
