using static TurboCoupling.Tests.ReferenceData;

namespace TurboCoupling.Tests;

public class ThresholdTests
{
    private static readonly Dictionary<string, (Ensemble Ensemble, ThresholdOptions Options)> Cases = new()
    {
        ["uncoupled"] = (Ensemble.Turbo().WithShortening(0.2).WithRate(0.6), new()),
        ["no coupling"] = (Ensemble.Ppc(0, 2), new() { ChainLength = 6 }),
        ["PIC, shortened"] = (Ensemble.Pic(0.3, 3).WithShortening(0.1).WithRate(0.5), new()),
        ["PIC, 16 states"] = (Ensemble.Pic(0.25).WithCode(RscCode.Parse("23/35")), new()),
        ["PIC, short"] = (Ensemble.Pic(0.5, 2), new() { ChainLength = 5 }),
        ["PIC, long"] = (Ensemble.Pic(0.125), new() { ChainLength = 70 }),
        ["PIC, window"] = (Ensemble.Pic(0.4, 2), new() { Window = 3, ChainLength = 12 }),
        ["PPC, two codes"] = (
            Ensemble.Ppc(0.6, 2).WithCode(RscCode.Parse("7/6"), RscCode.Lte).WithSplit(0.9).WithRate(0.5),
            new()),
        ["PPC, nearly all coupled"] = (Ensemble.Ppc(0.995), new()),
        ["PPC, weak end"] = (Ensemble.Ppc(0.265).WithRate(0.8), new() { ChainLength = 30 }),
        ["PPC, strong end"] = (
            Ensemble.Ppc(0.2, 3).WithRate(0.9).WithTermination(Termination.Strong),
            new() { ChainLength = 40 }),
        ["PPC, window over the padding"] = (Ensemble.Ppc(0.3, 3).WithRate(0.75), new() { Window = 5, ChainLength = 6 }),
        ["PPC, shortest window"] = (
            Ensemble.Ppc(0.7342, 2).WithCode(RscCode.Parse("12/13"), RscCode.Parse("10/17"))
                .WithShortening(0.097662).WithSplit(0.505718).WithRate(0.1516),
            new() { Window = 3 }),
        ["limited by stability"] = (Ensemble.Pic(0.25).WithCode(RscCode.Parse("2/3")), new() { Tolerance = 1e-4 }),
        ["window limited by stability"] = (
            Ensemble.Pic(0.25).WithCode(RscCode.Parse("2/3")), new() { Window = 3, Tolerance = 1e-4 }),
        ["tight"] = (Ensemble.Ppc(0.5), new() { Tolerance = 1e-7 }),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Fact]
    public void The_reference_thresholds_of_small_memories_are_met() =>
        ShouldMeetReferences(memory => memory <= 15, count: 58);

    [Fact]
    [Trait("Category", "Slow")]
    public void The_reference_thresholds_of_large_memories_are_met() =>
        ShouldMeetReferences(memory => memory > 15, count: 16);

    [Fact]
    [Trait("Category", "Slow")]
    public void The_largest_memory_is_met() =>
        DensityEvolution.Threshold(Ensemble.Ppc(0.93, 1000).WithRate(0.5)).Should().BeApproximately(0.49986, 2e-5);

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Plain_evolution_decodes_just_below_the_threshold_and_not_just_above(string name) =>
        ShouldBracket(Cases[name].Ensemble, Cases[name].Options);

    [Fact]
    public void Plain_evolution_agrees_on_random_ensembles() =>
        RandomEnsemblesShouldBracket(seed: 1, count: 25, tolerance: 3e-4);

    [Fact]
    [Trait("Category", "Slow")]
    public void Plain_evolution_agrees_on_many_random_ensembles() =>
        RandomEnsemblesShouldBracket(seed: 2, count: 200, tolerance: 1e-4);

