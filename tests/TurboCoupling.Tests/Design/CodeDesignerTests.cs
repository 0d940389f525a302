using CsCheck;

namespace TurboCoupling.Tests;

public class CodeDesignerTests
{
    private static readonly DesignRequest Quick = new(0.5, 4000)
    {
        Scheme = Scheme.Pic,
        Memory = 1,
        UpperCode = RscCode.Paper,
        ChainLength = 20,
        Effort = 0.01,
    };

    [Fact]
    [Trait("Category", "Slow")]
    public void Every_family_that_fits_keeps_the_rate_and_the_latency_and_PIC_always_fits() =>
        Gen.Select(Gen.Double[0.2, 0.9], Gen.Int[4000, 9000], Gen.OneOf(7, 100), Gen.Bool).ForAll(25, sizes =>
        {
            (double rate, int latency, int chainLength, bool isMasked) = sizes;
            var request = new DesignRequest(rate, latency) { ChainLength = chainLength };
            var sizer = new BlockSizer(request);
            foreach (Ensemble family in DesignSpace.Families(request))
            {
                int? window = family.Memory > 0 ? family.Memory + 2 : null;
                Candidate fitted = sizer.Fit(family, null, window);
                PuncturingMask mask = isMasked && fitted is { Ensemble.Rho: < 1 }
                    ? MaskShapes.Near(fitted.Ensemble.Rho).Select(PuncturingMask.Parse).FirstOrDefault()
                    : null;
                fitted = mask is null ? fitted : sizer.Fit(family, mask, window);
                if (fitted is null || sizer.Settle(fitted) is not { } settled)
                {
                    family.Scheme.Should().NotBe(Scheme.Pic, $"{family} must reach {sizes}");
                    continue;
                }

                var design = new DesignedCode(sizer.Draw(settled), window);
                design.Code.Rate.Should().BeInRange(0.99 * rate, 1.05 * rate);
                design.Latency.Should().BeInRange(latency * 3 / 4, latency);
            }
        });

    [Theory]
    [InlineData(Scheme.ScScc, null)]
    [InlineData(Scheme.ScBcc, null)]
    [InlineData(null, 3)]
    public void A_serial_or_braided_design_keeps_its_promises_and_has_no_floor(Scheme? scheme, int? delay)
    {
        var request = new DesignRequest(0.5, 8000) { Scheme = scheme, Delay = delay, ChainLength = 20, Effort = 0.01 };

        RatedDesign winner = CodeDesigner.Run(request).Winner;

        Ensemble ensemble = winner.Design.Code.Ensemble;
        (ensemble.Scheme, ensemble.Delay, winner.Floor).Should().Be((scheme ?? Scheme.HscBcc, delay ?? 0, double.NaN));
        winner.Design.Code.Rate.Should().BeGreaterThanOrEqualTo(0.495);
        winner.Design.Latency.Should().BeLessThanOrEqualTo(8000);
        winner.Waterfall.Should().BeInRange(0.4, winner.Threshold);
    }

    [Fact]
    public void The_fit_recovers_a_law_that_it_did_not_expect()
    {
        StallLaw expected = new(0.51, 0.9), real = new(0.514, 1.05);
        var fit = new WaterfallFit(expected, limitUncertainty: 0.002);

        foreach (double capacity in (double[])[0.525, 0.53, 0.534])
        {
            double fer = 1 - Math.Pow(1 - real.Chance(capacity, 0.005), 20);
            fit.Add(capacity, blockDeviation: 0.005, exposure: 20, frames: 20000, lost: (long)(20000 * fer));
        }

        fit.Needs(3.7, 0.004).Capacity.Should().BeApproximately(real.Needs(3.7, 0.004), 4e-4);
    }

    [Fact]
    public void A_design_is_repeatable_and_no_worse_than_the_papers()
    {
        DesignOutcome first = CodeDesigner.Run(Quick), second = CodeDesigner.Run(Quick);

        first.IsComplete.Should().BeTrue();
        second.Winner.Design.ToJson().Should().Be(first.Winner.Design.ToJson());
        second.Winner.Waterfall.Should().Be(first.Winner.Waterfall);
        first.Winner.Waterfall.Should().BeLessThan(first.Winner.Bound).And.BeLessThan(first.Winner.Threshold);
        first.Winner.Waterfall.Should().BeGreaterThanOrEqualTo(first.Paper.Waterfall);
    }

