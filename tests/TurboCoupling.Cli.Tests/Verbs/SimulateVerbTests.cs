using System.Text.Json.Nodes;

namespace TurboCoupling.Cli.Tests;

public sealed class SimulateVerbTests : IDisposable
{
    private const string Small = "simulate -K 200 -L 6 -e 0 --format json";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--channel bec --epsilon 0.65", "epsilon")]
    [InlineData("--channel awgn --ebn0 -0.5", "ebN0Db")]
    [InlineData("--channel bsc --crossover 0.18", "crossover")]
    public void Every_format_has_the_promised_fields(string channel, string parameter)
    {
        string line = $"simulate -K 100 -L 4 -n 5 {channel}";
        string[] promised =
        [
            parameter, "rate", "frames", "bits", "bitErrors", "blockErrors", "frameErrors",
            "ber", "berLow", "berHigh", "fer", "ferLow", "ferHigh", "seconds", "infoBitsPerSecond",
            "blocks", "bler", "blerLow", "blerHigh", "squaredBitErrors", "squaredBlockErrors",
            "stalledFrames", "berSettled",
        ];

        string[] fields = [.. TccRun.Of($"{line} --format json").Results[0].AsObject().Select(field => field.Key)];

        fields.Should().ContainInOrder(promised);
        TccRun.Of($"{line} --format csv").Out.Split('\n')[0].Split(',').Should().Equal(fields);
        TccRun.Of(line).Succeeded().Out.Split('\n').Should().OnlyContain(text => text.Length <= 80);
    }

    [Fact]
    public void A_lifted_code_is_another_code_and_its_file_says_so()
    {
        const string Line = "simulate -K 256 -L 4 --ebn0 0 -n 5 -e 0 --format json";

        TccRun lifted = TccRun.Of($"{Line} --lifted -o", _folder["run.json"]);

        Counts(lifted).Should().NotEqual(Counts(TccRun.Of(Line)));
        TccRun.Of($"{Line} -o", _folder["run.json"]).ShouldBeRefused("lifted");
        TccRun.Of("simulate -K 200 --lifted --ebn0 0").ShouldBeRefused("multiple of 16");
    }

    [Fact]
    public void A_file_is_extended_to_the_counts_of_an_unbroken_run_and_loses_no_point()
    {
        TccRun.Of($"{Small} --epsilon 0.6,0.65 -n 7 -o", _folder["run.json"]);

        TccRun extended = TccRun.Of($"{Small} --epsilon 0.65,0.68 -n 30 -o", _folder["run.json"]);

        Counts(extended).Should().Equal(Counts(TccRun.Of($"{Small} --epsilon 0.65,0.68 -n 30")));
        SimulationResult.Load(_folder["run.json"]).Counts.Select(point => (point.Parameter, point.Frames))
            .Should().Equal((0.65, 30), (0.68, 30), (0.6, 7));
        _folder.Names.Should().Equal("run.json");
    }

    [Theory]
    [InlineData("results-v1.json")]
    [InlineData("results-v2.json")]
    public void A_file_of_any_format_version_resumes(string fixture)
    {
        File.Copy(Fixture(fixture), _folder["run.json"]);

        TccRun resumed = TccRun.Of($"{Small} --epsilon 0.65,0.68 -n 50 -o", _folder["run.json"]);

        Counts(resumed).Should().Equal(Counts(TccRun.Of($"{Small} --epsilon 0.65,0.68 -n 50")));
    }

    [Fact]
    public void A_file_of_format_version_1_claims_no_stalls_and_no_settled_rate()
    {
        TccRun.Of("merge", Fixture("results-v1.json"), "-o", _folder["sum.json"]).Out.Should().Contain("too narrow");

        JsonNode point = TccRun.Of("merge --format json", _folder["sum.json"]).Results[1];

        point.AsObject().Should().ContainKey("stalledFrames").WhoseValue.Should().BeNull();
        ((bool)point["berSettled"]).Should().BeFalse();
        ((double)point["berHigh"]).Should().BeApproximately(0.0039105573, 1e-9);
    }

