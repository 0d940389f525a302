using TurboCoupling.Tests;

namespace TurboCoupling.Cli.Tests;

public sealed class LteVerbTests : IDisposable
{
    private const string Lte = "--raw --force --turbo --code lte --interleaver qpp";

    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void The_rate_matching_vectors_pass_both_ways()
    {
        foreach (var row in ReferenceData.Rows("lte-rate-matching.csv"))
        {
            string options = $"{Lte} -K {row["K"]} --code-bits {row["E"]} --rv {row["rv"]}";
            File.WriteAllText(_folder["in.txt"], row["input"]);

            _folder.Convert($"encode {options}", "in.txt", "sent.txt").Exit.Should().Be(0);
            _folder.Convert($"decode {options}", "sent.txt", "back.txt").Exit.Should().Be(0);

            (Digits("sent.txt"), Digits("back.txt")).Should().Be((row["output"], row["input"]));
        }
    }

    [Fact]
    public void The_default_code_bits_fill_whole_symbols() =>
        TccRun.Of("simulate --transport-block 100 --modulation 256qam --ebn0 10 -n 1").Out.Should().Contain("G = 392");

    [Fact]
    public void The_encoder_vectors_pass_in_the_order_of_steps()
    {
        foreach (var row in ReferenceData.Rows("lte-turbo-encoder-vectors.csv"))
        {
            string options = $"{Lte} -K {row["K"]} --bit-order steps";
            File.WriteAllText(_folder["in.txt"], row["input"]);

            _folder.Convert($"encode {options}", "in.txt", "sent.txt").Exit.Should().Be(0);
            _folder.Convert($"channel {options} --ebn0 6", "sent.txt", "got.i8").Exit.Should().Be(0);
            _folder.Convert($"decode {options}", "got.i8", "back.txt").Exit.Should().Be(0);

            Digits("sent.txt")
                .Should().Be(string.Concat(row["d0"].Select((x, i) => $"{x}{row["d1"][i]}{row["d2"][i]}")));
            Digits("back.txt").Should().Be(row["input"]);
        }
    }

    [Theory]
    [InlineData("--raw --force --transport-block 7000 --soft-buffer 18000", " --modulation qpsk", 7000, "i8")]
    [InlineData($"{Lte} -K 1024", "", 1024, "npy")]
    public void A_retransmission_mends_what_the_first_left(string code, string modulation, int length, string ending)
    {
        string bits = Write(2 * length), first = $"{length * 5 / 4}", second = $"{length / 8 * 6}";
        foreach ((string e, int rv) in ((string, int)[])[(first, 0), (second, 2)])
        {
            string options = $"{code} --code-bits {e} --rv {rv}";
            _folder.Convert($"encode {options}{modulation}", "in.txt", "sent.bin").Exit.Should().Be(0);
            _folder.Convert($"channel {options} --ebn0 0.5 --seed {rv}", "sent.bin", $"rv{rv}.{ending}")
                .Exit.Should().Be(0);
        }

        TccRun alone = _folder.Convert($"decode {code}{modulation} --code-bits {first}", $"rv0.{ending}", "back.txt");
        TccRun both = TccRun.Of(
            $"decode {code}{modulation} --code-bits {first},{second} --rv 0,2 -t 2 -o",
            _folder["back.txt"], _folder[$"rv0.{ending}"], _folder[$"rv2.{ending}"]);

        (alone.Exit, both.Exit).Should().Be((1, 0), both.Error);
        alone.Error.Should().Contain("2 of 2 frames");
        Digits("back.txt").Should().Be(bits);
    }

