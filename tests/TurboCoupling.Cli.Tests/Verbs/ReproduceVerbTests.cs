namespace TurboCoupling.Cli.Tests;

public class ReproduceVerbTests
{
    [Fact]
    public void Lists_what_it_can_reproduce() =>
        TccRun.Of("reproduce").Out.Should().ContainAll("table1", "table4", "window", "awgn", "minutes");

    [Fact]
    public void Tables_I_and_IV_agree_but_for_six_misprints()
    {
        var verdicts = TccRun.Of("reproduce table1 Table-IV --format json").Results
            .CountBy(cell => (string)cell["verdict"]);

        verdicts.Should().BeEquivalentTo(new Dictionary<string, int> { ["agrees"] = 62, ["misprint"] = 6 });
    }

    [Fact]
    public void A_figure_is_drawn_and_its_claims_are_tested()
    {
        using var folder = new TemporaryFolder();

        TccRun run = TccRun.Of("reproduce memory --format json -o", folder["paper"]);

        run.Results.Select(claim => (string)claim["verdict"]).Should().HaveCount(6).And.AllBe("held");
        Directory.GetFiles(folder["paper"]).Select(Path.GetFileName)
            .Should().BeEquivalentTo("memory-1-8.svg", "memory-1-2.svg", "memory.csv");
    }
}
