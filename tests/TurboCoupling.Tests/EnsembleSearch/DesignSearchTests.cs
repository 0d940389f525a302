namespace TurboCoupling.Tests;

public class DesignSearchTests
{
    [Theory]
    [InlineData(Scheme.Pic, 0.9, 1, 0.5, 0.5, 0.0863)]
    [InlineData(Scheme.Pic, 0.5, 1, 0.44, 0.48, 0.4865)]
    [InlineData(Scheme.Pic, 1.0 / 3, 15, 0.5, 0.5, 0.6635)]
    [InlineData(Scheme.Ppc, 0.9, 1, 0.19, 0.2, 0.0931)]
    [InlineData(Scheme.Ppc, 2.0 / 3, 1, 0.3, 0.31, 0.3206)]
    [InlineData(Scheme.Ppc, 0.5, 15, 0.64, 0.72, 0.4977)]
    public void The_optimum_lies_in_the_printed_range(
        Scheme scheme, double rate, int memory, double from, double to, double printed)
    {
        Ensemble template = scheme == Scheme.Pic ? Ensemble.Pic(0, memory) : Ensemble.Ppc(0, memory);
        Design design = DesignSearch.Optimize(template, rate);
        design.Ensemble.Lambda.Should().BeInRange(from, to).And.Be(Math.Round(design.Ensemble.Lambda, 3));
        design.Ensemble.Rate.Should().BeApproximately(rate, 1e-12);
        design.Threshold.Should().BeInRange(printed, printed + 0.00011);
    }

    [Fact]
    public void A_scan_finds_nothing_better_and_confirms_the_range()
    {
        Ensemble At(double lambda) =>
            Ensemble.Ppc(lambda, 2).WithCode(RscCode.Parse("7/5"), RscCode.Lte).WithSplit(0.3).WithShortening(0.05);
        Design design = DesignSearch.Optimize(At(0), 0.6);
        design.Ensemble.Should().Be(At(design.Ensemble.Lambda).WithRate(0.6));
        for (int percent = 0; percent < 95; percent++)
        {
            double lambda = percent / 100.0;
            double loss = design.Threshold - DensityEvolution.Threshold(At(lambda).WithRate(0.6));
            bool inside = lambda >= design.LambdaMin && lambda <= design.LambdaMax;
            loss.Should().BeInRange(
                inside ? -1e-5 : Design.Margin - 1e-5, inside ? Design.Margin + 1e-5 : 1, $"λ = {lambda}");
        }
    }

    [Theory]
    [InlineData(0.1, 7.0 / 9, 0.88964)]
    [InlineData(0.01, 97.0 / 99, 0.98582)]
    public void Low_rates_are_reached_without_puncturing(double rate, double lambda, double threshold)
    {
        Design design = DesignSearch.Optimize(Ensemble.Ppc(0), rate);
        design.Ensemble.Lambda.Should().BeApproximately(lambda, 1e-12);
        design.Ensemble.Rho.Should().Be(1);
        design.Threshold.Should().BeApproximately(threshold, 1e-5);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(0.1234)]
    [InlineData(0.97)]
    public void Every_scheme_reaches_its_lowest_rate_and_refuses_less(double shortening)
    {
        foreach (Ensemble scheme in Enum.GetValues<Scheme>().Select(scheme => Ensemble.Create(scheme)))
        {
            Ensemble template = scheme.WithShortening(shortening);
            double lowest = DesignSearch.LowestRate(template);
            DesignSearch.Optimize(template, lowest).Ensemble.Rate.Should().BeApproximately(lowest, 1e-12);
            FluentActions.Invoking(() => DesignSearch.Optimize(template, lowest * 0.99))
                .Should().Throw<ArgumentOutOfRangeException>().WithParameterName("rate").WithMessage("*the lowest*");
        }
    }

    [Fact]
    public void Searching_the_codes_halves_the_gap_at_rate_one_half() => ShouldHalveTheGap(0.5, printed: 0.4865);

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(0.9, 0.0931)]
    [InlineData(0.8, 0.1896)]
    [InlineData(0.75, 0.2385)]
    [InlineData(2.0 / 3, 0.3206)]
    [InlineData(1.0 / 3, 0.6576)]
    public void Searching_the_codes_halves_the_gap_at_the_other_rates(double rate, double printed) =>
        ShouldHalveTheGap(rate, printed);

    [Fact]
    public void The_codes_that_are_searched_stand_for_all_recursive_ones_of_up_to_8_states()
    {
        static double Signature(RscCode code) => Math.Round(DensityEvolution.Transfer(code, 0.3, 0.6).Input, 10);
        var all = from feedback in Enumerable.Range(1, 7)
                  from feedForward in Enumerable.Range(0, 8)
                  let code = new RscCode((2 * feedForward) + 1, (2 * feedback) + 1)
                  where feedback != feedForward && DensityEvolution.Transfer(code, 0, 0.5).Input == 0
                  select Signature(code);
        CodeSearch.DistinctCodes().Select(Signature).Should().Contain(all);
    }

    [Fact]
    public void A_search_can_be_cancelled() =>
        FluentActions.Invoking(() => DesignSearch.OptimizeCodes(Ensemble.Ppc(0, 200), 0.5, null, new(true)))
            .Should().Throw<OperationCanceledException>();

    private static void ShouldHalveTheGap(double rate, double printed)
    {
        var progress = new RecordedProgress();
        Design design = DesignSearch.OptimizeCodes(Ensemble.Ppc(0), rate, progress);
        double target = (1 - rate + printed + 0.0001) / 2;
        design.Threshold.Should().BeGreaterThan(target);
        PlainEvolution.Decodes(design.Ensemble, target, new ThresholdOptions()).Should().BeTrue();
        progress.Values.Should().BeInAscendingOrder().And.EndWith(1).And.Contain(share => share > 0.1 && share < 1);
    }
}
