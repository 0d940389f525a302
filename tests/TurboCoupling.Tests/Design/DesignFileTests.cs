using System.Security.Cryptography;
using System.Text;
using System.Text.Json.Nodes;

namespace TurboCoupling.Tests;

public class DesignFileTests
{
    private static readonly string Text = File.ReadAllText(Fixture("v1-pic.json"));

    // The hashes are from an encoder that was written from docs/design-format.md alone.
    [Theory]
    [InlineData("v1-pic.json", 4, "920b348f45ec13ae", "e04a6985fdddca84")]
    [InlineData("v1-ppc.json", null, "6a2fd68c5c36b952", "3f7d58f00b75a63e")]
    [InlineData("v1-gsc-pcc.json", 3, "725ac3424587788f", "2445325089487eb8")]
    [InlineData("v2-sc-scc.json", 4, "cfeb2e30d8d6dea8", "00db748977c193fa")]
    [InlineData("v2-sc-bcc.json", null, "23ec3cc15b25b42f", "f4355657c543e594")]
    [InlineData("v2-hsc-bcc.json", 4, "665f57e069546a50", "ff8ac7dd75eba9f1")]
    public void A_file_of_each_version_keeps_its_code(string name, int? window, string codewordHash, string graphHash)
    {
        DesignedCode design = DesignedCode.Load(Fixture(name));
        int length = (int)design.Code.InformationLength;
        byte[] message = [.. Enumerable.Range(0, length).Select(i => (byte)(i * i / 7 % 2))];

        design.Window.Should().Be(window);
        Convert.ToHexStringLower(SHA256.HashData(design.Code.Encode(message))).Should().StartWith(codewordHash);
        ResultJson.Settings(design.Code)["graphSha256"].ToString().Should().StartWith(graphHash);
        design.ToJson().Should().Be(File.ReadAllText(Fixture(name)));
    }

    [Fact]
    public void Any_code_comes_back_as_it_was() => Codes.Drawn(400).ForAll(100, code =>
    {
        int? window = code.Ensemble.Memory > 0 ? code.Ensemble.Memory + 1 : null;
        byte[] message = Bit.Random((int)code.InformationLength);

        DesignedCode read = Read(new DesignedCode(code, window).ToJson());

        read.Code.Ensemble.Should().Be(code.Ensemble);
        read.Code.Encode(message).Should().Equal(code.Encode(message));
        read.WithSeed(5).Code.Redraw(6).Encode(message).Should().Equal(code.Encode(message));
        read.Latency.Should().Be(Enumerable.Range(0, window ?? 1).Sum(code.BlockCodewordLength));
        if (window is null || window + code.Ensemble.Memory <= code.BlockCount)
        {
            new SimulationResult(code, new() { Decoder = read.Decoder }, []).Settings.Latency.Should().Be(read.Latency);
        }
    });

    [Fact]
    public void Another_chain_has_the_same_blocks()
    {
        var code = new CoupledCode(Ensemble.Ppc(0.3), 50, 4);
        var longer = new CoupledCode(code.Ensemble, 50, 9);
        byte[] message = Bit.Random((int)longer.InformationLength);

        new DesignedCode(code).WithChainLength(9).Code.Encode(message).Should().Equal(longer.Encode(message));
    }

    [Theory]
    [InlineData("utf-8")]
    [InlineData("utf-16")]
    [InlineData("utf-16BE")]
    public void A_file_that_another_program_saved_again_reads_the_same(string name)
    {
        var fields = JsonNode.Parse(Text).AsObject().Reverse()
            .Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone()));
        var reordered = new JsonObject(fields) { ["note"] = "für µ" };
        string text = reordered.ToJsonString(new() { WriteIndented = true, IndentSize = 4, NewLine = "\r\n" });
        Encoding encoding = Encoding.GetEncoding(name);

        DesignedCode.Read(new MemoryStream([.. encoding.Preamble, .. encoding.GetBytes(text)])).ToJson()
            .Should().Be(Text);
        Read(text.Replace("0.4444444444444444", "0.444444444444444")).Window.Should().Be(4);
        Read(Text.Replace("\"window\": 4", "\"window\": 4.0")).ToJson().Should().Be(Text);
    }

    [Fact]
    public void No_changed_character_gives_another_code()
    {
        string hash = GraphDigest.Of(Read(Text).Code.Graph);
        int refused = 0;
        for (int i = 0; i < Text.Length; i++)
        {
            try
            {
                DesignedCode read = Read(Text[..i] + (char)(Text[i] ^ 1) + Text[(i + 1)..]);
                (GraphDigest.Of(read.Code.Graph), read.ToString()).Should().Be((hash, Read(Text).ToString()));
            }
            catch (InvalidDataException)
            {
                refused++;
            }
        }

        refused.Should().BeGreaterThan(Text.Length * 9 / 10);
    }

    [Theory]
    [InlineData("\"formatVersion\": 1", "\"formatVersion\": 3", "*version 3*Update*")]
    [InlineData("\"window\": 4", "\"window\": 5", "*checksum*")]
    [InlineData("\"window\": 4", "\"window\": 4, \"window\": 4", "*damaged*")]
    [InlineData("\"\n}", "", "*truncated*")]
    [InlineData("tcc-design", "other", "*not a design*")]
    [InlineData("\"format\"", "\"results\"", "*table of results*")]
    public void A_refusal_names_its_cause(string old, string replacement, string message) =>
        FluentActions.Invoking(() => Read(Text.Replace(old, replacement)))
            .Should().Throw<InvalidDataException>().WithMessage(message);

    [Theory]
    [InlineData("blockLength", "91", "*inputs*")]
    [InlineData("blockLength", "1000000000", "*blockLength*")]
    [InlineData("blockInformation", "91", "*blockInformation*")]
    [InlineData("bytesPerNumber", "0", "*bytesPerNumber*")]
    [InlineData("memory", "1", "*distances*")]
    [InlineData("chainLength", "1", "*chain length*")]
    [InlineData("window", "1", "*window*")]
    [InlineData("padding", "[0, 0]", "*padding*")]
    [InlineData("inherited", "7", "*inherited*")]
    [InlineData("sentChecks", "\"AAAAAA==\"", "*sent checks*")]
    [InlineData("upperInputs", "\"?\"", "*Base-64*")]
    [InlineData("code", "\"9/9\"", "*octal*")]
    [InlineData("tails", "null", "*tails*")]
    public void A_file_that_is_no_code_is_refused_despite_its_checksum(string name, string value, string message)
    {
        JsonObject fields = JsonNode.Parse(Text).AsObject();
        fields[name] = JsonNode.Parse(value);
        fields["sha256"] = DesignChecksum.Of(fields);

        FluentActions.Invoking(() => Read(fields.ToJsonString()))
            .Should().Throw<InvalidDataException>().WithMessage(message);
    }

    [Fact]
    public void Too_large_a_file_is_refused() =>
        FluentActions.Invoking(() => DesignedCode.Read(new MemoryStream(new byte[(64 << 20) + 1])))
            .Should().Throw<InvalidDataException>().WithMessage("A design*64 MiB*");

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Design", "Fixtures", name);

    private static DesignedCode Read(string text) => DesignedCode.Read(new MemoryStream(Encoding.UTF8.GetBytes(text)));
}
