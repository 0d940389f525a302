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
    public void Beyond_repair_nothing_is_written_unless_asked()
    {
        _folder.Convert("encode", "photo.jpg", "photo.tcc");
        _folder.Convert("channel --epsilon 0.75", "photo.tcc", "damaged.tcc");

        TccRun plain = _folder.Convert("decode", "damaged.tcc", "back.jpg");
        TccRun partial = _folder.Convert("decode --partial", "damaged.tcc", "part.jpg");

        (plain.Exit, partial.Exit).Should().Be((1, 1));
        plain.Error.Should().ContainAll("of 20000 bytes", "--partial");
        _folder.Names.Should().BeEquivalentTo("photo.jpg", "photo.tcc", "damaged.tcc", "part.jpg");
        File.ReadAllBytes(_folder["part.jpg"]).Should().Equal(_content, (got, sent) => got == sent || got == 0);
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
    [InlineData("encode --rate 1", "--rate: ")]
    [InlineData("encode -K 1000000", "131072")]
    public void Bad_usage_is_refused_and_writes_nothing(string line, string words)
    {
        _folder.Convert(line, "photo.jpg", "out").ShouldBeRefused(words);
        _folder.Names.Should().Equal("photo.jpg");
    }
}
