using TurboCoupling.Tests;

namespace TurboCoupling.Cli.Tests;

public sealed class RawVerbTests : IDisposable
{
    private const string Code = "--raw -K 300 -L 5";

    private readonly TemporaryFolder _folder = new();

    // Three frames, which end in the middle of a byte.
    private readonly string _bits = string.Concat(Bit.Random(3 * 1050).Select(bit => $"{bit}\n"));

    public RawVerbTests() => File.WriteAllText(_folder["bits.txt"], _bits);

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_lte_vectors_pass_both_ways()
    {
        foreach (var row in ReferenceData.Rows("lte-turbo-encoder-vectors.csv"))
        {
            string lte = $"--raw --force --turbo --code lte --interleaver qpp -K {row["K"]}";
            File.WriteAllText(_folder["in.txt"], row["input"]);
            File.WriteAllLines(_folder["streams.txt"], [row["d0"], row["d1"], row["d2"]]);

            _folder.Convert($"encode {lte}", "in.txt", "code.txt").Exit.Should().Be(0);
            _folder.Convert($"decode {lte}", "streams.txt", "back.txt").Exit.Should().Be(0);

            string.Concat(File.ReadAllLines(_folder["code.txt"])).Should().Be(row["d0"] + row["d1"] + row["d2"]);
            string.Concat(File.ReadAllLines(_folder["back.txt"])).Should().Be(row["input"]);
        }
    }

    [Theory]
    [InlineData("code.bin", $"{Code} --epsilon 0.5", "got.csv", "")]
    [InlineData("code.npy", "--epsilon 0.5", "got.f32", "")]
    [InlineData("code.bin", "--crossover 0.05", "got.bin", "")]
    [InlineData("code.u8", "--crossover 0.05", "got.txt", " --crossover 0.05 --algorithm max-log")]
    [InlineData("code.f32", $"{Code} --ebn0 3", "got.npy", " -W 3")]
    [InlineData("code.txt", "--ebn0 3 --rate 1/4 --llr-sign positive-is-one", "got.txt", " --llr-sign positive-is-one")]
    public void Frames_pass_each_channel_and_format(string codeword, string channel, string received, string decoding)
    {
        _folder.Convert($"encode {Code}", "bits.txt", codeword).Exit.Should().Be(0);
        _folder.Convert($"channel {channel}", codeword, received).Exit.Should().Be(0);
        TccRun decode = _folder.Convert($"decode {Code}{decoding}", received, "back.txt");

        decode.Exit.Should().Be(0, decode.Error);
        File.ReadAllText(_folder["back.txt"]).Should().Be(_bits);
    }

    [Fact]
    public void Bits_left_erased_are_marked_and_exit_1()
    {
        _folder.Convert($"encode {Code}", "bits.txt", "code.txt");
        _folder.Convert("channel --epsilon 0.85", "code.txt", "got.txt");

        _folder.Convert($"decode {Code}", "got.txt", "back.txt").Exit.Should().Be(1);
        _folder.Convert($"decode {Code}", "got.txt", "back.bin").Exit.Should().Be(1);

        string back = File.ReadAllText(_folder["back.txt"]);
        back.Should().HaveLength(_bits.Length).And.ContainAll("?", "0", "1");
        back.Zip(_bits).Should().OnlyContain(pair => pair.First == pair.Second || pair.First == '?');
        _folder.Names.Should().NotContain("back.bin");
    }

    [Theory]
    [InlineData("--epsilon 0", "--seed 1")]
    [InlineData("--ebn0 6", "--seed 1")]
    [InlineData("--ebn0 6", "--llr-sign positive-is-one")]
    public void A_wrong_code_or_sign_exits_1(string channel, string mistake)
    {
        _folder.Convert($"encode {Code}", "bits.txt", "code.txt");
        _folder.Convert($"channel {Code} {channel}", "code.txt", "got.txt");

        TccRun run = _folder.Convert($"decode {Code} {mistake}", "got.txt", "back.txt");

        run.Exit.Should().Be(1);
        run.Error.Should().Contain("3 of 3 frames");
    }

    [Theory]
    [InlineData("encode --raw --turbo -K 1000", "out.txt", "Expected 1000 values")]
    [InlineData($"encode {Code}", "out.mat", ".npy")]
    [InlineData("channel --ebn0 1", "out.txt", "--rate")]
    [InlineData("channel --epsilon 0.5", "out.bin", "cannot hold erasures")]
    [InlineData("decode --raw --turbo -K 1050 --no-tail --llr-sign positive-is-one", "out.txt", "only 0, 1")]
    public void Bad_input_is_refused_and_writes_nothing(string line, string output, string words)
    {
        _folder.Convert(line, "bits.txt", output).ShouldBeRefused(words);
        _folder.Names.Should().Equal("bits.txt");
    }

    [Fact]
    public void Values_without_a_sign_are_not_silently_taken_as_LLRs()
    {
        const string Line = "decode --raw --turbo -K 4 --no-tail --force";
        File.WriteAllText(_folder["ascii.txt"], "48 49 49 48 49 48 48 49 48 49 49 49");

        _folder.Convert(Line, "ascii.txt", "out.txt").Error.Should().Contain("No value is negative");
        _folder.Convert($"{Line} --llr-sign positive-is-zero", "ascii.txt", "out.txt")
            .Error.Should().NotContain("warn").And.NotContain("No value is negative");
    }
}
