namespace TurboCoupling.Tests;

public class SimulatorTests
{
    private static readonly Dictionary<string, Run> Runs = new()
    {
        ["sliced"] = new(new(Ensemble.Turbo(), 200), new(), [0.55, 0.62]),
        ["folded"] = new(new(Ensemble.Ppc(0.25), 300, 4), new(), [0.62, 0.7, 0.66]),
        ["window"] = new(new(Ensemble.Pic(0.25), 300, 4), new() { Decoder = new() { Window = 2 } }, [0.62, 0.7]),
        ["awgn"] = new(new(Ensemble.Turbo(), 64), new() { Channel = ChannelKind.Awgn }, [1, 2]),
        ["fading"] = new(
            new(Ensemble.Pic(0.25), 41, 2),
            new() { Channel = ChannelKind.Rayleigh, Modulation = Modulation.Qam64, Coherence = 15 },
            [5, 8]),
    };

    public static TheoryData<string> Names => [.. Runs.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Counts_do_not_depend_on_threads_or_on_the_other_points(string name)
    {
        var (code, options, points) = Runs[name];
        options = options with { FrameErrors = 23 };

        var oneThread = new Simulator(code, options with { Threads = 1 });
        ErrorCounts[] alone = Counts(points.SelectMany(point => oneThread.Run([point])));

        Counts(new Simulator(code, options with { Threads = 5 }).Run(points)).Should().Equal(alone);
        alone.Should().OnlyContain(point => point.FrameErrors == 23);
    }

    [Theory]
    [MemberData(nameof(Names))]
    public void Shards_add_up_and_a_resumed_run_catches_up(string name)
    {
        var (code, options, points) = Runs[name];
        options = options with { FrameErrors = 0, Frames = 601 };
        ErrorCounts[] whole = Counts(new Simulator(code, options).Run(points));

        var shards = Enumerable.Range(0, 4)
            .Select(i => new Simulator(code, options with { Shard = new Shard(i, 4) }).Run(points));
        var begun = points.Select((point, i) =>
            new Simulator(code, options with { Frames = 3 + (290 * i) }).Run([point])[0]);

        whole.Should().OnlyContain(point => point.Frames == 601 && point.BitErrors > 0);
        Counts(shards.Aggregate((a, b) => [.. a.Zip(b, (x, y) => x.Add(y))])).Should().Equal(whole);
        Counts(new Simulator(code, options).Resume(begun)).Should().Equal(whole);
    }

    [Fact]
    public void A_cancelled_run_reports_counts_that_can_be_resumed()
    {
        var (code, options, points) = Runs["folded"];
        using var cancel = new CancellationTokenSource();
        var progress = new CancelOnceBegun(cancel);

        new Simulator(code, options with { FrameErrors = 0 })
            .Invoking(endless => endless.Run(points, progress, cancel.Token))
                .Should().Throw<OperationCanceledException>();

        var simulator = new Simulator(code, options with { FrameErrors = 0, Frames = progress.Last[0].Frames + 10 });
        Counts(simulator.Resume(progress.Last)).Should().Equal(Counts(simulator.Run(points)));
    }

    [Fact]
    [Trait("Category", "Simd")]
    public void Erasure_counts_are_the_same_on_every_machine()
    {
        // Saved runs are resumed from these streams, so a change here needs a new format version.
        IEnumerable<long> Errors(string name) => new Simulator(Runs[name].Code, new() { Frames = 300, FrameErrors = 0 })
            .Run(Runs[name].Points)
            .Select(point => point.BitErrors);

        Errors("sliced").Concat(Errors("folded")).Should().Equal(40, 6504, 26, 10888, 74);
    }

    [Theory]
    [InlineData(Scheme.Pic)]
    [InlineData(Scheme.Ppc)]
    public void The_waterfall_of_a_long_block_lies_just_below_the_threshold(Scheme scheme)
    {
        Ensemble ensemble = (scheme == Scheme.Pic ? Ensemble.Pic(0.4, memory: 2) : Ensemble.Ppc(0.4, memory: 2))
            .WithRate(0.5);
        double threshold = DensityEvolution.Threshold(ensemble);

        var counts = new Simulator(new CoupledCode(ensemble, 100_000, 20), new() { Frames = 2 })
            .Run([threshold - 0.004, threshold + 0.004]);

        counts[0].Ber.Value.Should().BeLessThan(1e-4);
        counts[1].Ber.Value.Should().BeGreaterThan(0.1);
    }

    [Theory]
    [InlineData(0.28)]
    [InlineData(0.5)]
    [InlineData(0.8)]
    public void The_suggested_sweep_spans_the_waterfall(double rate)
    {
        var simulator = new Simulator(new CoupledCode(Ensemble.Pic(0.25).WithRate(rate), 2000), new() { Frames = 10 });

        var counts = simulator.Run(simulator.SuggestParameters());

        counts[0].Ber.Value.Should().BeLessThan(0.001);
        counts[^1].Ber.Value.Should().BeGreaterThan(counts[^1].Parameter / 3);
    }

    [Theory]
    [InlineData(ChannelKind.Bec)]
    [InlineData(ChannelKind.Awgn)]
    [InlineData(ChannelKind.Bsc)]
    public void A_code_that_sends_no_parity_still_gets_a_sweep(ChannelKind channel)
    {
        var code = new CoupledCode(Ensemble.Turbo().WithRho(1e-20), 64, tails: false);

        new Simulator(code, new() { Channel = channel }).SuggestParameters().Should().HaveCountGreaterThan(5);
    }

    [Fact]
    public void A_perfect_channel_loses_nothing_and_a_dead_one_everything()
    {
        foreach (var (code, _, _) in Runs.Values)
        {
            new Simulator(code, new() { Frames = 5 }).Run([0, 1]).Select(point => point.Ber.Value).Should().Equal(0, 1);
        }
    }

    private static ErrorCounts[] Counts(IEnumerable<ErrorCounts> points) =>
        [.. points.Select(point => point with { Seconds = 0 })];

    private sealed record Run(CoupledCode Code, SimulationOptions Options, double[] Points);

    private sealed class CancelOnceBegun(CancellationTokenSource source) : IProgress<IReadOnlyList<ErrorCounts>>
    {
        public IReadOnlyList<ErrorCounts> Last { get; private set; }

        public void Report(IReadOnlyList<ErrorCounts> value)
        {
            Last = value;
            if (value[0].Frames > 0)
            {
                source.Cancel();
            }
        }
    }
}
