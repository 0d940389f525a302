namespace TurboCoupling.Tests;

public class ErrorFloorTests
{
    public static TheoryData<Scheme, double, string, double, int, ChannelKind, double> Floors => new()
    {
        { Scheme.Turbo, 0, "5/7", 1 / 3.0, 256, ChannelKind.Bec, 0.5 },
        { Scheme.Turbo, 0, "lte", 0.8, 512, ChannelKind.Bec, 0.08 },
        { Scheme.Pic, 0.25, "5/7", 0.5, 512, ChannelKind.Bec, 0.38 },
        { Scheme.Ppc, 0.3, "5/7", 0.5, 512, ChannelKind.Bec, 0.4 },
        { Scheme.ScPcc, 0, "lte", 2 / 3.0, 400, ChannelKind.Bec, 0.2 },
        { Scheme.GscPcc, 0.25, "5/7", 0.5, 512, ChannelKind.Bec, 0.4 },
        { Scheme.Turbo, 0, "5/7", 0.5, 512, ChannelKind.Awgn, 2.75 },
        { Scheme.Pic, 0.25, "5/7", 0.5, 512, ChannelKind.Awgn, 2.5 },
    };

    [Theory]
    [MemberData(nameof(Floors))]
    public void The_floor_is_what_the_fixed_code_simulates(
        Scheme scheme, double lambda, string component, double rate, int length, ChannelKind channel, double parameter)
    {
        Ensemble ensemble = Ensemble.Create(scheme, lambda).WithCode(RscCode.Parse(component)).WithRate(rate);
        var code = new CoupledCode(ensemble, length, scheme == Scheme.Turbo ? 1 : 6, seed: 7);

        FloorRates floor = LightestTests.Quick(code, 0.03).At(channel, parameter);
        ErrorCounts counts = Simulate(code, channel, parameter);

        (floor.Ber / counts.Ber.Value).Should().BeInRange(0.6, 1.6);
        (floor.Fer / counts.Fer.Value).Should().BeInRange(0.6, 1.6);
    }

    [Fact]
    public void Long_events_of_three_ones_that_end_in_the_other_tail_are_found()
    {
        CoupledCode code = LteTurboCode.Of(6144);
        int Weight(params int[] ones) =>
            code.Encode([.. Enumerable.Range(0, 6144).Select(i => (byte)ones.Count(i))]).Count((byte)1);

        LightestTests.Quick(code, effort: 0.25).Found().Select(count => count.Weight)
            .Should().Contain([Weight(217, 236, 253), Weight(300, 316, 317)]).And.Contain([37, 39]);
    }

    [Fact]
    public void Words_that_overlap_are_counted_once()
    {
        var code = new CoupledCode(Ensemble.Turbo().WithRho(0.3), blockLength: 10, tails: false);
        ErrorFloor floor = ErrorFloor.Search(code);
        var options = new SimulationOptions { FixedCode = true, FrameErrors = 20_000 };
        ErrorCounts counts = new Simulator(code, options).Run([0.4])[0];

        double unionBound = floor.Words.Sum(word => word.InformationWeight * Math.Pow(0.4, word.Weight)) / 10;
        unionBound.Should().BeGreaterThan(1.5 * counts.Ber.Value);
        (floor.At(ChannelKind.Bec, 0.4).Ber / counts.Ber.Value).Should().BeInRange(0.9, 1.1);
    }

    [Fact]
    public void A_code_whose_bits_lie_in_four_trellises_has_a_floor_too()
    {
        var code = new CoupledCode(Ensemble.Pic(0.5).WithPuncturing(new("11000000")), 16200);
        ErrorFloor floor = LightestTests.Quick(code, 0.1);
        WeightCount lightest = floor.Lightest(1)[0];

        lightest.Weight.Should().BeInRange(20, 200);
        floor.At(ChannelKind.Bec, 0.46).Ber.Should().BeInRange(Math.Pow(0.46, lightest.Weight) / 16200, 1e-9);
    }

    [Fact]
    public void Rates_are_probabilities_at_any_point() => Codes.Small(60).Parallel().ForAll(25, code =>
    {
        ErrorFloor floor = LightestTests.Quick(code, 0.002);
        floor.At(ChannelKind.Bec, 0).Should().Be(default(FloorRates));
        FloorRates[] rates =
        [
            .. new[] { 1e-200, 0.5, 1 }.Select(epsilon => floor.At(ChannelKind.Bec, epsilon)),
            .. new[] { -100.0, 3, 100 }.Select(db => floor.At(ChannelKind.Awgn, db)),
        ];

        rates.Should().OnlyContain(rate => rate.Ber >= ErrorFloor.LeastRate && rate.Ber <= rate.Fer && rate.Fer <= 1);
    });

    [Fact]
    public void A_search_repeats_itself_and_reports_its_progress()
    {
        var (code, progress) = (new CoupledCode(Ensemble.Ppc(0.3), 24, 6), new RecordedProgress());

        FloorRates first = ErrorFloor.Search(code, progress).At(ChannelKind.Bec, 0.5);

        ErrorFloor.Search(code).At(ChannelKind.Bec, 0.5).Should().Be(first);
        progress.Values.Should().BeInAscendingOrder().And.EndWith(1).And.HaveCountGreaterThan(10);
    }

    [Fact]
    public void Searches_can_be_cancelled()
    {
        var (code, cancelled) = (new CoupledCode(Ensemble.Turbo(), 40), new CancellationToken(canceled: true));

        code.Invoking(c => ErrorFloor.Search(c, null, cancelled)).Should().Throw<OperationCanceledException>();
        LightestTests.Quick(code).Invoking(floor => floor.Lightest(1, null, cancelled))
            .Should().Throw<OperationCanceledException>();
    }

    [Theory]
    [InlineData(ChannelKind.Bsc, 0.01, "*BEC and AWGN*")]
    [InlineData(ChannelKind.Bec, 1.5, "*erasure probability*")]
    [InlineData(ChannelKind.Awgn, double.NaN, "*Eb/N0*")]
    public void The_channel_is_checked(ChannelKind channel, double parameter, string message) =>
        LightestTests.Quick(new CoupledCode(Ensemble.Turbo(), 8)).Invoking(floor => floor.At(channel, parameter))
            .Should().Throw<ArgumentOutOfRangeException>().WithMessage(message);

    internal static ErrorCounts Simulate(CoupledCode code, ChannelKind channel, double point, long? frames = null) =>
        new Simulator(code, new() { Channel = channel, FixedCode = true, FrameErrors = 100, Frames = frames })
            .Run([point])[0];
}
