namespace TurboCoupling.Tests;

public class StallTests
{
    private static readonly CoupledCode Chain = new(Ensemble.Pic(0.25), 512, 10);

    [Theory]
    [InlineData(ChannelKind.Bec, null, 0.65, 0.76)]
    [InlineData(ChannelKind.Bec, 3, 0.65, 0.76)]
    [InlineData(ChannelKind.Awgn, 3, 1.2, -1.5)]
    [InlineData(ChannelKind.Bsc, null, 0.15, 0.23)]
    public void No_frame_stalls_on_the_floor_and_every_one_past_the_threshold(
        ChannelKind channel, int? window, double floor, double past)
    {
        var options = new SimulationOptions { Channel = channel, Decoder = new() { Window = window }, Frames = 64 };

        ErrorCounts good = new Simulator(Chain, options).Run([floor])[0];
        ErrorCounts bad = new Simulator(Chain, options with { Frames = 16 }).Run([past])[0];

        good.FrameErrors.Should().BePositive();
        good.StalledFrames.Should().Be(0);
        bad.StalledFrames.Should().Be(16);
        bad.BerSettled.Should().BeTrue();
    }

    [Theory]
    [InlineData(Scheme.ScPcc, null)]
    [InlineData(Scheme.GscPcc, null)]
    [InlineData(Scheme.GscPcc, 4)]
    public void The_sweep_spans_the_stalls_and_their_forecast_errs_on_the_high_side(Scheme scheme, int? window)
    {
        var code = new CoupledCode(Ensemble.Create(scheme, scheme == Scheme.GscPcc ? 0.4 : 0).WithRate(0.5), 1000, 12);
        var options = new SimulationOptions { Decoder = new() { Window = window }, Frames = 100, FrameErrors = 0 };
        var simulator = new Simulator(code, options);

        var counts = simulator.Run(simulator.SuggestParameters());

        counts[0].StalledFrames.Should().BeLessThan(3);
        counts[0].Forecast.Value.Probability.Should().BeLessThan(0.1, "a forecast of 1 everywhere would be no use");
        counts[^1].StalledFrames.Should().BeGreaterThan(90);
        counts.Should().OnlyContain(point => point.StalledFrames <= (100 * point.Forecast.Value.Probability) + 2);
    }

    [Theory]
    [InlineData(Scheme.ScPcc, 0, 1, 1000, 1, 0.745)]
    [InlineData(Scheme.Pic, 0.5, 0.25, 2000, 2, 0.565)]
    public void A_chain_too_short_for_two_waves_gets_no_hopeful_forecast(
        Scheme scheme, double lambda, double rho, int blockLength, int chainLength, double epsilon)
    {
        var code = new CoupledCode(Ensemble.Create(scheme, lambda).WithRho(rho), blockLength, chainLength);

        ErrorCounts point = new Simulator(code, new() { Frames = 1000, FrameErrors = 0 }).Run([epsilon])[0];

        point.StalledFrames.Should().BeInRange(1, (long)(1000 * point.Forecast.Value.Probability));
    }

    [Fact]
    public void A_short_block_of_a_high_rate_that_is_lost_in_its_waterfall_has_stalled()
    {
        var code = new CoupledCode(Ensemble.Turbo().WithRate(0.9), 256);
        var options = new SimulationOptions { Channel = ChannelKind.Awgn, Frames = 64, FrameErrors = 0 };

        ErrorCounts counts = new Simulator(code, options).Run([3.2])[0];

        counts.StalledFrames.Should().Be(counts.FrameErrors).And.BeGreaterThan(32);
    }

    [Fact]
    public void Floor_errors_end_a_point_only_if_the_frame_errors_are_set()
    {
        var unset = new SimulationOptions { Frames = 1000 };

        var counts = new Simulator(Chain, unset).Run([0.66, 0.71]);

        counts[0].Should().Match<ErrorCounts>(point => point.Frames == 1000 && point.FrameErrors > 200);
        counts[1].Should().Match<ErrorCounts>(point => point.StalledFrames == 100 && point.FrameErrors > 100);
        new Simulator(Chain, unset with { FrameErrors = 100 }).Run([0.66])[0].FrameErrors.Should().Be(100);
    }

    [Fact]
    public void Stalls_end_a_point_after_twenty_draws_unless_every_frame_stalls() =>
        new Simulator(new CoupledCode(Ensemble.Turbo(), 200)).Run([0.63, 0.9]).Select(point => point.Frames)
            .Should().Equal(20 * 256, 100);

    [Fact]
    [Trait("Category", "Slow")]
    public void A_point_on_the_floor_ends_without_any_limit()
    {
        ErrorCounts point = new Simulator(new CoupledCode(Ensemble.Turbo(), 1000)).Run([0.5])[0];

        point.Bits.Should().Be(500_000_000);
        point.BerSettled.Should().BeTrue();
    }

    [Fact]
    public void Draws_are_those_of_the_frames_one_by_one()
    {
        var code = new CoupledCode(Ensemble.Turbo(), 100);
        var options = new SimulationOptions { FrameErrors = 0, Frames = (2 * 256) + 64 };
        IFrameWorker worker = new FrameFormat(code).CreateEngine(options).CreateWorker();
        double Errors(int batch, int frames)
        {
            var outcomes = new FrameOutcome[256];
            worker.Run(batch, [0.6], outcomes, default);
            return outcomes.Take(frames).Sum(frame => frame.BitErrors);
        }

        DrawCounts draws = new Simulator(code, options).Run([0.6])[0].Draws.Value;

        (draws.Count, draws.Size).Should().Be((3, 256));
        draws.SquaredBitErrors.Should()
            .Be(Math.Pow(Errors(0, 256), 2) + Math.Pow(Errors(1, 256), 2) + (4 * Math.Pow(Errors(2, 64), 2)));
    }

    [Fact]
    public void Frames_of_one_code_are_independent()
    {
        var options = new SimulationOptions { Frames = 300, FrameErrors = 0 };
        var lte = new CoupledCode(Ensemble.Turbo(), 104, interleaver: Interleaver.Qpp);
        Simulator[] simulators = [new(lte, options), new(Chain, options with { FixedCode = true })];

        foreach (ErrorCounts point in simulators.Select(simulator => simulator.Run([0.62])[0]))
        {
            point.Draws.Value.Count.Should().Be(300);
            point.Fer.Should().Be(ConfidenceIntervals.ClopperPearson(point.FrameErrors, 300));
        }
    }

    [Fact]
    public void Counts_without_stalls_get_them_only_if_their_frames_come_out_the_same()
    {
        var simulator = new Simulator(Chain, new() { Frames = 100, FrameErrors = 0 });
        ErrorCounts whole = simulator.Run([0.71])[0];
        ErrorCounts bare = whole with { StalledFrames = null, Draws = null, Forecast = null };

        ErrorCounts foreign = simulator.Resume([bare with { BitErrors = bare.BitErrors + 1 }])[0];

        simulator.Resume([bare])[0].Should().Be(whole);
        (foreign.StalledFrames, foreign.BitErrors, foreign.BerSettled).Should().Be((null, bare.BitErrors + 1, false));
        whole.Add(bare).Should().Match<ErrorCounts>(sum => sum.StalledFrames == null && !sum.BerSettled);
        new ErrorCounts(0.71).Add(whole).Should().Be(whole);
    }
}
