namespace TurboCoupling.Cli.Tests;

/// <summary>Soft results of release 1.0, whose decoder is revision 1.</summary>
public sealed class DecoderRevisionTests : IDisposable
{
    private const string Simulate = "simulate -K 100 -L 4 --ebn0 0,1 -e 0 -t 1 --format json";
    private const string Older = "revision 1 of the soft decoder";

    private readonly TemporaryFolder _folder = new();

    public DecoderRevisionTests() => File.Copy(Fixture("results-v1-soft.json"), _folder["old.json"]);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void An_older_file_plots_and_merges_with_a_note()
    {
        TccRun.Of($"{Simulate} -n 40 --shard 1/2 -o", _folder["new.json"]).Error.Should().BeEmpty();

        TccRun plot = _folder.Convert("plot", "old.json", "old.svg");
        TccRun sum = TccRun.Of("merge --format json", _folder["old.json"], _folder["new.json"]);

        plot.Exit.Should().Be(0);
        plot.Error.Should().ContainAll("old.json", Older);
        sum.Error.Should().Contain("mix revisions 1 and");
        Revisions(sum).Should().Equal(1, Simulator.SoftDecoderRevision);
    }

    [Fact]
    public void An_older_file_is_mixed_once_frames_are_added()
    {
        TccRun same = TccRun.Of($"{Simulate} -n 40 --shard 0/2 -o", _folder["old.json"]);
        TccRun longer = TccRun.Of($"{Simulate} -n 80 --shard 0/2 -o", _folder["old.json"]);

        Revisions(same).Should().Equal(1);
        longer.Error.Should().Contain(Older);
        Revisions(TccRun.Of("merge --format json", _folder["old.json"]))
            .Should().Equal(1, Simulator.SoftDecoderRevision);
    }

    [Fact]
    public void Erasure_results_have_no_revision()
    {
        TccRun run = TccRun.Of("merge --format json", Fixture("results-v1.json"));

        run.Error.Should().BeEmpty();
        run.Settings["softDecoderRevisions"].Should().BeNull();
    }

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", name);

    private static IEnumerable<int> Revisions(TccRun run) =>
        run.Settings["softDecoderRevisions"].AsArray().Select(revision => (int)revision);
}
