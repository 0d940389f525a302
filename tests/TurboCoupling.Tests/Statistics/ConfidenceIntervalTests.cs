namespace TurboCoupling.Tests;

public class ConfidenceIntervalTests
{
    [Theory]
    [InlineData(1, 10)]
    [InlineData(36, 2000)]
    [InlineData(99, 100)]
    [InlineData(1999, 5000)]
    [InlineData(2500, 1e6)]
    [InlineData(3, 2e7)]
    [InlineData(100, 1e12)]
    public void Each_end_leaves_two_and_a_half_percent_of_the_binomial_beyond_it(int errors, double trials)
    {
        ErrorRate rate = ConfidenceIntervals.ClopperPearson(errors, trials);

        BinomialUpTo(errors, trials, rate.High).Should().BeApproximately(0.025, 1e-5);
        BinomialUpTo(errors - 1, trials, rate.Low).Should().BeApproximately(0.975, 1e-5);
    }

    [Fact]
    public void No_errors_and_no_frames_still_give_bounds()
    {
        var clean = new ErrorCounts(0) { Frames = 100, Bits = 100_000 };

        clean.Fer.High.Should().BeApproximately(1 - Math.Pow(0.025, 0.01), 1e-8);
        clean.Ber.Should().Be(clean.Fer);
        new ErrorCounts(0).Ber.Should().Be(new ErrorRate(0, 0, 1));
    }

    [Fact]
    public void The_bit_interval_covers_the_truth_when_errors_come_in_clusters()
    {
        // One frame in 20 fails, with 1 to 399 of its 1000 bits.
        const double Truth = 0.05 * 200 / 1000;
        var rng = new Rng(1);
        int covered = 0;
        for (int trial = 0; trial < 300; trial++)
        {
            long[] errors =
                [.. Enumerable.Range(0, 400).Select(_ => rng.NextDouble() < 0.05 ? 1L + rng.NextBelow(399) : 0)];
            ErrorRate ber = ConfidenceIntervals.Clustered(errors.Sum(), errors.Sum(e => e * e), 400_000, 400);
            covered += ber.Low <= Truth && Truth <= ber.High ? 1 : 0;
        }

        covered.Should().BeInRange(279, 299);
    }

    private static double BinomialUpTo(int errors, double trials, double p)
    {
        double logMiss = MathNet.Numerics.SpecialFunctions.Log1p(-p), logTerm = trials * logMiss, sum = 0;
        for (int k = 0; k <= errors; k++)
        {
            sum += Math.Exp(logTerm);
            logTerm += Math.Log((trials - k) / (k + 1) * p) - logMiss;
        }

        return sum;
    }
}
