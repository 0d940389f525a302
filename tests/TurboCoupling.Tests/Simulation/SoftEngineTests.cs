namespace TurboCoupling.Tests;

public class SoftEngineTests
{
    private static readonly CoupledCode Lte = new(Ensemble.Turbo().WithCode(RscCode.Lte), 6144, 1, Interleaver.Qpp);
    private static readonly DecoderOptions SixIterations = new() { Iterations = 6, EarlyStop = false };

    [Theory]
    [InlineData(ChannelKind.Awgn, 0.5, 1.5)]
    [InlineData(ChannelKind.Bsc, 0.17, 0.12)]
    public void An_outcome_depends_on_neither_history_nor_other_points(ChannelKind channel, double bad, double good)
    {
        var engine = new SoftEngine(new CoupledCode(Ensemble.Ppc(0.3), 100, 6), new() { Channel = channel });
        FrameOutcome[] alone = new FrameOutcome[engine.BatchSize], both = new FrameOutcome[2 * engine.BatchSize];
        IFrameWorker used = engine.CreateWorker();
        used.Run(3, [bad, good], both, default);

        used.Run(7, [good, bad], both, default);
        engine.CreateWorker().Run(7, [bad], alone, default);

        both[engine.BatchSize..].Should().Equal(alone);
        alone.Sum(frame => frame.BitErrors)
            .Should().BeGreaterThan(both[..engine.BatchSize].Sum(frame => frame.BitErrors));
    }

    [Theory]
    [InlineData(SoftAlgorithm.Map)]
    [InlineData(SoftAlgorithm.MaxLog)]
    [Trait("Category", "Simd")]
    public void A_perfect_channel_gives_no_errors_and_a_useless_one_guesses(SoftAlgorithm algorithm)
    {
        var code = new CoupledCode(Ensemble.Pic(0.25), 200, 4);
        double Ber(ChannelKind channel, double point) => Run(code, channel, new() { Algorithm = algorithm }, point, 16)
            .Average(frame => frame.BitErrors) / code.InformationLength;

        (Ber(ChannelKind.Bsc, 0), Ber(ChannelKind.Bsc, 1e-12), Ber(ChannelKind.Awgn, 100)).Should().Be((0, 0, 0));
        Ber(ChannelKind.Bsc, 0.5).Should().BeApproximately(0.5, 0.03);
        Ber(ChannelKind.Awgn, -100).Should().BeApproximately(0.5, 0.03);
    }

    [Fact]
    public void Counts_what_the_public_decoder_would()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25), 256, 4);
        var decoder = new SoftDecoder(code);
        double expected = Enumerable.Range(0, 200)
            .Select(seed => Transmission.OverAwgn(code, -0.5, seed))
            .Average(sent => sent.Errors(decoder.Decode(sent.Llrs)));

        Run(code, ChannelKind.Awgn, new(), -0.5, 200).Average(frame => frame.BitErrors)
            .Should().BeApproximately(expected, 0.2 * expected);
    }

    [Fact]
    public void A_fixed_code_is_simulated_without_allocating()
    {
        var engine = new SoftEngine(Lte, new() { Channel = ChannelKind.Awgn, Decoder = SixIterations });
        IFrameWorker worker = engine.CreateWorker();
        var outcomes = new FrameOutcome[engine.BatchSize];
        worker.Run(0, [1], outcomes, default);

        long before = GC.GetAllocatedBytesForCurrentThread();
        worker.Run(1, [1], outcomes, default);

        (GC.GetAllocatedBytesForCurrentThread() - before).Should().BeLessThan(100, "only the channel is made");
        outcomes.Should().AllBeEquivalentTo(new FrameOutcome(0, 0, Iterations: 6));
    }

    // At 0.6 dB AFF3CT 3.0.2 gives 0.04 with max-log and 0.005 with log-MAP.
    [Theory]
    [InlineData(SoftAlgorithm.MaxLog, 0.025, 0.05)]
    [InlineData(SoftAlgorithm.Map, 0.001, 0.008)]
    [Trait("Category", "Slow")]
    public void Lte_has_the_frame_error_rate_of_other_decoders(SoftAlgorithm algorithm, double low, double high) =>
        Run(Lte, ChannelKind.Awgn, SixIterations with { Algorithm = algorithm }, 0.6, 4000)
            .Average(frame => frame.BlockErrors).Should().BeInRange(low, high);

    [Theory]
    [InlineData(Scheme.Pic, 0.39, -0.345)]
    [InlineData(Scheme.Ppc, 0.34, -0.294)]
    [Trait("Category", "Slow")]
    public void The_papers_designs_reach_their_floor_near_the_threshold(Scheme scheme, double lambda, double threshold)
    {
        Ensemble ensemble = scheme == Scheme.Pic ? Ensemble.Pic(lambda) : Ensemble.Ppc(lambda);
        var code = new CoupledCode(ensemble.WithRate(1 / 3.0));

        Run(code, ChannelKind.Awgn, new(), threshold + 0.4, 8).Average(frame => frame.BitErrors)
            .Should().BeLessThan(3e-5 * code.InformationLength);
    }

    private static IEnumerable<FrameOutcome> Run(
        CoupledCode code, ChannelKind channel, DecoderOptions options, double point, int frames)
    {
        var engine = new SoftEngine(code, new() { Channel = channel, Decoder = options });
        IFrameWorker worker = engine.CreateWorker();
        return Enumerable.Range(0, int.MaxValue).SelectMany(batch =>
        {
            var outcomes = new FrameOutcome[engine.BatchSize];
            worker.Run(batch, [point], outcomes, default);
            return outcomes;
        }).Take(frames);
    }
}
