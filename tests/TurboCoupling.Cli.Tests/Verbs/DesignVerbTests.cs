using System.Text.Json.Nodes;

namespace TurboCoupling.Cli.Tests;

public sealed class DesignVerbTests : IDisposable
{
    private const string Request = "design --rate 1/2 --latency 4000";

    private readonly TemporaryFolder _folder = new();
    private readonly CoupledCode _code = new(Ensemble.Pic(0.5).WithRate(0.5), 200, 8, seed: 3);

    public DesignVerbTests() => new DesignedCode(_code, window: 3).Save(Saved);

    private string Saved => _folder["saved.json"];

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_winner_comes_first_and_is_the_code_that_is_saved()
    {
        TccRun run = TccRun.Of($"{Request} --pic -m 1 --time 1ms --format json -o", _folder["code.json"]);

        JsonObject winner = run.Results[0].AsObject();
        DesignedCode design = DesignedCode.Load(_folder["code.json"]);
        string.Join(' ', winner.Select(field => field.Key)).Should().StartWith(
            "ensemble code memory lambda puncture blockLength chainLength window latency rate threshold waterfall");
        ((long)winner["latency"]).Should().Be(design.Latency).And.BeLessThanOrEqualTo(4000);
        ((double)winner["rate"]).Should().Be(design.Code.Rate).And.BeGreaterThanOrEqualTo(0.495);
        ((string)run.Results[^1]["role"]).Should().Be("paper");
        run.Error.Should().Contain("--time ended the search");
        ((double)TccRun.Of("threshold --format json --design", _folder["code.json"]).Results[0]["threshold"])
            .Should().Be((double)winner["threshold"]);
    }

    [Theory]
    [InlineData("design --rate 1/2", "--latency")]
    [InlineData("design --rate 0.95 --latency 64800", "--rate", "1/5 to 9/10", "4000 to 1000000")]
    [InlineData("design --rate 1/2 --latency 1e10", "--latency", "4000 to 1000000")]
    [InlineData($"{Request} --channel bsc", "--channel", "bec or awgn")]
    [InlineData($"{Request} --rho 1/2", "--rho does not apply")]
    [InlineData($"{Request} --turbo -W 3", "--window does not apply")]
    [InlineData($"{Request} --pic -l 0.7", "--lambda", "0 to 0.5")]
    [InlineData($"{Request} -m 3 -W 3", "--window", "at least m + 1")]
    [InlineData($"{Request} -K 100000", "No code", "4000")]
    [InlineData($"{Request} -o no/such/folder/code.json", "does not exist")]
    public void What_is_impossible_is_refused(string line, params string[] words) =>
        TccRun.Of(line).ShouldBeRefused(words);

    [Fact]
    public void A_chain_too_long_to_simulate_is_named_before_the_search() =>
        TccRun.Of("design --rate 9/10 --latency 1e6 -L 1000000".Split(' '), _ => null, new CancellationToken(true))
            .Error.Should().Contain("simulate and --raw refuse it");

    [Fact]
    public void An_earlier_design_is_not_replaced_unasked() =>
        TccRun.Of($"{Request} -o", Saved).ShouldBeRefused("--force");

    [Theory]
    [InlineData("simulate --ppc", "--ppc does not apply")]
    [InlineData("simulate -K 200", "--block-length does not apply")]
    [InlineData("simulate -W 4", "--window does not apply")]
    [InlineData("floor --interleaver qpp", "--interleaver does not apply")]
    [InlineData("threshold -L 10", "--chain-length does not apply")]
    [InlineData("evolve -r 1/2", "--rate does not apply")]
    [InlineData("threshold-search -r 1/2", "--design does not apply")]
    [InlineData("encode in.bin -o out.tcc", "protected file")]
    [InlineData("decode in.tcc -o out.bin", "protected file")]
    public void A_design_excludes_the_options_that_it_stands_for(string line, string words) =>
        TccRun.Of($"{line} --design", Saved).ShouldBeRefused(words);

