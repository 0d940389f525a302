using System.Security.Cryptography;
using System.Text;

namespace TurboCoupling.Tests;

public sealed class PresetTests
{
    // Both ends of a link depend on these, so they never change. Each is the hash of the preset's design file.
    [Theory]
    [InlineData("1/3:16200", "49ff24b529f3c6b9272ad723e7bedf7b")]
    [InlineData("1/2:16200", "e907b62020ca9e33e3a9da6d5253a34e")]
    [InlineData("2/3:16200", "8cc048fb17b8e44a003761006e2ca283")]
    [InlineData("3/4:16200", "8ce957515cc8b14f5b911488b7247477")]
    [InlineData("9/10:16200", "17b0fcbd39d0357a4daa7ae9350c9e6a")]
    [InlineData("1/3:64800", "cec38c1afe94f84d6b5fdd9e6dae045e")]
    [InlineData("1/2:64800", "f3f2bdc0b7d55df3c7d20b476ced8755")]
    [InlineData("2/3:64800", "fdb33dfd147d20cae553124a3cbaff16")]
    [InlineData("3/4:64800", "48469fc92460abdd64d25958191f5a66")]
    [InlineData("9/10:64800", "022af241b75af6cfa65fa402532885a7")]
    public void A_preset_keeps_its_code(string name, string hash)
    {
        string json = DesignedCode.Preset(name).ToJson();

        Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(json))).Should().StartWith(hash);
        DesignedCode.Read(new MemoryStream(Encoding.UTF8.GetBytes(json))).Latency
            .Should().BeLessThanOrEqualTo(Preset.Parse(name).Latency);
    }

    [Fact]
    public void A_rate_alone_means_the_long_latency() => Preset.Parse("3/4").Name.Should().Be("3/4:64800");
}
