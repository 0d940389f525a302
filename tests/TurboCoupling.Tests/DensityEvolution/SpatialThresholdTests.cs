using static TurboCoupling.Tests.ReferenceData;

namespace TurboCoupling.Tests;

public class SpatialThresholdTests
{
    private static readonly RscCode Accumulator = RscCode.Parse("2/3");

    private static readonly Dictionary<string, (Ensemble Ensemble, ThresholdOptions Options)> Cases = new()
    {
        ["two codes"] = (Ensemble.ScPcc(2).WithCode(RscCode.Parse("7/5"), RscCode.Lte).WithRate(0.6), new()),
        ["shortened"] = (Ensemble.GscPcc(0.2, 3).WithShortening(0.15).WithRate(0.4), new()),
        ["all repeated"] = (Ensemble.GscPcc(0.3, 3).WithShortening(0.1).WithRate(0.5), new() { ChainLength = 9 }),
        ["many copies"] = (Ensemble.GscPcc(0.015, 50).WithRate(0.5), new()),
        ["one block"] = (Ensemble.ScPcc(3), new() { ChainLength = 1 }),
        ["short"] = (Ensemble.GscPcc(0.4, 2, 2).WithCode(RscCode.Lte, RscCode.Paper), new() { ChainLength = 3 }),
        ["shortest window"] = (Ensemble.GscPcc(0.5).WithRate(0.5), new() { Window = 2 }),
        ["window"] = (Ensemble.ScPcc().WithRate(0.5), new() { Window = 6, ChainLength = 12 }),
        ["window over the end"] = (Ensemble.GscPcc(0.45, 2, 3).WithRate(0.5), new() { Window = 5, ChainLength = 3 }),
        ["window of the whole chain"] = (Ensemble.ScPcc(2), new() { Window = 5, ChainLength = 3 }),
        ["limited by stability"] = (Ensemble.ScPcc(2).WithCode(Accumulator), new() { ChainLength = 4 }),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Fact]
    public void Every_reference_threshold_is_met()
    {
        var rows = Rows("gsc-thresholds.csv");
        rows.Should().HaveCount(6);
        foreach (var row in rows)
        {
            var ensemble = Ensemble.GscPcc(Number(row["lambda"]), (int)Number(row["q"]), (int)Number(row["m"]));
            DensityEvolution.Threshold(ensemble.WithRate(Number(row["rate"])))
                .Should().BeApproximately(Number(row["threshold"]), 6e-5, string.Join(',', row.Values));
        }
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Plain_evolution_decodes_just_below_the_threshold_and_not_just_above(string name) =>
        ShouldBracket(Cases[name].Ensemble, Cases[name].Options with { Tolerance = 1e-4 });

    [Fact]
    public void Plain_evolution_agrees_on_random_ensembles()
    {
        var rng = new Rng(3);
        List<RscCode> codes = CodeSearch.DistinctCodes();
        for (int i = 0; i < 16; i++)
        {
            int memory = 1 + rng.NextBelow(2), q = 1 + rng.NextBelow(5);
            ShouldBracket(
                Ensemble.GscPcc(0.9 * rng.NextDouble() / q, q, memory)
                    .WithCode(codes[rng.NextBelow(codes.Count)], codes[rng.NextBelow(codes.Count)])
                    .WithShortening(0.1 * rng.NextDouble())
                    .WithRho(0.03 + (0.97 * rng.NextDouble())),
                new ThresholdOptions
                {
                    Tolerance = 1e-3,
                    ChainLength = rng.NextBelow(2) == 0 ? null : 1 + rng.NextBelow(12),
                    Window = rng.NextBelow(3) > 0 ? null : memory + 1 + rng.NextBelow(6),
                });
        }
    }

    [Theory]
    [InlineData(null)]
    [InlineData(4)]
    public void The_wave_falls_to_where_plain_evolution_stops(int? window)
    {
        const double Epsilon = 0.53;
        const int Length = 9;
        Ensemble ensemble = Ensemble.GscPcc(0.3, 2, 2).WithCode(RscCode.Paper, RscCode.Lte).WithRate(0.5);
        var plain = new PlainSpatialEvolution(ensemble, Epsilon, Length);
        while (plain.Iterate(0, window ?? (Length + 2)) > 1e-13)
        {
        }

        double[][] wave = [.. DensityEvolution.Evolve(ensemble, Epsilon, Length, window)];
        wave[0].Should().HaveCount(Length).And.AllBeEquivalentTo(Epsilon);
        wave.Select(erasures => erasures.Sum()).Should().BeInDescendingOrder();

        // A window leaves its first block as it was when the first position came to rest.
        for (int t = 0; t < (window is null ? Length : 1); t++)
        {
            wave[^1][t].Should().BeApproximately(Epsilon * plain.Residual(t), 1e-9).And.BeGreaterThan(1e-3);
        }
    }

    [Fact]
    public void The_closing_blocks_cost_rate_and_are_no_weak_end()
    {
        Ensemble ensemble = Ensemble.GscPcc(0.25, 3, 2).WithRate(0.5);
        DensityEvolution.TerminatedRate(ensemble, 8).Should().BeApproximately(8.0 / 18, 1e-12);
        DensityEvolution.HasWeakEnd(ensemble).Should().BeFalse();
    }

    [Theory]
    [InlineData(2, 0.49067)]
    [InlineData(4, 0.49401)]
    public void The_search_does_as_well_as_the_reference_ratios(int repetition, double reference)
    {
        Design design = DesignSearch.Optimize(Ensemble.GscPcc(0, repetition), 0.5);
        design.Threshold.Should().BeInRange(reference - 5e-5, reference + 5e-4);
        design.Ensemble.Repetition.Should().Be(repetition);
        design.Ensemble.Rate.Should().BeApproximately(0.5, 1e-12);
    }

    [Fact]
    public void A_comparison_lists_the_schemes_that_reach_the_rate()
    {
        static string Name(SchemeThreshold row) => $"{row.Ensemble?.Scheme}{row.ComparisonEnsemble?.Scheme}";
        var progress = new RecordedProgress();
        var rows = SchemeComparison.At(Ensemble.Pic(0), 0.5, progress: progress);
        rows.Select(Name).Should().Equal("Pic", "Ppc", "ScPcc", "ScScc", "ScBcc", "GscPcc", "HscBcc");
        rows.Select(row => row.Threshold).Should().Equal(
            [0.4866, 0.4865, 0.4690, 0.4708, 0.4988, 0.4907, 0.4993], (ours, known) => Math.Abs(ours - known) < 1e-4);
        rows[0].AwgnLimitEbN0Db.Should().BeApproximately(0.187, 1e-3);
        progress.Values.Should().BeInAscendingOrder().And.EndWith(1);
        SchemeComparison.At(Ensemble.GscPcc(0, 4), 0.15).Select(Name).Should().Equal("Ppc", "GscPcc");
    }

    private static void ShouldBracket(Ensemble ensemble, ThresholdOptions options)
    {
        double threshold = DensityEvolution.Threshold(ensemble, options), step = options.Tolerance;
        string what = $"{ensemble}, {options}: {threshold}";
        PlainSpatialEvolution.Decodes(ensemble, Math.Max(0, threshold - step), options).Should().BeTrue(what);
        PlainSpatialEvolution.Decodes(ensemble, threshold + step, options).Should().BeFalse(what);
    }
}