    [Theory]
    [InlineData(Scheme.Pic, 0.125, 2, 0.67977)]
    [InlineData(Scheme.Pic, 0.125, 4, 0.68172)]
    [InlineData(Scheme.Pic, 0.125, int.MaxValue, 0.68181)]
    [InlineData(Scheme.Ppc, 0.5, 2, 0.78896)]
    [InlineData(Scheme.Ppc, 0.5, 3, 0.78989)]
    public void Windows_have_the_known_thresholds(Scheme scheme, double lambda, int window, double expected) =>
        DensityEvolution.Threshold(
            scheme == Scheme.Pic ? Ensemble.Pic(lambda) : Ensemble.Ppc(lambda), new() { Window = window })
            .Should().BeApproximately(expected, 1e-5);

    [Theory]
    [InlineData("5/7", 1, 0, 0.65539)]
    [InlineData("5/7", 0.5, 0, 0.46899)]
    [InlineData("lte", 1, 0, 0.66212)]
    [InlineData("5/7", 1, 0.125, 0.68084)]
    [InlineData("5/7", 1, 0.5, 0.77045)]
    [InlineData("2/3", 1, 0, 0.5)]
    public void The_area_theorem_gives_the_known_map_thresholds(
        string code, double rho, double shortening, double expected) =>
        DensityEvolution.MapThreshold(
            Ensemble.Turbo().WithCode(RscCode.Parse(code)).WithRho(rho).WithShortening(shortening))
            .Should().BeApproximately(expected, 1e-5);

    [Theory]
    [InlineData("5/7", 0.99)]
    [InlineData("lte", 0.6)]
    public void SC_PCC_saturates_at_the_map_threshold(string name, double rate)
    {
        var code = RscCode.Parse(name);
        DensityEvolution.Threshold(new ComparisonEnsemble(ComparisonScheme.ScPcc, rate, memory: 20, code))
            .Should().BeApproximately(
                DensityEvolution.MapThreshold(Ensemble.Turbo().WithCode(code).WithRate(rate)), 1e-5);
    }

    // The paper cuts its values off after four decimals.
    [Theory]
    [InlineData(ComparisonScheme.ScPcc, 0.9, 1, 0.0582)]
    [InlineData(ComparisonScheme.ScPcc, 1.0 / 3, 1, 0.6553)]
    [InlineData(ComparisonScheme.ScScc, 0.9, 1, 0.0624)]
    [InlineData(ComparisonScheme.ScScc, 0.5, 1, 0.4708)]
    [InlineData(ComparisonScheme.ScScc, 0.5, 15, 0.4981)]
    [InlineData(ComparisonScheme.ScBcc, 0.8, 1, 0.1986)]
    [InlineData(ComparisonScheme.ScBcc, 0.5, 1, 0.4988)]
    public void The_comparison_ensembles_have_the_printed_thresholds(
        ComparisonScheme scheme, double rate, int memory, double printed) =>
        DensityEvolution.Threshold(new ComparisonEnsemble(scheme, rate, memory))
            .Should().BeInRange(printed, printed + 0.00011);

    [Fact]
    [Trait("Category", "Slow")]
    public void SC_BCC_has_the_printed_threshold_at_a_large_memory() =>
        DensityEvolution.Threshold(new ComparisonEnsemble(ComparisonScheme.ScBcc, 1.0 / 3, memory: 15))
            .Should().BeInRange(0.6653, 0.6653 + 0.00011);

    [Fact]
    public void A_code_that_is_not_recursive_once_reduced_has_no_threshold()
    {
        Ensemble ensemble = Ensemble.Turbo().WithCode(RscCode.Parse("5/3"));
        DensityEvolution.Threshold(ensemble).Should().Be(0);
        DensityEvolution.MapThreshold(ensemble).Should().Be(0);
    }

