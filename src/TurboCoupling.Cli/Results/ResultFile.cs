using System.Text.Json;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>A simulation saved as JSON, exactly as <c>--format json</c> prints it.</summary>
internal static class ResultFile
{
    /// <summary>The version that is written. Version 1 lacks the stalls, their forecast and the draws.</summary>
    public const int FormatVersion = 2;

    /// <summary>Returns the path if results can be saved there.</summary>
    public static string RequireWritable(string path)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".svg")
        {
            throw new FormatException(
                $"'{path}' would hold JSON; name a .json file. For others use --format csv or --plot.");
        }

        OutputFile.RequireWritable(path);
        return path;
    }

    public static void Save(SimulationRun run, string path) =>
        OutputFile.Replace(path, SimulationReport.Of(run).ToText(ReportFormat.Json));

    public static SimulationRun Load(string path) => InputFile.Read(path, stream =>
    {
        var (settings, results) = ParseJson(TextFile.Read(stream));
        return ToRun(settings, results);
    });

    /// <summary>Reads the JSON that any verb prints.</summary>
    public static (JsonObject Settings, JsonObject[] Results) ParseJson(string text)
    {
        var lenient = new JsonDocumentOptions
        {
            AllowTrailingCommas = true,
            CommentHandling = JsonCommentHandling.Skip,
            AllowDuplicateProperties = false,
        };
        try
        {
            JsonNode? parsed = JsonNode.Parse(text, documentOptions: lenient);

            // Strings are decoded lazily. Doing it now finds a broken one while the file can be named.
            _ = parsed?.ToJsonString();
            return parsed is JsonObject root
                && root["settings"] is JsonObject settings
                && root["results"] is JsonArray results
                && results.All(result => result is JsonObject)
                ? (settings, [.. results.Cast<JsonObject>()])
                : throw new InvalidDataException("This is not a result of tcc: it needs \"settings\" and \"results\".");
        }
        catch (JsonException error)
        {
            long line = (error.LineNumber ?? 0) + 1;
            throw new InvalidDataException($"This is not the JSON of a tcc result; it breaks at line {line}.", error);
        }
        catch (InvalidOperationException error)
        {
            throw new InvalidDataException("This is not the JSON of a tcc result; a string is not Unicode.", error);
        }
    }

    public static bool IsSimulation(JsonObject settings) => settings.ContainsKey("formatVersion");

    public static SimulationRun ToRun(JsonObject settings, JsonObject[] results)
    {
        if (!IsSimulation(settings))
        {
            throw new InvalidDataException("This is not a result of 'tcc simulate'.");
        }

        if (settings.Need<int>("formatVersion") is var version and (< 1 or > FormatVersion))
        {
            throw new InvalidDataException(
                $"The file has format version {version}, but this tcc reads 1 to {FormatVersion}; update tcc.");
        }

        try
        {
            var run = new SimulationRun(settings, []);
            run = run with { Counts = Array.ConvertAll(results, result => ReadCounts(result, run.Channel)) };
            RequireSound(run);
            return run;
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InvalidDataException($"The settings are damaged: {ErrorMessages.Plain(error)}", error);
        }
    }

    private static void RequireSound(SimulationRun run)
    {
        Shard[] shards = Array.ConvertAll(run.Shards, index => new Shard(index, run.ShardCount));
        if (shards.Length == 0 || shards.Distinct().Count() < shards.Length)
        {
            throw new InvalidDataException("The list of shards is empty or repeats itself.");
        }

        if (run.Counts.GroupBy(point => point.Parameter).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            throw new InvalidDataException($"The point {twice.Key} appears twice.");
        }

        // Whatever is read later must be readable now, while the file can be named.
        _ = run.Limits;
        _ = run.Settings.Optional<bool>("countsOnlyStalls");
        _ = SimulationReport.Of(run).ToText(ReportFormat.Csv);
    }

    private static ErrorCounts ReadCounts(JsonObject result, ChannelKind channel)
    {
        var counts = new ErrorCounts(result.Need<double>(ChannelAxis.Of(channel).Field))
        {
            Frames = result.Need<long>("frames"),
            Bits = result.Need<long>("bits"),
            Blocks = result.Need<long>("blocks"),
            BitErrors = result.Need<long>("bitErrors"),
            BlockErrors = result.Need<long>("blockErrors"),
            FrameErrors = result.Need<long>("frameErrors"),
            StalledFrames = result.Optional<long>("stalledFrames"),
            Forecast = result.Optional<double>("stallProbability") is double probability
                ? new StallForecast(probability, result.Need<double>("stallLoss"))
                : null,
            Draws = ReadDraws(result),
            SquaredBitErrors = result.Need<double>("squaredBitErrors"),
            SquaredBlockErrors = result.Need<double>("squaredBlockErrors"),
            Iterations = channel == ChannelKind.Bec ? 0 : result.Need<long>("iterations"),
            Seconds = result.Need<double>("seconds"),
        };
        bool possible = counts.FrameErrors >= 0 && counts.Seconds >= 0
            && counts.FrameErrors <= Math.Min(counts.Frames, counts.BlockErrors)
            && counts.BlockErrors <= Math.Min(counts.Blocks, counts.BitErrors)
            && counts.BitErrors <= counts.Bits
            && counts.Frames <= Math.Min(counts.Bits, counts.Blocks)
            && (counts.StalledFrames is not long stalled || (stalled >= 0 && stalled <= counts.FrameErrors))
            && counts.Forecast is null or { Probability: >= 0 and <= 1, Loss: >= 0 and <= 1 }
            && (counts.Draws is not { } draws || ArePossible(draws, counts.Frames));
        return possible
            ? counts
            : throw new InvalidDataException($"The counts at {counts.Parameter} contradict each other.");
    }

    private static DrawCounts? ReadDraws(JsonObject result) => result.Optional<long>("draws") is long count
        ? new DrawCounts(
            count,
            result.Need<int>("framesPerDraw"),
            result.Need<double>("squaredDrawBitErrors"),
            result.Need<double>("squaredDrawBlockErrors"),
            result.Need<double>("squaredDrawFrameErrors"))
        : null;

    private static bool ArePossible(DrawCounts draws, long frames) =>
        draws is { Size: > 0, SquaredBitErrors: >= 0, SquaredBlockErrors: >= 0, SquaredFrameErrors: >= 0 }
        && draws.Count <= frames && (Int128)draws.Count * draws.Size >= frames;
}