    [Fact]
    public void A_simulation_runs_that_one_code_in_its_window()
    {
        const string Sweep = "--epsilon 0.42 -n 200 -e 0 --seed 3 --format json";
        TccRun designed = TccRun.Of($"simulate {Sweep} --design", Saved);
        TccRun drawn = TccRun.Of($"simulate {Sweep} --pic -l 1/2 -r 1/2 -K 200 -L 8 -W 3 --fixed-code");

        ((long)designed.Results[0]["bitErrors"]).Should().BePositive().And.Be((long)drawn.Results[0]["bitErrors"]);
        ((int)TccRun.Of("evolve -i 1 --format json --design", Saved).Settings["window"]).Should().Be(3);
    }

    [Fact]
    public void A_figure_shows_the_best_code_of_the_same_latency()
    {
        string run = _folder["run.json"], label = $"best code, n = {DesignedCode.Load(Saved).Latency}";

        TccRun.Of("simulate --epsilon 0.44,0.46 -n 9 --bound --design", Saved, "-o", run, "--plot", _folder["a.svg"]);
        TccRun.Of("plot --bound-length 1234", run, "-o", _folder["b.svg"]);

        File.ReadAllText(_folder["a.svg"]).Should().Contain(label);
        File.ReadAllText(_folder["b.svg"]).Should().Contain("n = 1234");
        TccRun.Of("plot --bound --metric ber", run, "-o", _folder["c.svg"]).ShouldBeRefused("--bound");
        TccRun.Of("simulate --bound").ShouldBeRefused("--plot");
        TccRun.Of("simulate --bound --channel bsc --plot", _folder["c.svg"]).ShouldBeRefused("--bound", "BEC");
    }

    [Fact]
    public void A_run_is_not_resumed_with_another_design()
    {
        new DesignedCode(new CoupledCode(_code.Ensemble, 200, 8, seed: 4), window: 3).Save(_folder["other.json"]);
        TccRun Simulate(string design) =>
            TccRun.Of("simulate --epsilon 0.42 -n 4 -o", _folder["run.json"], "--design", design);

        Simulate(Saved).Exit.Should().Be(0);
        Simulate(_folder["other.json"]).ShouldBeRefused("graphSha256");
    }

    [Fact]
    public void The_channel_drops_the_padding_of_a_packed_frame_of_a_design()
    {
        File.WriteAllBytes(_folder["bits.u8"], Bit.Random((int)_code.InformationLength));
        TccRun.Of("encode --raw --design", Saved, _folder["bits.u8"], "-o", _folder["sent.bin"]).Succeeded();

        TccRun.Of("channel --epsilon 0 --design", Saved, _folder["sent.bin"], "-o", _folder["got.u8"]).Succeeded();

        (_code.CodewordLength % 8).Should().NotBe(0, "there must be padding");
        new FileInfo(_folder["got.u8"]).Length.Should().Be(_code.CodewordLength);
    }

    [Fact]
    public void Raw_bits_go_through_a_design_whatever_the_seed()
    {
        byte[] message = Bit.Random((int)_code.InformationLength);
        File.WriteAllBytes(_folder["bits.u8"], message);
        int Convert(string line, string input, string output) =>
            TccRun.Of(line, _folder[input], "-o", _folder[output], "--design", Saved).Exit;

        Convert("encode --raw", "bits.u8", "sent.u8").Should().Be(0);
        Convert("channel --ebn0 4 --seed 9", "sent.u8", "llrs.f32").Should().Be(0);
        Convert("decode --raw --seed 5", "llrs.f32", "back.u8").Should().Be(0);

        File.ReadAllBytes(_folder["sent.u8"]).Should().Equal(_code.Encode(message));
        File.ReadAllBytes(_folder["back.u8"]).Should().Equal(message);
    }
}
