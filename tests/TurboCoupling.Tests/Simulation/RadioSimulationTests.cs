namespace TurboCoupling.Tests;

public class RadioSimulationTests
{
    private static readonly Ensemble Lte = Ensemble.Turbo().WithCode(RscCode.Lte);
    private static readonly SimulationOptions Fading = new() { Channel = ChannelKind.Rayleigh, FrameErrors = 0 };

    [Theory]
    [InlineData(Scheme.Turbo, 0, "256qam", null)]
    [InlineData(Scheme.Pic, 0.3, "64qam", 3)]
    [InlineData(Scheme.Ppc, 0.3, "16qam", null)]
    [InlineData(Scheme.ScPcc, 0, "qpsk", 2)]
    [InlineData(Scheme.GscPcc, 0.25, "64qam", null)]
    public void Every_scheme_works_above_the_capacity_and_fails_below(
        Scheme scheme, double lambda, string name, int? window)
    {
        var code = new CoupledCode(Ensemble.Create(scheme, lambda), 301, scheme == Scheme.Turbo ? 1 : 6);
        SimulationOptions options = Fading with
        {
            Modulation = Modulation.Parse(name),
            Coherence = 3,
            Decoder = new() { Window = window },
            Frames = 16,
        };
        double limit = ErrorRateCurve.Of(new SimulationResult(code, options, [])).Capacity;

        var counts = new Simulator(code, options).Run([limit - 2.5, limit + 4.5]);

        counts.Select(point => point.StalledFrames).Should().Equal(16, 0);
    }

    [Fact]
    public void A_fade_that_spans_the_frame_loses_all_its_blocks_or_none()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25).WithCode(RscCode.Lte), 256, 4, Interleaver.Qpp);
        SimulationOptions options = Fading with { Coherence = 1_000_000, Frames = 600 };
        double outage = RadioChannel.FromEbN0(6, code.Rate, Modulation.Bpsk).WithRayleighFading(options.Coherence)
            .Outage(code.Rate, code.CodewordLength);

        ErrorCounts point = new Simulator(code, options).Run([6])[0];

        point.Fer.Value.Should().BeInRange(outage, 1.5 * outage);
        point.BlockErrors.Should().BeGreaterThan(3 * point.FrameErrors);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void Intervals_in_slow_fading_cover_the_long_run_value()
    {
        SimulationOptions options = Fading with { Modulation = Modulation.Qam16, Coherence = 50, Frames = 320 };

        ErrorCounts[] runs =
        [
            .. from seed in Enumerable.Range(1, 200)
               select new Simulator(new CoupledCode(Ensemble.Pic(0.25), 40, 3, seed: seed), options).Run([12])[0],
        ];

        ErrorCounts all = runs.Aggregate((a, b) => a.Add(b));
        runs.Count(run => run.Ber.Low <= all.Ber.Value && all.Ber.Value <= run.Ber.High).Should().BeGreaterThan(182);
        runs.Count(run => run.Fer.Low <= all.Fer.Value && all.Fer.Value <= run.Fer.High).Should().BeGreaterThan(182);
    }

    [Theory]
    [InlineData("64qam", 0)]
    [InlineData("bpsk", 1)]
    [InlineData("16qam", 20)]
    [InlineData("qpsk", 5000)]
    public void The_sweep_spans_the_stalls_and_their_forecast_errs_on_the_high_side(string name, int coherence)
    {
        var simulator = new Simulator(new CoupledCode(Lte.WithRate(0.5), 256), Fading with
        {
            Channel = coherence == 0 ? ChannelKind.Awgn : ChannelKind.Rayleigh,
            Modulation = Modulation.Parse(name),
            Coherence = Math.Max(1, coherence),
            Frames = 100,
        });

        var counts = simulator.Run(simulator.SuggestParameters());

        counts.Should().HaveCountGreaterThan(5);
        counts[0].StalledFrames.Should().BeGreaterThan(40);
        counts[^1].StalledFrames.Should().BeLessThan(3);
        counts[^1].Forecast.Value.Probability.Should().BeLessThan(0.1);
        counts.Should().OnlyContain(point => point.StalledFrames <= (100 * point.Forecast.Value.Probability) + 2);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(1000)]
    public void A_code_that_sends_no_parity_still_gets_a_sweep(int coherence) =>
        new Simulator(new CoupledCode(Lte.WithRho(1e-20), 1000, tails: false), Fading with { Coherence = coherence })
            .SuggestParameters().Should().HaveCountGreaterThan(5);

    // AFF3CT 3.0.2 with 8 iterations of exact MAP, to 400 frame errors, and so to within a tenth.
    [Theory]
    [InlineData(ChannelKind.Rayleigh, "", 1.6, 0.093, 4000)]
    [InlineData(ChannelKind.Rayleigh, "", 2.0, 0.0032, 30000)]
    [InlineData(ChannelKind.Awgn, "10,01", 1.4, 0.009, 20000)]
    [Trait("Category", "Slow")]
    public void Lte_has_the_frame_error_rate_of_another_simulator(
        ChannelKind channel, string mask, double ebN0Db, double expected, int frames)
    {
        Ensemble ensemble = mask is "" ? Lte : Lte.WithPuncturing(PuncturingMask.Parse(mask));
        var code = new CoupledCode(ensemble, 1024, 1, Interleaver.Qpp);
        var options = Fading with { Channel = channel, Decoder = new() { Iterations = 8 }, Frames = frames };

        ErrorRate fer = new Simulator(code, options).Run([ebN0Db])[0].Fer;

        expected.Should().BeInRange(fer.Low / 1.1, fer.High * 1.1);
    }

    [Fact]
    public void A_setting_that_cannot_apply_is_named()
    {
        var code = new CoupledCode(Lte, 40);
        void Refuses(SimulationOptions options, string name) =>
            FluentActions.Invoking(() => new Simulator(code, options))
                .Should().Throw<ArgumentException>().WithParameterName(name);

        Refuses(new() { Modulation = Modulation.Qpsk }, "modulation");
        Refuses(new() { Channel = ChannelKind.Awgn, Coherence = 2 }, "coherence");
        Refuses(new() { Channel = ChannelKind.Bsc, BitInterleaver = true }, "bitInterleaver");
        Refuses(new() { Channel = ChannelKind.Custom }, "channel");
        Refuses(new() { Channel = (ChannelKind)9 }, "channel");
    }
}
