using System.Globalization;
using System.Text;

namespace TurboCoupling.Tests;

public sealed class SimulationResultTests : IDisposable
{
    private static readonly CoupledCode Code =
        new(Ensemble.GscPcc(0.2, 3).WithPuncturing(new PuncturingMask("10", "011")), 90, 4);

    private static readonly SimulationOptions Options = new() { Frames = 40, FrameErrors = 0, Threads = 1 };
    private static readonly double[] Points = [0.55, 0.6];

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData(ChannelKind.Bec, 0.6)]
    [InlineData(ChannelKind.Awgn, -0.5)]
    public void A_saved_result_reads_back_whole_in_any_culture(ChannelKind channel, double parameter)
    {
        SimulationResult saved = Simulate(Options with { Channel = channel, Frames = 9 }, parameter);
        (string json, string csv) = (saved.ToJson(), saved.ToCsv());
        CultureInfo.CurrentCulture = new CultureInfo("") { NumberFormat = { NumberDecimalSeparator = "," } };

        saved.Save(_folder["run.json"]);
        var loaded = SimulationResult.Load(_folder["run.json"]);

        loaded.Counts.Should().Equal(saved.Counts);
        (loaded.Ensemble, loaded.Rate, loaded.RevisionNote).Should().Be((Code.Ensemble, Code.Rate, null));
        (loaded.ToJson(), loaded.ToCsv()).Should().Be((json, csv));
        loaded.SoftDecoderRevisions.Should().Equal(channel == ChannelKind.Bec ? [] : [Simulator.SoftDecoderRevision]);
    }

    [Fact]
    public void Shards_add_up_to_the_unsplit_run()
    {
        SimulationResult[] shards =
            [.. Enumerable.Range(0, 3).Select(i => Simulate(Options with { Shard = new(i, 3) }, Points))];
        var warnings = new List<string>();

        var part = SimulationResult.Merge([shards[2], shards[0]], warnings.Add);
        var sum = SimulationResult.Merge([part, shards[1]], warnings.Add);

        Untimed(sum).Should().Equal(Untimed(Simulate(Options, Points)));
        warnings.Should().Equal("missing shards: 1 (of 3).");
        FluentActions.Invoking(() => SimulationResult.Merge([part, shards[0]]))
            .Should().Throw<ArgumentException>().WithMessage("Shard 0/3*part 1 and part 2*");
    }

    [Fact]
    public void A_stated_llr_scale_makes_another_run()
    {
        SimulationResult Part(int shard, double? scale) => new(
            Code,
            Options with { Channel = ChannelKind.Awgn, Decoder = new() { LlrScale = scale }, Shard = new(shard, 2) },
            []);

        SimulationResult.Merge([Part(0, null), Part(1, 1)]).Shards.Should().Equal(0, 1);
        FluentActions.Invoking(() => SimulationResult.Merge([Part(0, null), Part(1, 2)]))
            .Should().Throw<ArgumentException>().WithMessage("*llrScale is 2*");
    }

    [Fact]
    public void Saving_replaces_only_a_part_of_the_result_unless_told()
    {
        string path = _folder["run.json"];
        SimulationResult shorter = Simulate(Options with { Frames = 5 }, Points);
        shorter.Save(path);
        Simulate(Options, Points).Save(path);

        FluentActions.Invoking(() => shorter.Save(path)).Should().Throw<FileConflictException>();
        SimulationResult.Load(path).Counts[0].Frames.Should().Be(40);
        shorter.Save(path, overwrite: true);
        SimulationResult.Load(path).Counts[0].Frames.Should().Be(5);
    }

    [Fact]
    public void A_cancelled_simulation_is_saved_and_resumes_to_the_unbroken_run()
    {
        string path = _folder["run.json"];
        Simulate(Options with { Frames = 7 }, 0.6, 0.7).Save(path);
        using (var first = new ResumableSimulation(Code, Options, Points, path))
        {
            first.Invoking(run => run.Run(null, new(canceled: true))).Should().Throw<OperationCanceledException>();
            FluentActions.Invoking(() => new ResumableSimulation(Code, Options, Points, path))
                .Should().Throw<FileConflictException>();
        }

        SimulationResult.Load(path).Counts.Select(point => point.Frames).Should().Equal(0, 7, 7);
        using var second = new ResumableSimulation(Code, Options, Points, path);

        Untimed(second.Run()).Should().Equal(Untimed(Simulate(Options, Points)));
        SimulationResult.Load(path).Counts.Select(point => point.Frames).Should().Equal(40, 40, 7);
    }

    [Fact]
    public void A_file_of_other_settings_is_kept_and_let_go()
    {
        Simulate(Options, 0.6).Save(_folder["run.json"]);

        FluentActions.Invoking(() => new ResumableSimulation(Code, new() { FixedCode = true }, [], _folder["run.json"]))
            .Should().Throw<InvalidDataException>().WithMessage("*fixedCode is false, but true now*");

        _folder.Names.Should().Equal("run.json");
    }

    [Fact]
    public void A_file_says_that_it_mixes_revisions_although_only_other_points_are_old()
    {
        SimulationOptions soft = Options with { Channel = ChannelKind.Awgn, Frames = 4 };
        string older = Simulate(soft, 1).ToJson().Replace("softDecoderRevisions", "unknown", StringComparison.Ordinal);
        File.WriteAllText(_folder["run.json"], older, Encoding.Unicode);
        var notes = new List<string>();
        using var simulation = new ResumableSimulation(Code, soft, [2], _folder["run.json"], notes.Add);

        simulation.Run().RevisionNote.Should().BeNull();

        notes.Should().ContainSingle().Which.Should().Contain("revision 1");
        SimulationResult.Load(_folder["run.json"]).RevisionNote.Should().Contain("mix revisions");
    }

    [Theory]
    [InlineData(0.0, 10, SoftAlgorithm.Map, "*perfect channel*never ends*")]
    [InlineData(0.5, 0, SoftAlgorithm.Map, "*0.5 never ends*")]
    [InlineData(1.5, 10, SoftAlgorithm.Map, "*1.5*")]
    [InlineData(0.5, 10, SoftAlgorithm.MaxLog, "*for LLRs*")]
    public void Options_are_checked_before_the_work(double epsilon, int errors, SoftAlgorithm algorithm, string why) =>
        new SimulationOptions { FrameErrors = errors, Decoder = new() { Algorithm = algorithm } }
            .Invoking(options => options.Validate(Code, [epsilon]))
            .Should().Throw<ArgumentException>().WithMessage(why);

    [Theory]
    [InlineData(ChannelKind.Awgn, 1e-3, 1.5)]
    [InlineData(ChannelKind.Awgn, 1e-5, 3)]
    [InlineData(ChannelKind.Awgn, 0.5, double.NaN)]
    [InlineData(ChannelKind.Bec, 1e-3, double.NaN)]
    public void A_waterfall_is_interpolated_from_the_worse_channel(ChannelKind channel, double level, double expected)
    {
        static ErrorRatePoint Point(double x, double ber) => new(x, new(ber, 0, 1), default);
        var curve = new ErrorRateCurve("", channel, 0.5, [Point(2, 1e-4), Point(3, 0), Point(1, 1e-2)]);

        Math.Round(curve.Waterfall(level), 12).Should().Be(expected);
    }

    private static SimulationResult Simulate(SimulationOptions options, params double[] points) =>
        new(Code, options, new Simulator(Code, options).Run(points));

    private static IEnumerable<ErrorCounts> Untimed(SimulationResult result) =>
        result.Counts.Select(point => point with { Seconds = 0 });
}
