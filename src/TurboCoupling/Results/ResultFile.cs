using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>The format of a saved simulation, which docs/simulation.md describes.</summary>
internal static class ResultFile
{
    /// <summary>
    /// The version that is written. Version 1 lacks the stalls, the draws and the decoder's revision.
    /// </summary>
    public const int FormatVersion = 2;

    private const string Version = "formatVersion", Shards = "shards", Revisions = "softDecoderRevisions";

    public static bool IsSimulation(JsonObject settings) => settings.ContainsKey(Version);

    public static string ToJson(SimulationResult result)
    {
        // The placeholder puts the version first. Settings from a file bring their own, so it is set afterwards.
        JsonObject settings = result.Settings.AppendTo(new JsonObject { [Version] = null });
        settings[Version] = FormatVersion;
        settings[Shards] = JsonFields.List(result.Shards);
        settings[Revisions] = result.Channel == ChannelKind.Bec ? null : JsonFields.List(result.SoftDecoderRevisions);
        settings[ChannelAxis.Of(result.Channel).Field] =
            new JsonArray([.. result.Counts.Select(point => (JsonNode)point.Parameter)]);
        return ResultJson.Write(settings, Rows(result, result.Counts));
    }

    // The only text is plain names, which need no quotes.
    public static string ToCsv(SimulationResult result)
    {
        var header = Rows(result, [new ErrorCounts(0)]).Select(row => row.Select(field => field.Key));
        var body = Rows(result, result.Counts).Select(row => row.Select(field => field.Value?.ToString() ?? ""));
        return string.Concat(header.Concat(body).Select(cells => string.Join(',', cells) + "\n"));
    }

    public static SimulationResult Read(JsonObject settings, JsonObject[] results, string? source = null)
    {
        if (!IsSimulation(settings))
        {
            throw new InvalidDataException("This is not a result of 'tcc simulate'.");
        }

        if (settings.Need<int>(Version) is var version and (< 1 or > FormatVersion))
        {
            throw BadData.Because(
                $"The file has format version {version}, but this tcc reads 1 to {FormatVersion}; update tcc.");
        }

        try
        {
            var run = new RunSettings(settings);
            ErrorCounts[] counts = Array.ConvertAll(results, result => ResultFields.Read(result, run));
            int[] revisions = settings[Revisions] is null ? [1] : settings.NeedList<int>(Revisions);
            return RequireSound(new(run, counts, settings.NeedList<int>(Shards), revisions) { Source = source });
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException($"The settings are damaged: {error.Message.Split(" (Parameter")[0]}", error);
        }
    }

    private static IEnumerable<JsonObject> Rows(SimulationResult result, IEnumerable<ErrorCounts> counts) =>
        counts.Select(point => ResultFields.Write(point, result.Settings));

    private static SimulationResult RequireSound(SimulationResult result)
    {
        Shard[] shards = [.. result.Shards.Select(index => new Shard(index, result.ShardCount))];
        if (shards.Length == 0 || shards.Distinct().Count() < shards.Length)
        {
            throw new InvalidDataException("The list of shards is empty or repeats itself.");
        }

        if (result.Counts.GroupBy(point => point.Parameter).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw BadData.Because($"The point {twice.Key} appears twice.");
        }

        // Writing the rows computes every rate and interval. If damaged settings make that throw, it happens here,
        // where the message can name the file.
        _ = ToCsv(result);
        return result;
    }
}
