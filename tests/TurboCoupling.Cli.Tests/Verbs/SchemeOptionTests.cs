using System.Text.Json.Nodes;

namespace TurboCoupling.Cli.Tests;

/// <summary>The flags of the schemes and of masks, on every verb that chooses a code.</summary>
public sealed class SchemeOptionTests : IDisposable
{
    private const string Simulate = "simulate -K 120 -L 4 --epsilon 0.45 -e 0 -t 1 --format json";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Every_scheme_has_one_row()
    {
        SchemeOption.All.Select(row => row.Scheme).Should().BeEquivalentTo(Enum.GetValues<Scheme>());
        SchemeOption.All.Select(row => row.Comparison).OfType<ComparisonScheme>()
            .Should().BeEquivalentTo(Enum.GetValues<ComparisonScheme>());
    }

    [Theory]
    [InlineData("--gsc-pcc -q 4 -r 1/2", "threshold", 0.4940, 1e-4)]
    [InlineData("--gsc-pcc -q 4", "lambda", 0.125, 0)]
    [InlineData("--gsc-pcc", "repeat", 2, 0)]
    [InlineData("--sc-bcc -r 1/2 -W 8", "threshold", 0.4973, 2e-4)]
    [InlineData("--sc-pcc -L 9", "rate", 9.0 / 29, 1e-12)]
    [InlineData("--pic -l 1/2 --puncture 1100000000000000", "threshold", 0.3237, 1e-4)]
    [InlineData("--turbo --puncture 11,10,01", "rate", 0.5, 0)]
    public void A_threshold_has_the_known_value(string options, string field, double expected, double precision) =>
        ((double)TccRun.Of($"threshold {options} --format json").Results.Single()[field])
            .Should().BeApproximately(expected, precision);

    [Fact]
    public void Repeat_and_puncture_are_the_last_fields_and_SC_PCC_has_no_lambda()
    {
        string[] lines = TccRun.Of("threshold --sc-pcc -r 2/3 --format csv").Out.Split('\n');

        lines[0].Should().EndWith("awgnLimitEbN0Db,lowerCode,split,repeat,puncture");
        lines[1].Should().StartWith("sc-pcc,5/7,1,,0.25000000000000006,0.6666666666666666,0.277");
    }

    [Theory]
    [InlineData("-r 1/4 -q 3", "For GSC-PCC, give ")]
    [InlineData("--sc-pcc -r 1/2", "Best: ")]
    [InlineData("--turbo -r 1/2 --search-masks", "Best: ")]
    public void The_options_that_a_search_prints_give_its_last_design(string options, string label)
    {
        string printed = TccRun.Of($"optimize {options}").Out.Split(label)[1].Trim();

        JsonNode found = TccRun.Of($"optimize {options} --format json").Results
            .Last(row => row["lambdaMin"] is not null);
        JsonNode typed = TccRun.Of($"threshold {printed} --format json").Results.Single();

        string[] names = ["ensemble", "repeat", "puncture"];
        names.Select(name => $"{typed[name]}").Should().Equal(names.Select(name => $"{found[name]}"));
        ((double)typed["threshold"]).Should().BeApproximately((double)found["threshold"], 2e-5);
    }

    [Theory]
    [InlineData("--sc-pcc -m 2")]
    [InlineData("--gsc-pcc -q 3 --puncture 10,01")]
    [InlineData("--sc-scc")]
    [InlineData("--sc-bcc --puncture 10,1100")]
    [InlineData("--hsc-bcc --delay 3")]
    public void Evolve_decodes_the_chain(string code) =>
        TccRun.Of($"evolve {code} -L 8 --format json").ShouldEndWithEveryBlockDecoded();

