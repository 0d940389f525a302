using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>The format of a design file, which docs/design-format.md specifies.</summary>
internal static class DesignFile
{
    private const string Format = "tcc-design", Kind = "design", Checksum = "sha256";

    // Version 2 adds the schemes that are no turbo codes. The others are still written as version 1, for older readers.
    private const int FormatVersion = 2;

    // The reader refuses files above a size. A design must stay below that even after another program has saved it
    // again in UTF-16, which doubles it, and with deeper indentation.
    private const int MostCharacters = (ResultJson.MaxLength / 2) - (1 << 20);

    public static string ToJson(DesignedCode design)
    {
        (CoupledCode code, CodeGraph graph) = (design.Code, design.Code.Graph);
        int width = PackedNumbers.BytesFor(graph.BitCount);
        var inherited = Enumerable.Range(1, graph.Memory).Select(at => PackedNumbers.Pack(graph.Sources(at), width));
        int version = code.Ensemble.Construction.IsParallel ? 1 : FormatVersion;
        JsonObject fields = new JsonObject { ["format"] = Format, ["formatVersion"] = version, [Checksum] = null }
            .Append(ResultJson.Settings(code.Ensemble))
            .Append(new JsonObject
            {
                ["blockLength"] = code.BlockLength,
                ["blockInformation"] = graph.Shape.Information,
                ["tails"] = code.HasTails,
                ["chainLength"] = code.ChainLength,
                ["padding"] = JsonFields.List(Padding(code)),
                ["window"] = design.Window,
                ["bytesPerNumber"] = width,
                ["upperInputs"] = PackedNumbers.Pack(graph.Inputs(0), width),
                ["lowerInputs"] = PackedNumbers.Pack(graph.Inputs(1), width),
                ["inherited"] = new JsonArray([.. inherited.Select(list => (JsonNode)list)]),
                ["sentChecks"] = PackedNumbers.Pack(graph.SentParities, width),
            });
        fields[Checksum] = DesignChecksum.Of(JsonNode.Parse(fields.ToJsonString())!.AsObject());
        return ResultJson.ToText(fields) is { Length: <= MostCharacters } text
            ? text
            : throw new InvalidOperationException(
                Invariant($"K = {code.BlockLength} is too long for a design file of {MostCharacters >> 20} MiB."));
    }

    public static DesignedCode Read(Stream stream)
    {
        JsonObject fields = Parse(ResultJson.ReadText(stream, Kind));
        if (fields.Need<int>("formatVersion") is var version and (< 1 or > FormatVersion))
        {
            throw BadData.Because(
                $"The design has format version {version}, but this tcc reads only versions 1 and {FormatVersion}.",
                version > FormatVersion ? "Update tcc." : null);
        }

        if (!DesignChecksum.Of(fields).Equals(fields.Need<string>(Checksum), StringComparison.OrdinalIgnoreCase))
        {
            throw BadData.Because($"The design is damaged or was edited: its checksum does not match.");
        }

        try
        {
            return ToDesign(fields);
        }
        catch (Exception error) when (error is FormatException or ArgumentException)
        {
            throw new InvalidDataException($"The design is no valid code: {error.Message.Split(" (Param")[0]}", error);
        }
    }

    private static JsonObject Parse(string text)
    {
        try
        {
            return (string.IsNullOrWhiteSpace(text) ? null : SavedJson.Parse(text, Kind)) switch
            {
                null => throw BadData.Because($"The file is empty, and so no design."),
                JsonObject fields when fields["format"]?.ToString() == Format => fields,
                JsonObject fields when fields.ContainsKey("results") => throw BadData.Because(
                    $"This is a table of results, not a design.", "'tcc design -o FILE.json' writes one."),
                _ => throw BadData.Because($"This is not a design of tcc: its \"format\" is not \"{Format}\"."),
            };
        }
        catch (InvalidDataException error) when (error.InnerException is not null
            && text.Contains(Format, StringComparison.Ordinal))
        {
            throw SavedJson.IsTruncated(text)
                ? new InvalidDataException("The design is truncated: its JSON does not end.", error)
                : new InvalidDataException($"The design is damaged. {error.Message}", error);
        }
    }

    private static DesignedCode ToDesign(JsonObject fields)
    {
        Ensemble ensemble = ResultJson.ToEnsemble(fields);
        int Size(string name, int most) => Require.InRange(fields.Need<int>(name), 1, most, $"'{name}'");
        int length = Size("blockLength", CoupledCode.MaxBlockLength), width = Size("bytesPerNumber", sizeof(int));
        int[] Numbers(string name) => PackedNumbers.Unpack(fields.Need<string>(name), width);
        var shape = new BlockShape(
            Size("blockInformation", length),
            fields.Need<bool>("tails"),
            ensemble.Construction.Encoders(ensemble, length));
        int[][] inherited = [.. fields.NeedList<string>("inherited").Select(list => PackedNumbers.Unpack(list, width))];
        var graph = new CodeGraph(
            shape, [Numbers("upperInputs"), Numbers("lowerInputs")], inherited, Numbers("sentChecks"));
        var code = new CoupledCode(ensemble, graph, fields.Need<int>("chainLength"), seed: 0);
        return Padding(code).SequenceEqual(fields.NeedList<int>("padding"))
            ? new DesignedCode(code, fields.Optional<int>("window"))
            : throw new FormatException("'padding' is not that of its scheme and termination.");
    }

    private static IEnumerable<int> Padding(CoupledCode code) =>
        Enumerable.Range(code.BlockCount - code.Graph.Memory, code.Graph.Memory)
            .Select(block => code.Graph.Shape.Information - code.BlockInformationLength(block));
}
