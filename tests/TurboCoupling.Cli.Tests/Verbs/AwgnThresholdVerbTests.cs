using System.Xml.Linq;

namespace TurboCoupling.Cli.Tests;

/// <summary><c>threshold --channel awgn</c>.</summary>
public class AwgnThresholdVerbTests
{
    private const string Rough = "--channel awgn --tolerance-db 0.2";

    [Fact]
    public void The_threshold_follows_the_fields_of_the_erasure_channel_and_is_the_library_s()
    {
        string[] erasures = TccRun.Of("threshold --turbo --format csv").Out.Split('\n');
        string[] awgn = TccRun.Of($"threshold --turbo {Rough} --seed 3 -t 1 --format csv").Out.Split('\n');
        var expected = DensityEvolution.AwgnThreshold(Ensemble.Turbo(), new() { ToleranceDb = 0.2, Seed = 3 });
        awgn[0].Should().Be($"{erasures[0]},thresholdEbN0Db,uncertaintyDb,setBy");
        awgn[1].Should().Be(
            FormattableString.Invariant($"{erasures[1]},{expected.EbN0Db},{expected.UncertaintyDb},waterfall"));
    }

    [Fact]
    public void The_estimate_points_to_the_option() =>
        TccRun.Of("threshold --turbo --channel bec").Out.ReplaceLineEndings(" ")
            .Should().ContainAll("estimate", "--channel awgn");

    [Theory]
    [InlineData("--sc-pcc -r 0.9 -L 2", "set by the floor")]
    [InlineData("--turbo --puncture 1,0", "errors remain on any channel")]
    public void The_table_explains_a_floor_in_80_columns(string options, string words) =>
        TccRun.Of($"threshold {options} {Rough}").Out.Split('\n')
            .Should().Contain(row => row.Contains(words)).And.OnlyContain(row => row.Length <= 80);

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    public void A_sweep_is_drawn_in_dB_at_once_and_from_its_file(string format)
    {
        using var folder = new TemporaryFolder();
        string sweep = $"threshold --turbo -r 1/3,0.4 --format {format}";
        File.WriteAllText(folder["awgn"], TccRun.Of($"{sweep} {Rough}", "--plot", folder["at once.svg"]).Out);
        File.WriteAllText(folder["bec"], TccRun.Of(sweep).Out);
        TccRun.Of("plot", folder["awgn"], "-o", folder["later.svg"]).Exit.Should().Be(0);
        foreach (string name in (string[])["at once.svg", "later.svg"])
        {
            XDocument.Load(folder[name]).Descendants().Select(element => element.Value)
                .Should().Contain(["Threshold Eb/N0 (dB)", "capacity"]);
        }

        TccRun.Of("plot", folder["awgn"], folder["bec"], "-o", folder["both.svg"]).ShouldBeRefused("one kind");
    }

    [Theory]
    [InlineData("--channel awgn -W 4", "--window", "simulate")]
    [InlineData("--channel awgn --turbo --map", "--map", "BEC")]
    [InlineData("--channel awgn --sc-bcc", "SC-BCC", "AWGN")]
    [InlineData("--channel awgn -m 1,21", "--memory", "at most 20")]
    [InlineData("--channel awgn --ppc -r 0.995", "--rate", "0.99")]
    [InlineData("--channel awgn -m 3 -L 5", "--chain-length", "not 5")]
    [InlineData("--channel awgn --tolerance-db 0", "--tolerance-db", "0.005")]
    [InlineData("--channel awgn -t 0", "--threads", "not 0")]
    [InlineData("--channel bsc", "--channel", "bec or awgn")]
    [InlineData("--seed 1", "--seed", "--channel awgn")]
    public void Bad_input_is_refused(string options, string option, string words) =>
        TccRun.Of($"threshold {options}").ShouldBeRefused(option, words);
}
