namespace TurboCoupling.Tests;

public class AwgnThresholdTests
{
    private static readonly RscCode Swapped = RscCode.Parse("7/5");

    private static readonly Dictionary<string, (Ensemble Ensemble, int? Length)> Cases = new()
    {
        ["turbo, 16 and 2 states"] =
            (Masked(Ensemble.Turbo().WithCode(RscCode.Parse("35/23"), RscCode.Parse("2/3")), "10,110"), null),
        ["PIC"] = (Ensemble.Pic(0.35).WithShortening(0.1).WithRho(0.6), null),
        ["PIC, one blind mask"] = (Masked(Ensemble.Pic(0.5), "101000,100000"), 3),
        ["PPC, masks"] = (Masked(Ensemble.Ppc(0.4, 2).WithSplit(0.8).WithCode(Swapped, RscCode.Paper), "110,10"), 4),
        ["PPC, strong end"] = (Ensemble.Ppc(0.3).WithRate(0.5).WithTermination(Termination.Strong), 6),
        ["SC-PCC"] = (Ensemble.ScPcc(2).WithCode(RscCode.Lte), 2),
        ["GSC-PCC"] = (Masked(Ensemble.GscPcc(0.2, 3).WithShortening(0.1), "10,1000"), 3),
    };

    public static TheoryData<string> CaseNames => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void On_erasures_the_samples_come_to_rest_where_exact_evolution_does(string name)
    {
        const int Iterations = 20;
        (Ensemble ensemble, int length) = (Cases[name].Ensemble, Cases[name].Length ?? 3);
        double epsilon = DensityEvolution.Threshold(ensemble, new() { ChainLength = length }) + 0.02;
        var settings = new SamplingSettings(new SampledErasures(), 0, Environment.ProcessorCount, default);
        var recursion = SampledRecursion.Of(ensemble, length);
        var chain = new SampledChain(recursion, length + ensemble.ClosingBlocks, 1 << 15, seed: 1, settings);
        float[] channel = SampledErasures.At(epsilon);
        Ratios.FromLlrs(channel);

        // A repeated bit stays erased only if all its copies do.
        double repeated = ensemble.Repetition > 1 ? ensemble.Lambda / ensemble.InformationShare : 0;
        double Residual(double both) => ((1 - repeated) * both) + (repeated * Math.Pow(both, ensemble.Repetition));
        double[] erased = new double[length];
        for (int i = -Iterations; i < Iterations; i++)
        {
            recursion.Iterate(chain, channel);
            for (int t = 0; i >= 0 && t < length; t++)
            {
                erased[t] += epsilon * Residual(chain.Blocks[t].Mmse) / Iterations;
            }
        }

        double[] exact = DensityEvolution.Evolve(ensemble, epsilon, length).Last();
        erased.Should().Equal(exact, (ours, theirs) => Math.Abs(ours - theirs) < 0.006);
        exact.Max().Should().BeGreaterThan(0.1);
    }

    [Theory]
    [MemberData(nameof(CaseNames))]
    public void On_erasures_the_exact_threshold_lies_within_the_uncertainty(string name)
    {
        (Ensemble ensemble, int? length) = Cases[name];
        double exact = DensityEvolution.Threshold(ensemble, new() { ChainLength = length });
        AwgnThreshold sampled = DensityEvolution.AwgnThreshold(
            ensemble, new() { ChainLength = length, ToleranceDb = 0.15, Channel = new SampledErasures() });
        sampled.UncertaintyDb.Should().BeLessThanOrEqualTo(0.15);
        sampled.EbN0Db.Should().BeApproximately(
            SchemeThreshold.Of(ensemble, exact, length).AwgnEbN0Db.Value, sampled.UncertaintyDb);
    }

    [Fact]
    public void The_papers_turbo_code_has_the_reference_threshold() => ShouldMeetReference("5/7", "1", 0.01);

    [Theory]
    [Trait("Category", "Slow")]
    [InlineData("5/7", "random", 0.97)]
    [InlineData("5/7", "10,01", 0.71)]
    [InlineData("15/13", "1", -0.07)]
    public void Other_turbo_codes_have_the_reference_thresholds(string code, string mask, double expected) =>
        ShouldMeetReference(code, mask, expected);

