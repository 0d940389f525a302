namespace TurboCoupling.Tests;

public sealed class FramingTests
{
    public static TheoryData<string> Presets => [.. Preset.All.Select(preset => preset.Name)];

    // The fixtures are from a framer that was written from docs/link-format.md alone. 61 bytes just fill a frame.
    [Theory]
    [InlineData(0)]
    [InlineData(61)]
    [InlineData(100)]
    public void Version_1_keeps_its_bits(int length)
    {
        string folder = Path.Combine(AppContext.BaseDirectory, "Link", "Fixtures");
        var codec = new ByteCodec(DesignedCode.Load(Path.Combine(folder, "design.json")));
        byte[] content = [.. Enumerable.Range(0, length).Select(i => (byte)(7 * i))];
        byte[] sent = File.ReadAllBytes(Path.Combine(folder, $"v1-{length}.bin"));

        codec.Encode(content).Should().Equal(sent);
        codec.Decode(sent, RawFormat.Packed).Should().Equal(content);
    }

    [Theory]
    [MemberData(nameof(Presets))]
    public void Long_content_pays_under_a_percent_and_a_short_message_gets_a_short_chain(string name)
    {
        var preset = Preset.Parse(name);
        var codec = new ByteCodec(preset.Design);
        const long Long = 1L << 40;

        if (preset.Latency == 64800)
        {
            (codec.CodeBits(Long) * preset.Design.Code.Rate / (8 * Long)).Should().BeInRange(1, 1.01);
        }
        else
        {
            codec.CodeBits(1000).Should().BeLessThanOrEqualTo(2 * preset.Latency);
        }
    }

    [Fact]
    public void A_design_without_room_for_a_checksum_is_refused() =>
        FluentActions.Invoking(() => new ByteCodec(new DesignedCode(new CoupledCode(Ensemble.Turbo(), 39))))
            .Should().Throw<ArgumentException>().WithMessage("*39 information bits*no room*");
}
