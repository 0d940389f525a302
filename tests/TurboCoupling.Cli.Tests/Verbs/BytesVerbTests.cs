namespace TurboCoupling.Cli.Tests;

/// <summary><c>encode --bytes</c> and <c>decode --bytes</c>, and the presets.</summary>
public sealed class BytesVerbTests : IDisposable
{
    private const string Code = "--preset 2/3:16200";

    private readonly TemporaryFolder _folder = new();
    private readonly byte[] _content = new byte[30_000];

    public BytesVerbTests()
    {
        new Random(1).NextBytes(_content);
        File.WriteAllBytes(_folder["in.jpg"], _content);
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("sent.bin", "--ebn0 2.2", "got.f32", "")]
    [InlineData("sent.npy", "--ebn0 9 --channel rayleigh --modulation 16qam", "got.i8", "")]
    [InlineData("sent.u8", "--epsilon 0.28", "got.txt", "")]
    [InlineData("sent.bin", "--crossover 0.04", "got.bin", "")]
    [InlineData("sent", "--ebn0 2.2", "got", " --raw-format i16")]
    public void Content_comes_back_through_a_channel(string sent, string channel, string received, string format)
    {
        _folder.Convert($"encode --bytes {Code}{format}", "in.jpg", sent).Exit.Should().Be(0);
        _folder.Convert($"channel {Code} {channel}{format}", sent, received).Exit.Should().Be(0);
        _folder.Convert($"decode --bytes {Code}{format}", received, "back.jpg").Exit.Should().Be(0);

        File.ReadAllBytes(_folder["back.jpg"]).Should().Equal(_content);
    }

    [Fact]
    public void The_channel_refuses_code_bits_that_end_inside_a_block()
    {
        _folder.Convert($"encode --bytes {Code}", "in.jpg", "sent.u8");
        File.WriteAllBytes(_folder["cut.u8"], File.ReadAllBytes(_folder["sent.u8"])[..^1]);

        TccRun run = _folder.Convert($"channel {Code} --ebn0 3", "cut.u8", "got.f32");

        run.Exit.Should().Be(2);
        run.Error.Should().Contain("Expected");
    }

    [Fact]
    public void A_raw_format_holds_for_every_transmission()
    {
        const string Small = "--raw --turbo -K 40 --raw-format i8";
        File.WriteAllText(_folder["bits.txt"], string.Concat(Enumerable.Repeat("0\n1\n", 20)));
        _folder.Convert($"encode {Small}", "bits.txt", "first");
        File.Copy(_folder["first"], _folder["second"]);

        TccRun.Of($"decode {Small} -o", _folder["back.txt"], _folder["first"], _folder["second"]).Succeeded();

        File.ReadAllLines(_folder["back.txt"]).Should().Equal(File.ReadAllLines(_folder["bits.txt"]));
    }

    [Theory]
    [InlineData("--preset 3/4:16200", 1.0, "Give --preset 2/3:16200")]
    [InlineData($"{Code} --llr-sign positive-is-one", 1.0, "Give --llr-sign positive-is-zero")]
    [InlineData(Code, 0.5, "cut short")]
    public void A_failure_is_named_and_writes_no_file(string options, double kept, string words)
    {
        Receive(kept);

        TccRun run = _folder.Convert($"decode --bytes {options}", "got.i8", "back.jpg");

        (run.Exit, File.Exists(_folder["back.jpg"])).Should().Be((1, false));
        run.Error.Should().Contain(words);
    }

    [Fact]
    public void What_has_come_is_written_on_request()
    {
        Receive(kept: 0.5);

        _folder.Convert($"decode --bytes --partial {Code}", "got.i8", "back.jpg").Exit.Should().Be(1);

        byte[] back = File.ReadAllBytes(_folder["back.jpg"]);
        back.Length.Should().BeInRange(13_000, 15_500);
        back.Should().Equal(_content[..back.Length]);
    }

    [Theory]
    [InlineData("encode --bytes", "--preset 1/2")]
    [InlineData("encode --bytes --preset 5/6", "no preset '5/6'")]
    [InlineData("encode --bytes --preset 1/2 -K 100", "--block-length")]
    [InlineData("encode --bytes --raw --preset 1/2", "exclude each other")]
    [InlineData("encode --preset 1/2", "--bytes")]
    [InlineData("encode --bytes --preset 1/2 --raw-format f32", "--raw-format")]
    [InlineData("decode --bytes --preset 1/2 --iterations 3", "--iterations")]
    public void What_cannot_apply_is_refused(string line, string words) =>
        _folder.Convert(line, "in.jpg", "out.bin").ShouldBeRefused(words);

    [Fact]
    public void The_list_names_presets_that_other_verbs_take()
    {
        var rows = TccRun.Of("design --list --format json").Results;

        rows.Should().HaveCount(10);
        var settings = TccRun.Of($"simulate --preset {rows[1]["preset"]} --epsilon 0.4 -n 1 --format json").Settings;
        ((double)settings["rate"]).Should().Be((double)rows[1]["rate"]);
        ((int)settings["window"]).Should().Be((int)rows[1]["window"]);
    }

    private void Receive(double kept)
    {
        _folder.Convert($"encode --bytes {Code}", "in.jpg", "sent.bin").Succeeded();
        _folder.Convert($"channel {Code} --ebn0 3", "sent.bin", "got.i8").Succeeded();
        using FileStream file = File.OpenWrite(_folder["got.i8"]);
        file.SetLength((long)(kept * file.Length));
    }
}