    [Theory]
    [InlineData("--sc-pcc -m 2", "--epsilon 0.4", "")]
    [InlineData("--pic -r 1/2", "--epsilon 0.3", "")] // Each verb must find the same λ.
    [InlineData("--gsc-pcc -q 3 -l 0.255 -r 1/2", "--ebn0 4", " -W 3")]
    [InlineData("--ppc --puncture 110,011", "--epsilon 0.3", "")]
    [InlineData("--sc-scc -r 1/2", "--ebn0 3", " -W 3")]
    [InlineData("--sc-bcc --bit-order steps", "--epsilon 0.5", "")]
    [InlineData("--hsc-bcc --delay 3 --puncture 1100", "--ebn0 3", " --algorithm max-log")]
    public void Raw_frames_come_back(string scheme, string channel, string decoder)
    {
        string code = $"--raw {scheme} -K 300 -L 5", plain = code[6..].Replace(" --bit-order steps", "");
        long length = (long)TccRun.Of($"simulate {plain} --epsilon 0.1 -n 1 --format json")
            .Settings["informationLength"];
        string bits = string.Concat(Bit.Random((int)length).Select(bit => $"{bit}\n"));
        File.WriteAllText(_folder["bits.txt"], bits);

        _folder.Convert($"encode {code}", "bits.txt", "code.txt").Exit.Should().Be(0);
        _folder.Convert($"channel {code} {channel}", "code.txt", "got.txt").Exit.Should().Be(0);
        _folder.Convert($"decode {code}{decoder}", "got.txt", "back.txt").Exit.Should().Be(0);

        File.ReadAllText(_folder["back.txt"]).Should().Be(bits);
    }

    [Theory]
    [InlineData("--gsc-pcc -l 0.2 -q 3", "--gsc-pcc -l 0.2 -q 4", "repeat is 3")]
    [InlineData("--puncture 10,01", "--puncture 10", "puncture is 10,01")]
    [InlineData("--hsc-bcc --delay 3", "--hsc-bcc --delay 4", "delay is 3")]
    [InlineData("--rho 1/2", "--puncture 10", "puncture is not set")]
    [InlineData("--sc-pcc", "--gsc-pcc -q 1", "ensemble is sc-pcc")]
    public void A_saved_run_resumes_and_merges_only_with_its_own_code(string code, string other, string difference)
    {
        string path = _folder["run.json"];
        TccRun.Of($"{Simulate} {code} -n 5 -o", path).Exit.Should().Be(0);
        TccRun.Of($"{Simulate} {other} -n 5 -o", _folder["other.json"]).Exit.Should().Be(0);

        ((long)TccRun.Of($"{Simulate} {code} -n 20 -o", path).Results[0]["frames"]).Should().Be(20);
        TccRun.Of($"{Simulate} {other} -n 30 -o", path).ShouldBeRefused(difference);
        TccRun.Of("merge", _folder["other.json"], path).ShouldBeRefused(difference);
    }

    [Fact]
    public void An_unknown_scheme_in_a_file_is_taken_for_no_other()
    {
        File.WriteAllText(_folder["run.json"], TccRun.Of($"{Simulate} -n 2").Out.Replace("\"pic\"", "\"sc-xyz\""));

        TccRun.Of("merge", _folder["run.json"]).ShouldBeRefused("run.json", "sc-xyz");
        _folder.Convert("plot", "run.json", "run.svg").ShouldBeRefused("run.json", "sc-xyz");
    }

    [Theory]
    [InlineData("encode --sc-pcc", "not SC-PCC")]
    [InlineData("encode --gsc-pcc -q 4 --rho 1/2", "not GSC-PCC")]
    [InlineData("encode --puncture 10", "mask")]
    [InlineData("decode --gsc-pcc", "--gsc-pcc does not apply")]
    public void A_protected_file_takes_no_other_scheme_and_no_mask(string line, string words)
    {
        File.WriteAllText(_folder["in"], "content");

        _folder.Convert(line, "in", "out").ShouldBeRefused("protected file", words);
    }

    [Theory]
    [InlineData("simulate -q 2", "--repeat does not apply without --gsc-pcc")]
    [InlineData("simulate --sc-pcc -l 0.2", "--lambda does not apply to --sc-pcc")]
    [InlineData("simulate --gsc-pcc -q 4 -l 0.3", "--lambda", "0.25")]
    [InlineData("simulate --gsc-pcc -q 0", "--repeat", "not 0")]
    [InlineData("simulate --gsc-pcc -q 2,3", "--repeat", "one value")]
    [InlineData("floor --sc-scc", "SC-SCC")]
    [InlineData("simulate --puncture 10 -r 1/2", "--rate and --puncture")]
    [InlineData("simulate --puncture 12", "--puncture", "'12'")]
    [InlineData("threshold --hsc-bcc -m 2", "--delay")]
    [InlineData("simulate --sc-bcc --delay 3", "without --hsc-bcc")]
    [InlineData("optimize -r 1/2 --puncture 10", "--search-masks")]
    public void What_cannot_apply_is_refused(string line, params string[] words) =>
        TccRun.Of(line).ShouldBeRefused(words);
}
