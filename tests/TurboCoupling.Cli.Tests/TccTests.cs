namespace TurboCoupling.Cli.Tests;

public class TccTests
{
    [Theory]
    [InlineData("simulat", "Did you mean 'simulate'")]
    [InlineData("simulate --lamda 0.1", "Did you mean '--lambda'")]
    [InlineData("merge a.json --otput b.json", "Did you mean '--output'")]
    [InlineData("threshold -K 100", "-K does not apply to 'threshold'")]
    [InlineData("simulate -l", "-l")]
    [InlineData("simulate -l 0.6", "--lambda", "0.6", "0 to 0.5")]
    [InlineData("simulate -l 0,125", "--lambda", "decimal comma")]
    [InlineData("simulate -l NaN", "--lambda", "NaN")]
    [InlineData("simulate -l 0.1,0.2", "--lambda", "one value")]
    [InlineData("simulate -l 1/4 -r 1/5", "--rate", "0.2", "0.272727")]
    [InlineData("simulate -r 1/2 --rho 1/2", "--rate", "--rho")]
    [InlineData("simulate --pic --ppc", "--pic", "--ppc")]
    [InlineData("simulate --turbo -m 2", "--memory does not apply")]
    [InlineData("simulate --termination strong", "--termination does not apply")]
    [InlineData("simulate -m 3 -W 3", "--window", "4", "3")]
    [InlineData("simulate -m 3 -L 5", "--chain-length", "6", "5")]
    [InlineData("simulate --code 5/8", "--code", "8")]
    [InlineData("simulate -K 1e9", "--block-length", "4194304")]
    [InlineData("simulate -K 1e6 -L 1e6", "--chain-length", "268435456")]
    [InlineData("simulate -K 1000 --interleaver qpp", "--block-length", "992")]
    [InlineData("simulate --interleaver nosuch", "--interleaver", "nosuch")]
    [InlineData("simulate --epsilon 1.5", "--epsilon", "1.5")]
    [InlineData("simulate --channel bec --ebn0 1", "--ebn0 does not apply")]
    [InlineData("simulate --algorithm max-log", "--algorithm does not apply")]
    [InlineData("simulate --channel custom", "--channel", "bec, awgn, bsc or rayleigh")]
    [InlineData("simulate --shard 4/4", "--shard", "0 to 3")]
    [InlineData("simulate -e 10 --epsilon 0", "never ends")]
    [InlineData("simulate -t 0", "--threads", "0")]
    [InlineData("simulate --plot x.png", "--plot", ".svg")]
    [InlineData("simulate -o no/such/folder/x.json", "does not exist")]
    [InlineData("reproduce tabel1", "Did you mean 'table1'")]
    public void Bad_usage_gets_a_line_and_status_2(string line, params string[] words) =>
        TccRun.Of(line).ShouldBeRefused(words);

    [Theory]
    [InlineData("--help")]
    [InlineData("threshold --help")]
    [InlineData("optimize --help")]
    [InlineData("design --help")]
    [InlineData("evolve --help")]
    [InlineData("simulate --help")]
    [InlineData("floor --help")]
    [InlineData("merge --help")]
    [InlineData("plot --help")]
    [InlineData("encode --help")]
    [InlineData("channel --help")]
    [InlineData("decode --help")]
    [InlineData("reproduce --help")]
    public void Help_has_examples_and_fits_80_columns(string line)
    {
        TccRun run = TccRun.Of(line);

        run.Exit.Should().Be(0);
        run.Out.Should().Contain("Examples:");
        run.Out.Split('\n').Should().OnlyContain(text => text.TrimEnd().Length <= 80);
    }

    [Fact]
    public void Tells_its_version() => TccRun.Of("--version").Out.Trim().Should().MatchRegex(@"^\d+\.\d+\.\d+$");
}
