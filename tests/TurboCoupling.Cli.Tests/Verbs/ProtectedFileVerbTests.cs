namespace TurboCoupling.Cli.Tests;

public sealed class ProtectedFileVerbTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();
    private readonly byte[] _content = new byte[20_000];

    public ProtectedFileVerbTests()
    {
        new Random(1).NextBytes(_content);
        File.WriteAllBytes(_folder["photo.jpg"], _content);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("encode", "channel --channel bec --epsilon 0.4")]
    [InlineData("encode --rate 1/10", "channel --epsilon 0.8 --seed 3")]
    [InlineData("encode --rate 9/10", "channel --epsilon 0.04")]
    [InlineData("encode --pic --rate 1/3", "channel --epsilon 0.5")]
    [InlineData("encode --turbo --code lte --interleaver qpp -K 1024", "channel --channel bsc --crossover 1e-4")]
    [InlineData("encode", "channel --crossover 0.05")]
    [InlineData("encode", "channel --zero 100:1.2e4")]
    [InlineData("encode", "channel --cut 0:12000")]
    public void A_damaged_file_comes_back(string encode, string channel)
    {
        // The ending of a raw format must not hide that the file is a protected one.
        _folder.Convert(encode, "photo.jpg", "photo.bin").Exit.Should().Be(0);
        _folder.Convert(channel, "photo.bin", "damaged.tcc").Exit.Should().Be(0);
        TccRun decode = _folder.Convert("decode", "damaged.tcc", "back.jpg");

        (decode.Exit, decode.Out).Should().Be((0, ""));
        decode.Error.Should().MatchRegex("Restored 20000 bytes, with [1-9]");
        File.ReadAllBytes(_folder["back.jpg"]).Should().Equal(_content);
    }

    [Fact]
    public void One_kind_of_damage_may_follow_another()
    {
        _folder.Convert("encode", "photo.jpg", "a");
        _folder.Convert("channel --crossover 0.01", "a", "b");
        _folder.Convert("channel --epsilon 0.2", "b", "c");
        _folder.Convert("channel --shuffle 30 --seed 2", "c", "d").Error.Should().Contain("in groups of 30");

        _folder.Convert("decode", "d", "back.jpg").Error.Should().Contain("flipped bits corrected");
        File.ReadAllBytes(_folder["back.jpg"]).Should().Equal(_content);
    }

    [Theory]
    [InlineData("--epsilon 0", "whole: 20000 bytes", 0, 0)]
    [InlineData("--epsilon 0.3", "repairable: 20000 bytes", 0, 3)]
    [InlineData("--crossover 0.03", "repairable: 20000 bytes", 0, 3)]
    [InlineData("--epsilon 0.8", "lost: ", 1, 1)]
    public void Verifying_tells_the_condition_and_writes_nothing(string damage, string start, int exit, int strictExit)
    {
        _folder.Convert("encode", "photo.jpg", "photo.tcc");
        _folder.Convert($"channel {damage}", "photo.tcc", "damaged.tcc");

        TccRun run = TccRun.Of("decode --verify", _folder["damaged.tcc"]);

        run.Exit.Should().Be(exit);
        run.Out.Should().StartWith(start).And.MatchRegex(exit == 0 ? @"margin: [1-9]\d\.\d%" : "margin: 0%");
        TccRun.Of("decode --verify --strict", _folder["damaged.tcc"]).Exit.Should().Be(strictExit);
        _folder.Names.Should().BeEquivalentTo("photo.jpg", "photo.tcc", "damaged.tcc");
    }

    [Fact]
    public void Beyond_repair_nothing_is_written_unless_asked()
    {
        _folder.Convert("encode", "photo.jpg", "photo.tcc");
        _folder.Convert("channel --epsilon 0.75", "photo.tcc", "damaged.tcc");

        TccRun plain = _folder.Convert("decode", "damaged.tcc", "back.jpg");
        TccRun partial = _folder.Convert("decode --partial", "damaged.tcc", "part.jpg");

        (plain.Exit, partial.Exit).Should().Be((1, 1));
        plain.Error.Should().ContainAll("of 20000 bytes", "--partial");
        _folder.Names.Should().BeEquivalentTo("photo.jpg", "photo.tcc", "damaged.tcc", "part.jpg");
        byte[] part = File.ReadAllBytes(_folder["part.jpg"]);
        part.Should().Equal(_content, (got, sent) => got == sent || got == 0);

        // A quarter of the packets arrive, and with them about that share of the content.
        part.Count(got => got != 0).Should().BeInRange(_content.Length / 10, _content.Length * 9 / 10);
    }

    [Fact]
    public void An_existing_output_needs_force()
    {
        _folder.Convert("encode", "photo.jpg", "photo.jpg").ShouldBeRefused("exists", "--force");

        _folder.Convert("encode --force", "photo.jpg", "photo.jpg").Exit.Should().Be(0);
        _folder.Convert("decode --force", "photo.jpg", "photo.jpg").Exit.Should().Be(0);
        File.ReadAllBytes(_folder["photo.jpg"]).Should().Equal(_content);
    }

    [Fact]
    public void An_interruption_leaves_no_file()
    {
        string[] words = ["encode", _folder["photo.jpg"], "-o", _folder["out"]];

        TccRun run = TccRun.Of(words, _ => null, new CancellationToken(canceled: true));

        run.Exit.Should().Be(130);
        _folder.Names.Should().Equal("photo.jpg");
    }

    [Theory]
    [InlineData("decode", "photo.jpg: This is not a protected file")]
    [InlineData("decode -K 40", "--block-length does not apply")]
    [InlineData("channel --epsilon 0.1", "not a protected file")]
    [InlineData("channel --channel awgn --ebn0 1", "use bec or bsc")]
    [InlineData("channel --channel bsc --epsilon 0.1", "--crossover")]
    [InlineData("channel", "needs --epsilon")]
    [InlineData("channel --epsilon 1.5", "--epsilon: ")]
    [InlineData("decode --verify", "--output does not apply to --verify")]
    [InlineData("decode --strict", "without --verify")]
    [InlineData("decode --raw --verify", "--verify does not apply to --raw")]
    [InlineData("channel --cut 5", "--cut: '5' is not a hole")]
    [InlineData("channel --zero 20000:1", "no hole can start at 20000")]
    [InlineData("channel --zero 0:1 --cut 0:1", "exclude each other")]
    [InlineData("channel --zero 0:1 --epsilon 0.1", "--epsilon does not apply to --zero")]
    [InlineData("channel --shuffle 1", "--shuffle: ")]
    [InlineData("encode --rate 1", "--rate: ")]
    [InlineData("encode -K 1000000", "131072")]
    public void Bad_usage_is_refused_and_writes_nothing(string line, string words)
    {
        _folder.Convert(line, "photo.jpg", "out").ShouldBeRefused(words);
        _folder.Names.Should().Equal("photo.jpg");
    }
}
