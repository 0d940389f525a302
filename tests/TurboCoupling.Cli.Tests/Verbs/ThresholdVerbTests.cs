using System.Xml.Linq;

namespace TurboCoupling.Cli.Tests;

/// <summary>The verbs <c>threshold</c>, <c>threshold-search</c> and <c>evolve</c>.</summary>
public class ThresholdVerbTests
{
    [Fact]
    public void The_main_job_prints_threshold_rate_capacity_and_gap()
    {
        var run = TccRun.Of("threshold --pic -m 15 -l 0.125");
        run.Out.Should().ContainAll("0.68290", "0.3043", "0.69565", "0.01275", "estimate");
        run.Error.Should().BeEmpty();
    }

    [Theory]
    [InlineData("--pic -l 0.39 -r 1/3", "awgnEbN0Db", -0.345, 2e-3)]
    [InlineData("--ppc -l 0.34 -r 1/3", "awgnEbN0Db", -0.294, 2e-3)]
    [InlineData("--turbo", "awgnLimitEbN0Db", -0.495, 1e-3)]
    [InlineData("--turbo --map --rho 1/2", "threshold", 0.46899, 1e-5)]
    [InlineData("--ppc -r 2/3", "lambda", 0.31, 0.01)]
    [InlineData("--pic -l 1/8 -W 3", "threshold", 0.68138, 2e-5)]
    [InlineData("--pic -l 1/2 -L 10", "rate", 4.5 / 24.5, 1e-12)]
    [InlineData("--pic -l 1/2 -L 10", "rateLoss", 1 - (4.5 / 24.5 / 0.2), 1e-12)]
    [InlineData("--sc-pcc", "threshold", 0.6553, 2e-4)]
    [InlineData("--sc-scc --rho 1/2", "threshold", 0.4708, 2e-4)]
    [InlineData("--sc-bcc -r 4/5", "threshold", 0.1986, 2e-4)]
    public void A_result_has_the_known_value(string options, string field, double expected, double precision) =>
        ((double)TccRun.Of($"threshold {options} --format json").Results.Single()[field])
            .Should().BeApproximately(expected, precision);

    [Fact]
    public void Sweeps_give_every_combination_and_are_listed_in_the_settings()
    {
        var run = TccRun.Of("threshold -m 1:1:3 -l 1/8,1/2 --format json");
        run.Results.Select(result => ((double)result["lambda"], (int)result["memory"]))
            .Should().Equal((0.125, 1), (0.125, 2), (0.125, 3), (0.5, 1), (0.5, 2), (0.5, 3));
        run.Settings["lambda"].ToJsonString().Should().Be("[0.125,0.5]");
        ((double)run.Settings["rho"]).Should().Be(1);
    }

    [Fact]
    public void A_threshold_of_zero_has_no_awgn_estimate() =>
        TccRun.Of("threshold --code 5/3 --format json").Results.Single().AsObject()
            .Should().ContainKey("awgnEbN0Db").WhoseValue.Should().BeNull();

    [Theory]
    [InlineData("threshold --ppc -r 9/10", true)]
    [InlineData("threshold --ppc -r 9/10 -L 30", true)]
    [InlineData("optimize --ppc -r 9/10", true)]
    [InlineData("threshold --ppc -r 9/10 --termination strong", false)]
    [InlineData("threshold --ppc -r 1/2", false)]
    public void A_weak_end_gets_a_warning(string line, bool warns) =>
        TccRun.Of(line).Succeeded().Error.Contains("--termination strong", StringComparison.Ordinal).Should().Be(warns);

    [Fact]
    public void A_search_without_a_scheme_shows_and_draws_all_that_reach_the_rate()
    {
        using var folder = new TemporaryFolder();

        var run = TccRun.Of("threshold-search --rate 2/3,1/4,1/10 --format json --plot", folder["plot.svg"]);

        run.Results.GroupBy(result => Math.Round((double)result["rate"], 3), result => (string)result["ensemble"])
            .Select(schemes => (schemes.Key, string.Join(' ', schemes)))
            .Should().Equal(
                (0.667, "pic ppc sc-pcc sc-scc sc-bcc gsc-pcc hsc-bcc"), (0.25, "pic ppc gsc-pcc"), (0.1, "ppc"));
        XDocument.Load(folder["plot.svg"]).Descendants().Select(element => element.Value)
            .Should().Contain(["Design rate", "SC-BCC"]);
    }

    [Theory]
    [InlineData("--rate 2/3", 0.32062)]
    [InlineData("--pic --rate 1/3 --search-codes", 0.66236)]
    public void The_options_that_a_search_prints_give_its_best_design(string options, double threshold)
    {
        string[] lines = TccRun.Of($"optimize {options}").Out.Split('\n');
        string best = lines.Single(line => line.Contains(": --"));

        lines.TakeWhile(line => line != best).Should().OnlyContain(line => line.Length <= 80);
        ((double)TccRun.Of($"threshold {best.Split(": ")[1]} --format json").Results.Single()["threshold"])
            .Should().BeApproximately(threshold, 2e-5);
    }

