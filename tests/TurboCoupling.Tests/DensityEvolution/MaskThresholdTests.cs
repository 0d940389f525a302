using static TurboCoupling.Tests.ReferenceData;

namespace TurboCoupling.Tests;

public class MaskThresholdTests
{
    private static readonly RscCode Swapped = RscCode.Parse("7/5");

    private static readonly Dictionary<string, (Ensemble Ensemble, string Mask, int Length)> Cases = new()
    {
        ["PPC"] = (Ensemble.Ppc(0.3), "1000", 6),
        ["PPC, two masks"] = (Ensemble.Ppc(0.4, 2).WithSplit(0.8).WithCode(Swapped, RscCode.Paper), "110,10000", 5),
        ["GSC-PCC"] = (Ensemble.GscPcc(0.2, 4), "10,1000", 3),
        ["PIC, two masks"] = (Ensemble.Pic(0.4).WithShortening(0.1), "11000,10", 4),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Fact]
    public void Every_reference_threshold_is_met()
    {
        var rows = Rows("mask-thresholds.csv");
        rows.Should().HaveCount(9);
        foreach (var row in rows)
        {
            Ensemble ensemble = Ensemble.Create(Enum.Parse<Scheme>(row["scheme"], true), Number(row["lambda"]));
            Threshold(ensemble.WithCode(RscCode.Parse(row["code"])), row["mask"])
                .Should().BeApproximately(Number(row["threshold"]), 5e-5, string.Join(',', row.Values));
        }
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void Plain_evolution_decodes_just_below_the_threshold_and_not_just_above(string name)
    {
        Ensemble ensemble = Cases[name].Ensemble.WithPuncturing(PuncturingMask.Parse(Cases[name].Mask));
        var options = new ThresholdOptions { ChainLength = Cases[name].Length };
        double threshold = DensityEvolution.Threshold(ensemble, options);
        Func<Ensemble, double, ThresholdOptions, bool> decodes =
            ensemble.ClosingBlocks > 0 ? PlainSpatialEvolution.Decodes : PlainEvolution.Decodes;
        decodes(ensemble, threshold - 1e-4, options).Should().BeTrue();
        decodes(ensemble, threshold + 1e-4, options).Should().BeFalse();
    }

    [Theory]
    [InlineData("10")]
    [InlineData("110,1000")]
    public void SC_PCC_saturates_at_the_map_threshold(string mask) =>
        Threshold(Ensemble.ScPcc(12), mask).Should().BePositive().And.BeApproximately(
            DensityEvolution.MapThreshold(Ensemble.Turbo().WithPuncturing(PuncturingMask.Parse(mask))), 2e-5);

    [Theory]
    [InlineData("5/7", "100000000000")]
    [InlineData("7/5", "1000")]
    [InlineData("5/7", "1,0")]
    public void A_blind_mask_leaves_erasures_on_any_channel(string code, string mask)
    {
        foreach (Ensemble scheme in (Ensemble[])[Ensemble.Turbo(), Ensemble.Pic(0.4), Ensemble.GscPcc(0.4)])
        {
            Threshold(scheme.WithCode(RscCode.Parse(code)), mask).Should().Be(0);
        }
    }

    // With one encoder silent, every bit lies in two trellises, as in a turbo code that is spatially coupled.
    [Fact]
    public void A_silent_encoder_turns_full_coupling_into_SC_PCC()
    {
        double expected = DensityEvolution.Threshold(Ensemble.ScPcc());
        Threshold(Ensemble.Pic(0.5), "1,0").Should().BeApproximately(expected, 5e-5);
        Threshold(Ensemble.GscPcc(0.5), "0,1").Should().BeApproximately(expected, 5e-5);
    }

    [Fact]
    public void Coupled_parity_cures_a_blind_mask_except_in_the_last_block()
    {
        const string Blind = "100000000000";
        Ensemble ensemble = Ensemble.Ppc(0.3);
        double endless = Threshold(ensemble, Blind);
        endless.Should().BeInRange(0.17, 1 - ensemble.WithRho(1.0 / 12).Rate);
        Threshold(ensemble, Blind, chainLength: 20).Should().Be(0);
        Threshold(ensemble.WithTermination(Termination.Strong), Blind, 20).Should().BeApproximately(endless, 1e-4);
    }

    [Theory]
    [InlineData("5/7", "100000000000")]
    [InlineData("7/5", "1000")]
    public void A_long_block_keeps_the_erasures_that_evolution_leaves_under_a_blind_mask(string code, string mask)
    {
        const double Epsilon = 0.05;
        Ensemble ensemble = Ensemble.Turbo().WithCode(RscCode.Parse(code)).WithPuncturing(new(mask));
        var simulator = new Simulator(new CoupledCode(ensemble, 50_000), new() { Frames = 8, FrameErrors = 0 });
        double left = DensityEvolution.Evolve(ensemble, Epsilon, chainLength: 1).Last()[0];
        simulator.Run([Epsilon])[0].Ber.Value.Should().BeApproximately(left, left / 10).And.BeGreaterThan(1e-3);
    }

    [Fact]
    public void Turning_or_repeating_a_mask_changes_nothing()
    {
        Ensemble ensemble = Ensemble.Pic(0.45).WithCode(RscCode.Lte);
        Threshold(ensemble, string.Concat(Enumerable.Repeat("00010001", 32)))
            .Should().BePositive().And.BeApproximately(Threshold(ensemble, "1000"), 1e-5);
    }

    [Fact]
    public void A_trial_ends_where_a_coarse_table_is_flat()
    {
        Ensemble ensemble = Ensemble.Ppc(0.55).WithCode(RscCode.Lte).WithPuncturing(new("1".PadRight(40, '0')));
        DensityEvolution.Threshold(ensemble, new() { Tolerance = 4e-5 })
            .Should().BePositive().And.BeApproximately(DensityEvolution.Threshold(ensemble), 5e-5);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void The_search_beats_the_reference_mask()
    {
        var progress = new RecordedProgress();
        Design design = DesignSearch.OptimizeMasks(Ensemble.Pic(0), 2.0 / 3, progress);
        design.Threshold.Should().BeGreaterThan(0.3237).And.Be(DensityEvolution.Threshold(design.Ensemble));
        design.Ensemble.Rate.Should().BeApproximately(2.0 / 3, 1e-12);
        progress.Values.Should().BeInAscendingOrder().And.EndWith(1);
    }

    [Theory]
    [InlineData(Scheme.Turbo)]
    [InlineData(Scheme.GscPcc)]
    public void A_short_search_meets_an_odd_rate_exactly_and_beats_random_puncturing(Scheme scheme)
    {
        Ensemble template = Ensemble.Create(scheme);
        Design[] designs = new MaskThresholds(template, 0.37, new TrialSettings(1e-4, default)).Best(3, 0.1, null);
        designs.Should().HaveCount(3).And.OnlyContain(design => Math.Abs(design.Ensemble.Rate - 0.37) < 1e-12);
        designs[0].Threshold.Should().BeGreaterThan(DesignSearch.Optimize(template, 0.37).Threshold)
            .And.BeApproximately(DensityEvolution.Threshold(designs[0].Ensemble), 4e-4 * (1 - 0.37));
    }

    [Fact]
    public void A_rate_that_no_mask_gives_is_refused_by_name() =>
        FluentActions.Invoking(() => DesignSearch.OptimizeMasks(Ensemble.ScPcc(), 0.50021))
            .Should().Throw<ArgumentOutOfRangeException>().WithParameterName("rate").WithMessage("*256*0.50021*");

    private static double Threshold(Ensemble ensemble, string mask, int? chainLength = null) =>
        DensityEvolution.Threshold(
            ensemble.WithPuncturing(PuncturingMask.Parse(mask)), new() { ChainLength = chainLength });
}
