using System.Runtime.InteropServices;

namespace TurboCoupling.Cli.Tests;

public sealed class RadioVerbTests : IDisposable
{
    private const string Lte = "--turbo --code lte --interleaver qpp -K 104";
    private const string Faded = $"simulate {Lte} --channel rayleigh --modulation 16qam --coherence 20 --ebn0 2,8 -e 0";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("simulate --epsilon 0.5 --modulation qpsk", "--modulation does not apply", "bec")]
    [InlineData("simulate --channel bsc --bit-interleaver none", "--bit-interleaver does not apply")]
    [InlineData("simulate --ebn0 1 --bit-interleaver random", "--bit-interleaver does not apply")]
    [InlineData("simulate --ebn0 1 --coherence 10", "--coherence does not apply", "rayleigh")]
    [InlineData("simulate --channel rayleigh --coherence 0", "--coherence", "not 0")]
    [InlineData("simulate --channel rayleigh --epsilon 0.3", "--epsilon does not apply")]
    [InlineData("simulate --channel rayleigh --ebn0 101", "--ebn0", "101")]
    [InlineData("simulate --ebn0 1 --modulation 8psk", "--modulation", "256qam")]
    [InlineData("simulate --ebn0 1 --code-bits 500", "--turbo --code lte")]
    [InlineData($"simulate {Lte} --code-bits 0", "--code-bits", "not 0")]
    [InlineData($"simulate {Lte} --code-bits 100", "--code-bits", "104")]
    [InlineData($"simulate {Lte} --rv 4", "--rv", "not 4")]
    [InlineData("simulate --transport-block 100 -W 3", "--window does not apply")]
    [InlineData("simulate --transport-block 100 --code-bits 302 --ebn0 1 --modulation 16qam", "--code-bits", "4")]
    [InlineData("channel x.u8 -o y.u8 --crossover 0.1 --modulation qpsk", "--modulation does not apply")]
    public void Bad_input_is_named(string line, params string[] words) => TccRun.Of(line).ShouldBeRefused(words);

    [Fact]
    public void Results_state_the_link_and_the_energy_of_a_symbol()
    {
        TccRun run = TccRun.Of($"{Faded} -n 16 --format json");

        $"{run.Settings["channel"]} {run.Settings["modulation"]} {run.Settings["coherence"]}"
            .Should().Be("rayleigh 16qam 20");
        ((double)run.Results[0]["esN0Db"]).Should().BeApproximately(2 + (10 * Math.Log10(4 * 104 / 324.0)), 1e-9);
    }

    [Theory]
    [InlineData("--coherence 20", "--coherence 21", "coherence is 20, but 21")]
    [InlineData("16qam", "qpsk", "modulation is 16qam, but qpsk")]
    [InlineData("-e 0", "-e 0 --bit-interleaver none", "bitInterleaver is random, but none")]
    [InlineData("-e 0", "-e 0 --code-bits 324", "codeBits is not set, but 324")]
    public void A_file_resumes_only_over_the_same_link(string before, string after, string reason)
    {
        string path = _folder["run.json"];
        TccRun.Of($"{Faded} -n 20 -o", path).Exit.Should().Be(0);

        TccRun.Of($"{Faded.Replace(before, after)} -n 40 -o", path).ShouldBeRefused(reason);

        ((long)TccRun.Of($"{Faded} -n 40 --format json -o", path).Results[0]["bitErrors"])
            .Should().Be((long)TccRun.Of($"{Faded} -n 40 --format json").Results[0]["bitErrors"]);
    }

    [Theory]
    [InlineData("json")]
    [InlineData("csv")]
    public void A_plot_shows_the_limit_of_the_link(string format)
    {
        ResultChart Draw(string line)
        {
            byte[] text = System.Text.Encoding.UTF8.GetBytes(TccRun.Of($"{line} -n 200 --format {format}").Out);
            return new ChartOverlay().Add(new MemoryStream(text), $"run.{format}").ToChart(ChartMetric.Fer);
        }

        ResultChart slow = Draw(Faded), fast = Draw(Faded.Replace(" --coherence 20", ""));

        (slow.Title, slow.Limits.Count, slow.Curves[^1].Label)
            .Should().Be(("16-QAM Rayleigh (coherence 20) error rates", 0, "outage"));
        fast.Curves.Should().HaveCount(1);
        RadioChannel.FromEbN0(fast.Limits[^1].Value, 104 / 324.0, Modulation.Qam16).WithRayleighFading().Capacity
            .Should().BeApproximately(104 / 324.0, 1e-6);
    }

    [Theory]
    [InlineData("--epsilon 0.9,0.1")]
    [InlineData("--crossover 0.4,0.01")]
    [InlineData("--ebn0 -3,16 --channel rayleigh --modulation 64qam")]
    public void Transport_blocks_are_simulated_on_every_channel(string channel)
    {
        TccRun run = TccRun.Of($"simulate --transport-block 300 --code-bits 600 {channel} -n 10 --format json");

        run.Results
            .Select(point => $"{point["rate"]} {point["bits"]} {point["frameErrors"]} {point["undetectedErrors"]}")
            .Should().Equal("0.5 3000 10 0", "0.5 3000 0 0");
    }

    [Fact]
    public void A_file_is_sent_block_by_block_over_one_link()
    {
        var code = new CoupledCode(Ensemble.Pic(0.25), 101, 3);
        byte[] sent = Bit.Random(2 * (int)code.CodewordLength);
        File.WriteAllBytes(_folder["sent.u8"], sent);
        RadioChannel channel = RadioChannel.FromEbN0(7, code.Rate, Modulation.Qam64).WithRayleighFading(70);
        var (noise, expected) = (new Noise(9), new List<float>());
        for (int block = 0; block < 6; block++)
        {
            int length = code.BlockCodewordLength(block % 3);
            expected.AddRange(channel.Transmit(sent.AsSpan(expected.Count, length), noise));
        }

        TccRun run = TccRun.Of(
            "channel --channel rayleigh --modulation 64qam --coherence 70 --ebn0 7 -K 101 -L 3 --seed 9",
            _folder["sent.u8"],
            "-o",
            _folder["llrs.f32"]);

        run.Exit.Should().Be(0, run.Error);
        MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(_folder["llrs.f32"])).ToArray().Should().Equal(expected);
    }
}