    [Fact]
    public void Progress_rises_to_one_and_cancelling_stops_the_work()
    {
        var progress = new RecordedProgress();
        DensityEvolution.Threshold(Ensemble.Pic(0.25), progress: progress);
        progress.Values.Should().BeInAscendingOrder().And.EndWith(1).And.Contain(share => share > 0.1 && share < 1);
        FluentActions.Invoking(() => DensityEvolution.Threshold(Ensemble.Ppc(0.9, 1000), null, null, new(true)))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void Bad_input_is_refused_by_name()
    {
        (Action Call, string Name, string Words)[] calls =
        [
            (() => _ = new ThresholdOptions { Tolerance = double.NaN }, "tolerance", "*NaN*"),
            (() => DensityEvolution.Threshold(Ensemble.Pic(0.25, 3), new() { Window = 3 }), "window", "*4, not 3*"),
            (() => DensityEvolution.Threshold(Ensemble.Pic(0.25, 3), new() { ChainLength = 5 }), "chainLength", "*5*"),
            (() => DensityEvolution.MapThreshold(Ensemble.Pic(0.25)), "ensemble", "*uncoupled*"),
            (() => DensityEvolution.Evolve(Ensemble.Pic(0.25), 1.5, 10), "epsilon", "*1.5*"),
            (() => DensityEvolution.Evolve(Ensemble.Pic(0.25), 0.5, int.MaxValue), "chainLength", "*100000*"),
            (() => _ = new ComparisonEnsemble(ComparisonScheme.ScScc, rate: 0.3), "rate", "*1/3*0.3*"),
            (() => _ = new ComparisonEnsemble(ComparisonScheme.ScBcc, code: RscCode.Lte), "code", "*15/13*"),
        ];
        foreach (var (call, name, words) in calls)
        {
            call.Should().Throw<ArgumentException>().WithParameterName(name).WithMessage(words);
        }
    }

    private static void ShouldMeetReferences(Func<double, bool> takesMemory, int count)
    {
        var rows = Rows("thresholds.csv").Where(row => takesMemory(Number(row["memory"]))).ToList();
        rows.Should().HaveCount(count);
        foreach (var row in rows)
        {
            (double lambda, int memory) = (Number(row["lambda"]), (int)Number(row["memory"]));
            Ensemble ensemble = row["ensemble"] == "pic" ? Ensemble.Pic(lambda, memory) : Ensemble.Ppc(lambda, memory);
            DensityEvolution.Threshold(ensemble.WithRho(Number(row["rho"])))
                .Should().BeApproximately(Number(row["recomputed"]), 1e-5, string.Join(',', row.Values));
        }
    }

    private static void ShouldBracket(Ensemble ensemble, ThresholdOptions options)
    {
        double threshold = DensityEvolution.Threshold(ensemble, options);
        string what = $"{ensemble}, split {ensemble.Split}, {ensemble.Termination}, {options}: {threshold}";
        PlainEvolution.Decodes(ensemble, Math.Max(0, threshold - options.Tolerance), options).Should().BeTrue(what);
        PlainEvolution.Decodes(ensemble, threshold + options.Tolerance, options).Should().BeFalse(what);
    }

    private static void RandomEnsemblesShouldBracket(long seed, int count, double tolerance)
    {
        var rng = new Rng(seed);
        List<RscCode> codes = CodeSearch.DistinctCodes();
        for (int i = 0; i < count; i++)
        {
            int memory = 1 + rng.NextBelow(3);
            Ensemble ensemble = i % 2 == 0
                ? Ensemble.Pic(0.45 * rng.NextDouble(), memory)
                : Ensemble.Ppc(0.85 * rng.NextDouble(), memory).WithSplit(rng.NextDouble())
                    .WithTermination((Termination)rng.NextBelow(2));
            ShouldBracket(
                ensemble
                    .WithCode(codes[rng.NextBelow(codes.Count)], codes[rng.NextBelow(codes.Count)])
                    .WithShortening(0.1 * rng.NextDouble())
                    .WithRho(0.03 + (0.97 * rng.NextDouble())),
                new ThresholdOptions
                {
                    Tolerance = tolerance,
                    ChainLength = rng.NextBelow(2) == 0 ? null : (2 * memory) + rng.NextBelow(30),
                    Window = rng.NextBelow(3) > 0 ? null : memory + 1 + rng.NextBelow(5),
                });
        }
    }
}