    [Theory]
    [InlineData(Scheme.Turbo, 0, 1, 200_000)]
    [InlineData(Scheme.Ppc, 0.34, 3, 60_000)]
    public void Long_blocks_fail_below_the_threshold_and_decode_above(Scheme scheme, double lambda, int length, int k)
    {
        Ensemble ensemble = Ensemble.Create(scheme, lambda).WithRate(1.0 / 3);
        double threshold = DensityEvolution.AwgnThreshold(ensemble, new() { ChainLength = length, ToleranceDb = 0.08 })
            .EbN0Db;
        var options = new SimulationOptions { Channel = ChannelKind.Awgn, Frames = 1, FrameErrors = 0 };
        var simulator = new Simulator(new CoupledCode(ensemble, k, length), options);
        var points = simulator.Run([threshold - 0.12, threshold + 0.12]);
        points[0].Ber.Value.Should().BeGreaterThan(1e-2);
        points[1].Ber.Value.Should().BeLessThan(1e-4);
    }

    // Two errors 3k steps apart give (1,5/7) a parity of weight 2k + 2, and each error has a partner on either side.
    [Fact]
    public void At_a_high_rate_the_threshold_is_where_pairs_of_errors_stop_multiplying()
    {
        const double Rate = 0.8, Rho = 0.125;
        AwgnThreshold threshold = DensityEvolution.AwgnThreshold(Ensemble.Turbo().WithRho(Rho));
        double input = Math.Exp(-Rate * Math.Pow(10, threshold.EbN0Db / 10)), parity = 1 - Rho + (Rho * input);
        (2 * input * Math.Pow(parity, 4) / (1 - (parity * parity))).Should().BeApproximately(1, 1e-4);
        threshold.IsStabilityLimit.Should().BeTrue();
    }

    [Fact]
    public void An_ensemble_with_a_floor_on_every_channel_has_no_threshold()
    {
        DensityEvolution.AwgnThreshold(Masked(Ensemble.Pic(0.4), "1,0")).Should().BeNull();
        DensityEvolution.AwgnThreshold(Ensemble.Turbo().WithCode(RscCode.Parse("5/3"))).Should().BeNull();
        DensityEvolution.AwgnThreshold(Masked(Ensemble.Ppc(0.3), "100000000000"), new() { ChainLength = 20 })
            .Should().BeNull();
    }

    [Fact]
    public void The_samples_depend_on_the_seed_alone_on_any_threads()
    {
        static double[] MmseAfterTwoIterations(int threads, long seed)
        {
            var settings = new SamplingSettings(new SampledAwgn(), 0, threads, default);
            var recursion = SampledRecursion.Of(Masked(Ensemble.Ppc(0.3), "110,1"), null);
            var chain = new SampledChain(recursion, null, 1 << 16, seed, settings);
            float[] channel = settings.Channel.Llrs(-5);
            Ratios.FromLlrs(channel);
            recursion.Iterate(chain, channel);
            recursion.Iterate(chain, channel);
            return [.. chain.Blocks.SelectMany(block => block.BatchMmse)];
        }

        double[] expected = MmseAfterTwoIterations(threads: 1, seed: 5);
        MmseAfterTwoIterations(threads: 3, seed: 5).Should().Equal(expected);
        MmseAfterTwoIterations(threads: 1, seed: 6).Should().NotEqual(expected);
    }

    [Fact]
    public void Progress_rises_to_one_and_the_work_can_be_cancelled_on_the_way()
    {
        var progress = new RecordedProgress();
        DensityEvolution.AwgnThreshold(Ensemble.Turbo(), new() { ToleranceDb = 0.2 }, progress);
        progress.Values.Should().BeInAscendingOrder().And.EndWith(1).And.Contain(share => share > 0.3 && share < 1);

        using var source = new CancellationTokenSource();
        var cancel = new CallbackProgress<double>(_ => source.Cancel());
        FluentActions.Invoking(() => DensityEvolution.AwgnThreshold(Ensemble.Pic(0.5, 20), null, cancel, source.Token))
            .Should().Throw<OperationCanceledException>();
    }

    // The references are from an independent, rough density evolution, good to 0.05 dB.
    private static void ShouldMeetReference(string code, string mask, double expected)
    {
        Ensemble turbo = Ensemble.Turbo().WithCode(RscCode.Parse(code));
        turbo = mask == "random" ? turbo.WithRho(0.5) : Masked(turbo, mask);
        DensityEvolution.AwgnThreshold(turbo, new() { ToleranceDb = 0.06 }).EbN0Db
            .Should().BeApproximately(expected, 0.05);
    }

    private static Ensemble Masked(Ensemble ensemble, string mask) =>
        ensemble.WithPuncturing(PuncturingMask.Parse(mask));
}