    [Fact]
    public void Evolve_lists_the_chosen_iterations_and_the_last()
    {
        var results = TccRun.Of("evolve -L 6 --epsilon 0.7 --every 4 -i 9 --format json").Results;
        results.Select(row => ((int)row["iteration"], (int)row["block"])).Should().Equal(
            from iteration in (int[])[0, 4, 8, 9] from block in Enumerable.Range(0, 6) select (iteration, block));
        ((double)results[0]["erasure"]).Should().Be(0.7);
        ((double)results[^1]["erasure"]).Should().BeLessThan((double)results[^3]["erasure"]);
    }

    [Theory]
    [InlineData("")]
    [InlineData(" --turbo")]
    [InlineData(" --ppc -W 3 -L 20")]
    public void Evolve_decodes_the_chain_by_default(string options) =>
        TccRun.Of($"evolve{options} --format json").ShouldEndWithEveryBlockDecoded();

    [Theory]
    [InlineData("threshold --ppc -m 100 -l 1/3 -r 0.3123 -L 200 -W 101 --code lte --tolerance 1e-3")]
    [InlineData("optimize -r 1/4,1/100 -m 10")]
    [InlineData("evolve -L 333")]
    public void Tables_fit_80_columns(string line) =>
        TccRun.Of(line).Out.Split('\n').Should().HaveCountGreaterThan(3).And.OnlyContain(row => row.Length <= 80);

    [Theory]
    [InlineData("threshold -m 1:1:4 -l 1/8,1/2", "Coupling memory m", "PIC, λ = 0.5")]
    [InlineData("threshold --ppc -l 0.1:0.1:0.4 -r 1/2", "Coupling ratio λ", "capacity")]
    [InlineData("evolve -L 10", "Block", "iteration 0")]
    public void Plots_name_their_axis_and_curves(string line, string axis, string curve)
    {
        using var folder = new TemporaryFolder();
        TccRun.Of(line, "--plot", folder["plot.svg"]).Exit.Should().Be(0);
        XDocument.Load(folder["plot.svg"]).Descendants().Select(element => element.Value)
            .Should().Contain([axis, curve]);
    }

    [Theory]
    [InlineData("threshold --map", "--map", "--turbo")]
    [InlineData("threshold --turbo -W 3", "--window", "uncoupled")]
    [InlineData("threshold -m 1,1000 -W 5", "--window", "1001")]
    [InlineData("threshold -m 3 -L 5", "--chain-length", "not 5")]
    [InlineData("threshold --tolerance 0", "--tolerance", "not 0")]
    [InlineData("threshold --pic --sc-pcc", "--pic", "--sc-pcc")]
    [InlineData("threshold --sc-scc -l 0.2", "--lambda", "--sc-scc")]
    [InlineData("threshold --sc-scc -r 1/4", "--rate", "1/3")]
    [InlineData("threshold --sc-bcc --code lte", "--code", "its own")]
    [InlineData("threshold --plot one.svg", "--plot", "sweep")]
    [InlineData("optimize --ppc", "--rate", "2/3")]
    [InlineData("optimize --pic -r 0.1,0.5", "--rate", "PPC")]
    [InlineData("optimize -r 1.5", "--rate", "1.5")]
    [InlineData("optimize -r 1/2 -l 0.3", "--lambda", "threshold")]
    [InlineData("optimize -r 1/2 --search-codes --code lte", "--code", "--search-codes")]
    [InlineData("evolve --epsilon 2", "--epsilon", "not 2")]
    [InlineData("evolve --every 0", "--every", "not 0")]
    [InlineData("evolve -L 1e9", "--chain-length", "100000")]
    public void Bad_input_is_refused(string line, string option, string words) =>
        TccRun.Of(line).ShouldBeRefused(option, words);

    [Theory]
    [InlineData("threshold -m 999,1000")]
    [InlineData("optimize -r 1/2 -m 200")]
    [InlineData("evolve --epsilon 0.7")]
    public void An_interrupt_ends_the_work(string line) =>
        TccRun.Of(line.Split(' '), _ => null, new CancellationToken(canceled: true)).Exit.Should().Be(130);

    [Theory]
    [InlineData("--ppc -r 9/10 --termination strong")]
    [InlineData("--ppc -r 2/3 -m 2 --split 1/3 --shorten 1/7 --code 7/5 --lower-code 5/7")]
    [InlineData("--turbo -r 3/7")]
    public void The_options_of_the_best_design_give_that_design(string options)
    {
        string best = TccRun.Of($"threshold-search {options}").Out.Split("Best: ")[1].Trim();

        var found = TccRun.Of($"threshold-search {options} --format json").Settings;
        var typed = TccRun.Of($"threshold {best} --format json").Settings;

        string[] names =
            ["ensemble", "code", "lowerCode", "memory", "lambda", "rho", "shorten", "split", "termination"];
        found.AsObject().Should().ContainKeys(names);
        names.Select(name => $"{typed[name]}").Should().Equal(names.Select(name => $"{found[name]}"));
    }
}
