using System.Text.RegularExpressions;

namespace TurboCoupling.Cli.Tests;

/// <summary>What <c>decode --raw</c> makes of values as receivers really give them, and what it advises.</summary>
public sealed class ReceivingTests : IDisposable
{
    private const string Lte = "--turbo --code lte --interleaver qpp", K40 = $"{Lte} -K 40";
    private const string A40 = "--transport-block 40 --code-bits 120";

    private readonly TemporaryFolder _folder = new();

    public ReceivingTests()
    {
        foreach (string path in Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "Fixtures", "received")))
        {
            File.Copy(path, _folder[Path.GetFileName(path)]);
        }
    }

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("--transport-block 1000 --code-bits 1200 --rv 0,2", "harq-sent.npy", "harq-rv0.npy", "harq-rv2.npy")]
    [InlineData($"{K40} --soft-format offset", "soft-sent.npy", "soft-uint8.npy")]
    [InlineData($"{K40} --soft-format probability", "soft-sent.npy", "soft-prob.npy")]
    [InlineData($"{A40} --soft-format offset", "offset-sent.txt", "offset-u8.npy")]
    [InlineData(K40, "soft-sent.npy", "batch3d.npy")]
    [InlineData(K40, "soft-sent.npy", "llr.i16")]
    public void These_decode(string options, string sent, params string[] files)
    {
        Decode(options, files).Exit.Should().Be(0);
        Bits("back.npy").Should().Equal(Bits(sent));
    }

    [Fact]
    public void The_output_keeps_the_leading_axes()
    {
        Decode(K40, "batch3d.npy");
        File.ReadAllText(_folder["back.npy"]).Should().Contain("(2, 2, 40)");
    }

    [Theory]
    [InlineData(K40, "soft-uint8.npy", "offset")]
    [InlineData($"{K40} --llr-scale 1", "soft-prob.npy", "probability")]
    [InlineData($"{K40} --llr-sign positive-is-one", "soft-prob.npy", "probability")]
    [InlineData($"{A40} --llr-sign positive-is-one", "offset-u8.npy", "offset")]
    public void Values_that_are_no_llrs_are_refused_with_their_format(string options, string file, string format) =>
        Decode(options, file).ShouldBeRefused($"--soft-format {format}");

    [Fact]
    public void Unsigned_soft_bits_of_any_width_are_refused()
    {
        float[] llrs = Llrs("batch3d.npy");
        foreach (Func<float, float> unsigned in (Func<float, float>[])
            [llr => Math.Clamp(MathF.Round(llr / 3) + 4, 0, 7), llr => 32768 + (100 * llr), llr => 0.5f + (llr / 200),
            _ => 0.5f, _ => 128])
        {
            Write("u.f32", Array.ConvertAll(llrs, llr => unsigned(llr)));
            Decode(K40, "u.f32").ShouldBeRefused("--soft-format");
        }
    }

    [Fact]
    public void The_zero_word_as_clean_symbols_decodes_with_a_warning()
    {
        Write("zero.f32", Array.ConvertAll(AwgnChannel.FromEsN0(11).Transmit(new byte[3084]), llr => llr / 50));

        Decode($"{Lte} -K 1024", "zero.f32").Should()
            .Match<TccRun>(run => run.Exit == 0 && run.Error.Contains("No value is negative"));
    }

    [Theory]
    [InlineData($"{Lte} -K 1024", "f32")]
    [InlineData($"{Lte} -K 1024 --llr-scale 1", "npy")]
    [InlineData($"{Lte} -K 1024 --llr-sign positive-is-one", "i16")]
    [InlineData("--transport-block 1000 --code-bits 3084", "f32")]
    public void Silence_is_no_success(string options, string ending)
    {
        Write($"silence.{ending}", new float[3084]);
        Decode(options, $"silence.{ending}").Should()
            .Match<TccRun>(run => run.Exit == 1 && run.Error.Contains("Nothing was received"));
    }

    [Theory]
    [InlineData("", "i8", 1)]
    [InlineData("", "i8", 2)]
    [InlineData("", "i16", 1)]
    [InlineData(" --llr-sign positive-is-zero", "f32", 1)]
    [InlineData(" --soft-format llr", "npy", 2)]
    public void Declared_llrs_are_llrs(string options, string ending, int value)
    {
        float unit = ending switch { "i8" => 8, "i16" => 256, _ => 1 };
        Write($"zero.{ending}", [.. Enumerable.Range(0, 132).Select(i => i % 9 == 4 ? 0 : value / unit)]);

        Decode(K40 + options, $"zero.{ending}").Exit.Should().Be(0);
        Bits("back.npy").Should().Equal(new byte[40]);
    }

    [Theory]
    [InlineData($"{K40} --llr-sign positive-is-one", "plus1.i8")]
    [InlineData($"{A40} --soft-format llr --llr-sign positive-is-one", "offset-u8.npy")]
    public void The_zero_word_is_no_evidence_for_a_sign(string options, string file) =>
        Decode(options, file).Should().Match<TccRun>(run => run.Exit == 1 && !run.Error.Contains("--llr-sign"));

    [Fact]
    public void Transmissions_in_different_formats_are_brought_to_one_scale()
    {
        const string Code = $"--raw {Lte} -K 1024";
        File.WriteAllText(_folder["in.txt"], string.Concat(Bit.Random(4 * 1024)));
        _folder.Convert($"encode {Code}", "in.txt", "sent.npy");
        _folder.Convert($"channel {Code} --ebn0 -1.5 --seed 1", "sent.npy", "a.i8");
        _folder.Convert($"channel {Code} --ebn0 -1.5 --seed 2", "sent.npy", "b.f32");

        Decode($"{Lte} -K 1024", "a.i8", "b.f32").Exit.Should().Be(0);
        Bits("back.npy").Should().Equal(Bits("in.txt"));
    }

    [Theory]
    [InlineData("--transport-block 6200 --code-bits 9838", "split.i8", "--modulation qpsk --layers 1")]
    [InlineData(
        $"{A40} --soft-format offset --llr-sign positive-is-one", "offset-u8.npy", "--llr-sign positive-is-zero")]
    [InlineData($"{A40} --soft-format offset --rv 3", "offset-u8.npy", "--rv 0")]
    public void Following_the_advice_decodes(string options, string file, string advice)
    {
        Decode(options, file).Should().Match<TccRun>(run => run.Exit == 1 && run.Error.Contains(advice));
        Decode($"{Regex.Replace(options, " --(llr-sign|rv) .*", "")} {advice}", file).Exit.Should().Be(0);
    }

    [Theory]
    [InlineData("--transport-block 1000 --code-bits 1500 --rv 2", "alone cannot be decoded")]
    [InlineData($"{Lte} -K 1024 --code-bits 1500 --rv 2", "alone cannot be decoded")]
    [InlineData("--transport-block 900 --code-bits 1500", "fit no codeword")]
    [InlineData("--turbo -K 500 --no-tail", "fit no codeword")]
    public void A_noiseless_input_is_not_called_noisy(string options, string cause) =>
        Decode(options, "rv2.i8").Should()
            .Match<TccRun>(run => run.Exit == 1 && run.Error.Contains(cause) && !run.Error.Contains("noisy"));

    private static RawFormat Format(string name) => RawEndings.FormatOf(name);

    private TccRun Decode(string options, params string[] files) =>
        TccRun.Of($"decode --raw -f {options}", [.. files.Select(file => _folder[file]), "-o", _folder["back.npy"]]);

    private byte[] Bits(string name) => InputFile.Read(_folder[name], file => RawReader.ReadBits(file, Format(name)));

    private float[] Llrs(string name) =>
        InputFile.Read(_folder[name], file => RawReader.ReadReceived(file, Format(name)).Llrs.ToArray());

    private void Write(string name, float[] llrs)
    {
        using FileStream file = File.Create(_folder[name]);
        RawWriter.WriteLlrs(file, Format(name), llrs);
    }
}
