namespace TurboCoupling.Tests;

public class TerminationTests
{
    private static readonly ThresholdOptions Hundred = new() { ChainLength = 100 };

    [Theory]
    [InlineData(0.9, 0.195, 0.07285, true)]
    [InlineData(0.8, 0.265, 0.18657, true)]
    [InlineData(0.75, 0.29, 0.23856, false)]
    public void The_papers_end_is_weak_at_high_rates(double rate, double lambda, double terminated, bool weak)
    {
        Ensemble ensemble = Ensemble.Ppc(lambda).WithRate(rate);
        DensityEvolution.Threshold(ensemble, new() { ChainLength = 30 }).Should().BeApproximately(terminated, 1e-5);
        DensityEvolution.HasWeakEnd(ensemble).Should().Be(weak);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(15)]
    public void The_strong_end_keeps_the_threshold_of_the_best_designs_at_little_cost(int memory)
    {
        foreach (double rate in (double[])[0.9, 0.8, 0.75, 2.0 / 3, 0.5, 1.0 / 3])
        {
            Design design = DesignSearch.Optimize(Ensemble.Ppc(0, memory), rate);
            Ensemble strong = design.Ensemble.WithTermination(Termination.Strong);
            DensityEvolution.Threshold(strong, Hundred with { Tolerance = 5e-5 })
                .Should().BeGreaterThan(design.Threshold - 1e-4);
            double cost = DensityEvolution.TerminatedRate(design.Ensemble, 100)
                - DensityEvolution.TerminatedRate(strong, 100);
            (cost / rate).Should().BeInRange(0, 0.005);
        }
    }

    [Theory]
    [InlineData("5/7", 5, 0.1)]
    [InlineData("7/5", 3, 0.2)]
    [InlineData("lte", 5, 0.05)]
    public void The_strong_end_mends_other_codes_and_memories(string code, int memory, double lambda)
    {
        Ensemble ensemble = Ensemble.Ppc(lambda, memory).WithCode(RscCode.Parse(code)).WithRate(0.8);
        DensityEvolution.HasWeakEnd(ensemble).Should().BeTrue();
        DensityEvolution.HasWeakEnd(ensemble.WithTermination(Termination.Strong)).Should().BeFalse();
    }

    [Fact]
    public void The_terminated_rate_is_that_of_a_real_code_without_tails()
    {
        Ensemble[] ensembles =
        [
            Ensemble.Pic(0.25, 4).WithShortening(0.1),
            Ensemble.Ppc(0.8, 2).WithRho(0.25),
            Ensemble.GscPcc(0.2, 3, 2).WithShortening(0.1).WithPuncturing(new("10", "1000")),
            Ensemble.Ppc(0.2, 4).WithTermination(Termination.Strong),
        ];
        foreach (Ensemble ensemble in ensembles)
        {
            DensityEvolution.TerminatedRate(ensemble, 9)
                .Should().BeApproximately(new CoupledCode(ensemble, 4000, 9, tails: false).Rate, 1e-12);
        }
    }

    [Theory]
    [InlineData(Termination.Paper, null)]
    [InlineData(Termination.Strong, null)]
    [InlineData(Termination.Paper, 2)]
    public void The_wave_falls_to_where_plain_evolution_stops(Termination termination, int? window)
    {
        const double Epsilon = 0.09;
        const int Length = 12;
        Ensemble ensemble = Ensemble.Ppc(0.195).WithRate(0.9).WithTermination(termination);
        var plain = new PlainEvolution(ensemble, Epsilon, Length, terminated: true);
        int held = window ?? Length;
        for (int first = 0; first + held <= Length; first += plain.Iterate(first, first + held) < 1e-13 ? 1 : 0)
        {
        }

        double[][] wave = [.. DensityEvolution.Evolve(ensemble, Epsilon, Length, window)];
        wave[0].Should().AllBeEquivalentTo(Epsilon);
        wave.Select(erasures => erasures.Sum()).Should().BeInDescendingOrder();
        wave[^1].Should().Equal(
            Enumerable.Range(0, Length).Select(plain.Erasure), (ours, theirs) => Math.Abs(ours - theirs) < 1e-9);
        (wave[^1][^1] > 0.01).Should().Be(termination == Termination.Paper);
    }
}