    [Fact]
    public void The_table_tells_stalls_from_the_floor_and_marks_an_unsettled_BER()
    {
        string[] lines = TccRun.Of("simulate -K 1024 -L 20 --epsilon 0.66,0.698,0.73 -n 400").Out.Split('\n');
        string[][] rows = [.. lines[2..6].Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries))];

        rows[0].Should().ContainInOrder("frames", "failed", "stalled", "BER", "BLER");
        rows[1..].Select(row => (row[1], row.Contains("?")))
            .Should().Equal(("400", false), ("400", true), ("100", false));
        (rows[1][3], rows[3][3]).Should().Be(("0", "100"));
    }

    [Fact]
    public void An_interrupted_run_prints_and_saves_what_it_has()
    {
        using var interrupt = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));

        string[] args = [.. $"{Small} --epsilon 0.65 -n 1e12 -o".Split(' '), _folder["run.json"]];
        TccRun run = TccRun.Of(args, _ => null, interrupt.Token);

        run.Exit.Should().Be(130);
        run.Out.Should().Be(File.ReadAllText(_folder["run.json"]));
    }

    [Theory]
    [InlineData("\"seed\": 0", "\"seed\": 1", "seed is 1, but 0 now")]
    [InlineData("\"formatVersion\": 2", "\"formatVersion\": 3", "format version 3")]
    [InlineData("\"stalledFrames\": ", "\"stalledFrames\": 99", "contradict")]
    [InlineData("\"draws\": ", "\"draws\": 99", "contradict")]
    [InlineData("\"code\": \"5/7\"", "\"code\": 5", "'code' is 5")]
    [InlineData("\"bitErrors\": ", "\"bitErrors\": 99999999", "contradict")]
    [InlineData("\"results\"", "results", "line")]
    public void A_file_of_anything_else_is_refused_and_kept(string saved, string edited, string reason)
    {
        string line = $"{Small} --epsilon 0.65 -n 3 -o";
        string text = TccRun.Of(line, "-").Out.Replace(saved, edited, StringComparison.Ordinal);
        File.WriteAllText(_folder["run.json"], text);

        TccRun.Of(line, _folder["run.json"]).ShouldBeRefused("run.json", reason);
        File.ReadAllText(_folder["run.json"]).Should().Be(text);
    }

    [Fact]
    public async Task A_run_that_cannot_be_saved_prints_its_counts()
    {
        string path = _folder["run.json"];
        using var interrupt = new CancellationTokenSource();
        string[] args = [.. "simulate -K 64 -L 4 --epsilon 0.7 -e 0 -n 1e12 -t 1 --format csv -o".Split(' '), path];
        Task<TccRun> running = Task.Run(() => TccRun.Of(args, _ => null, interrupt.Token));
        SpinWait.SpinUntil(() => running.IsCompleted || File.Exists(path));
        File.SetAttributes(path, FileAttributes.ReadOnly);
        await interrupt.CancelAsync();

        TccRun run = await running;

        File.SetAttributes(path, FileAttributes.Normal);
        run.Exit.Should().Be(2);
        run.Error.Should().ContainAll("not saved", "read-only");
        run.Out.Should().StartWith("epsilon,").And.Contain("\n0.7,");
        _folder.Names.Should().Equal("run.json");
    }

    [Fact]
    public void Two_runs_cannot_share_a_file()
    {
        using var other = new ResumableSimulation(new(Ensemble.Turbo(), 8), new(), [], _folder["run.json"]);

        TccRun.Of($"{Small} --epsilon 0.65 -n 3 -o", _folder["run.json"]).ShouldBeRefused("Another run", "{shard}");
    }

    [Fact]
    public void Shards_merge_to_the_unsplit_run()
    {
        const string Line = $"{Small} --epsilon 0.65,0.68 -n 43";
        string[] shards = [.. Enumerable.Range(0, 3).Select(i => _folder[$"s{i}.json"])];
        for (int i = 0; i < 3; i++)
        {
            TccRun.Of($"{Line} --shard {i}/3 -o", _folder["s{shard}.json"]);
        }

        TccRun.Of($"{Line} --shard 1/3 --seed 9 -o", _folder["other.json"]);

        TccRun.Of("merge", shards[0], shards[2], "-o", _folder["sum.json"])
            .Error.Should().Contain("missing shards: 1 (of 3)");
        TccRun all = TccRun.Of("merge --format json", _folder["sum.json"], shards[1], "-o", _folder["sum.json"]);
        Counts(all).Should().Equal(Counts(TccRun.Of(Line)));
        all.Error.Should().BeEmpty();
        TccRun.Of("merge", _folder["sum.json"], shards[1]).ShouldBeRefused("1/3", "duplicate", "sum.json", "s1.json");
        TccRun.Of("merge", shards[0], _folder["other.json"]).ShouldBeRefused("other.json", "seed is 9");
        TccRun.Of("merge", shards[0], "-o", shards[1]).ShouldBeRefused("--force");
    }

    [Fact]
    public void A_shard_with_a_damaged_limit_is_refused_before_the_sum_is_saved()
    {
        string saved = TccRun.Of($"{Small} --epsilon 0.65 -n 3").Out;
        string damaged = saved.Replace("\"frameErrors\": 0,\n    \"frames\": 3", "\"frames\": \"many\"");
        File.WriteAllText(_folder["s.json"], damaged);

        TccRun.Of("merge", _folder["s.json"], "-o", _folder["sum.json"]).ShouldBeRefused("s.json", "'frames'");
        _folder.Names.Should().Equal("s.json");
    }

    [Fact]
    public void Merge_warns_of_a_shard_that_was_not_extended()
    {
        TccRun.Of($"{Small} --epsilon 0.65 -n 10 --shard 0/2 -o", _folder["a.json"]);
        TccRun.Of($"{Small} --epsilon 0.65 -n 40 --shard 1/2 -o", _folder["b.json"]);

        TccRun.Of("merge", _folder["a.json"], _folder["b.json"]).Error.Should().Contain("different -n");
    }

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    private static string[] Counts(TccRun run) =>
    [
        .. run.Results.Select(result =>
            string.Join(' ', ((JsonObject)result).Where(field => field.Key is not ("seconds" or "infoBitsPerSecond")))),
    ];
}