    [Fact]
    public void A_search_that_is_free_to_choose_compares_families_and_beats_the_papers_design()
    {
        DesignOutcome outcome = CodeDesigner.Run(new DesignRequest(0.5, 16000) { Effort = 0.01 });

        RatedDesign[] all = [outcome.Winner, .. outcome.RunnersUp];
        all.Select(each => each.Design.Code.Ensemble.Scheme).Distinct().Should().HaveCountGreaterThan(1);
        all.Should().OnlyContain(each => each.Design.Code.Rate >= 0.495 && each.Design.Latency <= 16000);
        outcome.IsComplete.Should().BeTrue();
        outcome.Winner.Waterfall.Should().BeGreaterThan(outcome.Paper.Waterfall).And.BeLessThan(outcome.Winner.Bound);
        LiftingTests.MovesRows(outcome.Winner.Design.Code.Graph).Should().BeTrue();
    }

    [Fact]
    public void A_longer_design_beats_the_papers_floor()
    {
        DesignOutcome outcome = CodeDesigner.Run(
            new(0.5, 16000) { Scheme = Scheme.Pic, Memory = 1, UpperCode = RscCode.Paper, Effort = 0.01 });

        outcome.Winner.Floor.Should().BeLessThan(outcome.Paper.Floor / 1000);
    }

    [Fact]
    public void A_design_for_noise_is_lifted_and_its_waterfall_counts_every_lost_frame()
    {
        // At the least latency the paper's design, which is not lifted, is as good and may win.
        var request = new DesignRequest(0.5, 8000)
        {
            Channel = ChannelKind.Awgn,
            Scheme = Scheme.Pic,
            Memory = 1,
            UpperCode = RscCode.Paper,
            ChainLength = 20,
            Effort = 0.03,
        };
        RatedDesign winner = CodeDesigner.Run(request).Winner;
        DesignedCode design = winner.Design;
        var options = new SimulationOptions
        {
            Channel = ChannelKind.Awgn,
            Decoder = design.Decoder,
            FixedCode = true,
            FrameErrors = 0,
            Frames = 300,
        };

        ErrorCounts counts = new Simulator(design.Code, options).Run([winner.Waterfall])[0];

        LiftingTests.MovesRows(design.Code.Graph).Should().BeTrue();
        counts.FrameErrors.Should().BeLessThan(10);
        winner.StepsPerBit.Should().BeApproximately(
            counts.IterationsPerBlock * 2 * design.Code.BlockLength / design.Code.BlockInformationLength(0),
            0.2 * winner.StepsPerBit);
    }

    [Fact]
    public void Choices_that_are_given_are_kept()
    {
        var mask = PuncturingMask.Parse("110000");
        DesignRequest request = Quick with
        {
            Scheme = null,
            Repetition = 2,
            Memory = 2,
            LowerCode = RscCode.Lte,
            Puncturing = mask,
            BlockLength = 300,
            Window = 9,
            HasTails = false,
        };

        DesignedCode design = CodeDesigner.Run(request).Winner.Design;

        design.Code.Ensemble.Should().BeEquivalentTo(
            new { Scheme = Scheme.GscPcc, Memory = 2, Repetition = 2, LowerCode = RscCode.Lte, Puncturing = mask });
        (design.Code.BlockLength, design.Code.ChainLength, design.Window).Should().Be((300, 20, 9));
        design.Code.HasTails.Should().BeFalse();
        design.Code.Rate.Should().BeGreaterThanOrEqualTo(0.495);
    }

    [Fact]
    public void When_the_time_is_up_there_is_still_a_code()
    {
        DesignOutcome outcome = CodeDesigner.Run(Quick with { Effort = 1, Time = TimeSpan.FromTicks(1) });

        outcome.IsComplete.Should().BeFalse();
        outcome.Winner.Design.Latency.Should().BeInRange(3900, 4000);
        outcome.Winner.Floor.Should().BeLessThan(1e-6);
    }

    [Fact]
    public void Cancelling_gives_no_result() =>
        FluentActions.Invoking(() => CodeDesigner.Run(Quick, null, new CancellationToken(canceled: true)))
            .Should().Throw<OperationCanceledException>();

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData(ChannelKind.Bec, 4000)]
    [InlineData(ChannelKind.Awgn, 1200)]
    public void About_one_frame_in_a_hundred_is_lost_at_the_waterfall(ChannelKind channel, int frames)
    {
        RatedDesign winner = CodeDesigner.Run(Quick with { Channel = channel, Effort = 0.15 }).Winner;
        var options = new SimulationOptions
        {
            Channel = channel,
            Decoder = winner.Design.Decoder,
            Frames = frames,
            FrameErrors = 0,
        };

        new Simulator(winner.Design.Code, options).Run([winner.Waterfall])[0].Fer.Value.Should().BeInRange(0.003, 0.03);
    }
}