    [Fact]
    public void Failed_code_blocks_are_named_and_silence_does_not_pass()
    {
        const string Options = "--raw --force --transport-block 7000 --code-bits 12000";
        Write(14000);
        _folder.Convert($"encode {Options}", "in.txt", "sent.i8");
        byte[] llrs = File.ReadAllBytes(_folder["sent.i8"]);
        llrs.AsSpan(18000).Clear();
        File.WriteAllBytes(_folder["got.i8"], llrs);
        File.WriteAllBytes(_folder["zeros.f32"], new byte[48000]);

        TccRun run = _folder.Convert($"decode {Options}", "got.i8", "back.txt");

        run.Exit.Should().Be(1);
        run.Error.Should().ContainAll("1 of 2 frames failed the CRC (frame 2,", "1 of 4 code blocks", "(block 4,");
        _folder.Convert($"decode {Options}", "zeros.f32", "back.txt").Exit.Should().Be(1);
        _folder.Convert($"decode {Options} --llr-sign positive-is-one", "sent.i8", "back.txt")
            .Error.Should().Contain("opposite sign");
    }

    [Fact]
    public void An_array_keeps_its_shape_and_posteriors_have_the_sign_of_the_input()
    {
        const string Options = $"{Lte} -K 40", Sign = "--llr-sign positive-is-one";
        byte[] bits = Bit.Random(120);
        using (FileStream file = File.Create(_folder["in.npy"]))
        {
            RawWriter.WriteBits(file, RawFormat.Npy, bits, default, shape: [3, 40]);
        }

        _folder.Convert($"encode {Options}", "in.npy", "sent.npy");
        _folder.Convert($"channel --ebn0 5 --rate 1/3 {Sign}", "sent.npy", "got.npy");
        TccRun.Of(
            $"decode {Options} {Sign} --posterior", _folder["p.npy"], _folder["got.npy"], "-o", _folder["back.npy"])
            .Exit.Should().Be(0);

        File.ReadAllBytes(_folder["back.npy"]).Should().Equal(File.ReadAllBytes(_folder["in.npy"]));
        File.ReadAllText(_folder["got.npy"]).Should().Contain("(3, 132)");
        File.ReadAllText(_folder["p.npy"]).Should().Contain("(3, 40)");
        RawReader.ReadReceived(new MemoryStream(File.ReadAllBytes(_folder["p.npy"])), RawFormat.Npy).Llrs.ToArray()
            .Select(llr => llr > 0 ? (byte)1 : (byte)0).Should().Equal(bits);
    }

    [Theory]
    [InlineData($"encode {Lte} -K 41 --code-bits 100", "no K = 41")]
    [InlineData($"encode {Lte} -K 40 --code-bits 0", "--code-bits")]
    [InlineData($"encode {Lte} -K 40 --rv 4", "--rv")]
    [InlineData($"decode {Lte} -K 40 --rv 0,2", "2 values for 1")]
    [InlineData($"encode {Lte} -K 40 --rv 1 --bit-order steps", "--bit-order does not apply")]
    [InlineData($"encode {Lte} -K 40 --modulation qpsk", "without --transport-block")]
    [InlineData($"decode {Lte} -K 40 --posterior p.bin", "cannot hold LLRs")]
    [InlineData($"decode {Lte} -K 40 -t 0", "--threads")]
    [InlineData("encode --raw -K 40 --code-bits 100", "--turbo --code lte")]
    [InlineData("encode --raw --transport-block 0", "--transport-block")]
    [InlineData("encode --raw --transport-block 40 -K 64", "--block-length does not apply")]
    [InlineData("encode --raw --transport-block 40 --pic", "implies the code")]
    [InlineData("encode --raw --transport-block 40 --soft-buffer 1", "--soft-buffer")]
    [InlineData("encode --raw --transport-block 40 --code-bits 101 --modulation 16qam", "multiple of")]
    [InlineData("decode --raw --transport-block 40 --posterior p.npy", "--posterior does not apply")]
    [InlineData("encode --transport-block 40", "--raw")]
    [InlineData("decode --rv 1", "--raw")]
    public void Bad_input_is_named(string line, string words)
    {
        Write(40);
        _folder.Convert(line, "in.txt", "out.txt").ShouldBeRefused(words);
        _folder.Names.Should().Equal("in.txt");
    }

    private string Digits(string name) => string.Concat(File.ReadAllLines(_folder[name]));

    private string Write(int count)
    {
        File.WriteAllText(_folder["in.txt"], string.Concat(Bit.Random(count)));
        return Digits("in.txt");
    }
}
