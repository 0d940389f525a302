using System.Text.Json.Nodes;
using System.Text.RegularExpressions;

namespace TurboCoupling.Cli.Tests;

/// <summary>Files that have been through an editor or another program.</summary>
public sealed class EditedFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("dup.json", "line 25 repeats the field 'window'")]
    [InlineData("commentbrace.json", "breaks at line 25")]
    public void A_broken_design_names_the_place(string name, string place) =>
        TccRun.Of("threshold --design", Fixture(name)).ShouldBeRefused(place);

    [Fact]
    public void Designs_from_Windows_and_MATLAB_load() =>
        DesignedCode.Load(Fixture("note1252.json")).ToJson()
            .Should().Be(DesignedCode.Load(Fixture("matlab.json")).ToJson());

    [Fact]
    public void An_ellipsis_does_not_end_a_comment() =>
        InputFile.Read(Fixture("ellipsis.txt"), file => RawReader.ReadBits(file, RawFormat.Text))
            .Should().HaveCount(80);

    [Fact]
    public void A_result_loads_after_a_program_that_knows_only_doubles_and_matrices()
    {
        string json = TccRun.Of("simulate --turbo -K 64 --ebn0 1 -n 32 --format json").Out;
        JsonNode root = JsonNode.Parse(json);
        root["results"] = root["results"][0].DeepClone();
        root["settings"]["shards"] = 0;
        File.WriteAllText(
            _folder["r.json"],
            Regex.Replace(root.ToJsonString(), @"(?<=:)(\d+)(?=[,}])", "$1.0").Replace("null", "[]"));

        SimulationResult.Load(_folder["r.json"]).ToJson().Should().Be(json);
    }

    private static string Fixture(string name) => Path.Combine(AppContext.BaseDirectory, "Fixtures", "edited", name);
}
