using System.Xml.Linq;

namespace TurboCoupling.Cli.Tests;

public sealed class FloorVerbTests : IDisposable
{
    private const string Tiny = "--turbo -K 12 --seed 3";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void Lists_the_lightest_words() =>
        TccRun.Of("floor --turbo --code lte --interleaver qpp -K 40 --weights 1 --format csv").Out
            .ReplaceLineEndings("\n").Should().Be("weight,multiplicity,informationWeight,exact\n11,1,3,true\n");

    [Fact]
    public void Says_that_a_search_may_miss_lighter_words() =>
        TccRun.Of("floor -K 16 -L 1000").Out.ReplaceLineEndings(" ").Should().Contain("lighter words may exist");

    [Theory]
    [InlineData("--epsilon 0.3", "epsilon")]
    [InlineData("--channel awgn --ebn0 5", "ebN0Db")]
    public void Predicts_what_the_same_options_simulate(string point, string field)
    {
        var floor = TccRun.Of($"floor {Tiny} {point} --format json").Results.Single().AsObject();
        var run = TccRun.Of($"simulate {Tiny} {point} --fixed-code -e 60 --format json").Results.Single();

        floor.Select(pair => pair.Key).Should().Equal(field, "ber", "fer");
        ((double)floor["fer"] / (double)run["fer"]).Should().BeInRange(0.5, 2);
    }

    [Fact]
    public void A_saved_floor_is_drawn_with_a_simulation_and_never_replaces_one()
    {
        (string run, string floor, string figure) = (_folder["run.json"], _folder["floor.json"], _folder["a.svg"]);
        IEnumerable<string> Texts() => XDocument.Load(figure).Descendants().Select(element => element.Value);
        TccRun.Of($"simulate {Tiny} --fixed-code --epsilon 0.4,0.5 -n 1000 -o", run).Exit.Should().Be(0);

        TccRun.Of($"floor {Tiny} --epsilon 0.5 -o", floor).Exit.Should().Be(0);
        TccRun.Of($"floor {Tiny} --epsilon 0,0.3,0.5 -o", floor, "--plot", figure).Exit.Should().Be(0);
        Texts().Should().Contain(["BER predicted floor", "FER predicted floor"]);
        TccRun.Of("plot -o", figure, run, floor).Exit.Should().Be(0);
        Texts().Should().Contain("floor (predicted)");
        TccRun.Of($"floor {Tiny} -o", run).ShouldBeRefused("run.json", "other than a floor");
    }

    [Theory]
    [InlineData("--epsilon 0.5 --ebn0 1", "exclude")]
    [InlineData("--epsilon 1.5", "--epsilon")]
    [InlineData("--ebn0 1000", "--ebn0")]
    [InlineData("--channel awgn", "--ebn0")]
    [InlineData("--channel bsc --epsilon 0.1", "--channel")]
    [InlineData("--weights 0", "--weights")]
    [InlineData("--weights 3 --epsilon 0.5", "--weights")]
    [InlineData("--plot a.svg", "--plot")]
    public void Bad_usage_is_refused(string options, string word) =>
        TccRun.Of($"floor {options}").ShouldBeRefused(word);
}
