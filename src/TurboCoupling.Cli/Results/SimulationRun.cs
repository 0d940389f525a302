using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>
/// The settings and counts of a simulation: what <c>simulate</c> prints and saves, and <c>merge</c> adds up.
/// </summary>
internal sealed record SimulationRun(JsonObject Settings, IReadOnlyList<ErrorCounts> Counts)
{
    public const int FormatVersion = 1;

    // Frames of two runs may be added only if these agree. The other settings say when a run stops, or are derived.
    private static readonly string[] Identity =
    [
        "channel", "ensemble", "code", "lowerCode", "memory", "lambda", "rho", "shorten", "split", "termination",
        "repeat", "puncture", "blockLength", "chainLength", "interleaver", "interleaverSha256", "tails", "seed",
        "window", "iterations", "rounds", "algorithm", "earlyStop", "fixedCode", "shardCount",
    ];

    public ChannelKind Channel => Words.Parse<ChannelKind>(Settings.Need<string>("channel"));

    /// <summary>The true rate.</summary>
    public double Rate => Settings.Need<double>("rate");

    public int ShardCount => Settings.Need<int>("shardCount");

    /// <summary>The shards whose frames are counted here: one, or several after a merge.</summary>
    public int[] Shards => [.. (Settings["shards"] as JsonArray ?? []).Select(shard => (int?)shard ?? -1)];

    /// <summary>What ends a point; infinite where nothing does.</summary>
    public (double Frames, double FrameErrors, double Seconds) Limits =>
        (Limit("frames"), Limit("frameErrors"), Limit("time"));

    public static SimulationRun Start(CoupledCode code, SimulationOptions options, IEnumerable<double> parameters)
    {
        JsonObject settings = new() { ["formatVersion"] = FormatVersion, ["channel"] = Words.Of(options.Channel) };
        settings.Append(SettingsJson.Of(code));
        settings.Append(SettingsJson.Of(options.Decoder, erasures: options.Channel == ChannelKind.Bec));
        settings.Append(new JsonObject
        {
            ["fixedCode"] = options.FixedCode,
            ["trueLambda"] = code.Lambda,
            ["rate"] = code.Rate,
            ["designRate"] = code.Ensemble.Rate,
            ["informationLength"] = code.InformationLength,
            ["codewordLength"] = code.CodewordLength,
            ["frameErrors"] = options.FrameErrors,
            ["frames"] = options.Frames,
            ["time"] = options.Time?.TotalSeconds,
            ["threads"] = options.Threads,
            ["shardCount"] = options.Shard.Count,
            ["shards"] = new JsonArray(options.Shard.Index),
        });
        return new SimulationRun(settings, [.. parameters.Select(parameter => new ErrorCounts(parameter))]);
    }

    /// <summary>The settings that keep this run's frames from being added to another's, or null if none does.</summary>
    public string? DifferenceFrom(SimulationRun other, string otherName)
    {
        static string Show(JsonNode? value) => value?.ToString() ?? "not set";
        string[] differences =
        [
            .. from name in Identity
               where !JsonNode.DeepEquals(Settings[name], other.Settings[name])
               select $"{name} is {Show(Settings[name])}, but {Show(other.Settings[name])} {otherName}",
        ];
        return differences.Length == 0 ? null : string.Join("; ", differences);
    }

    /// <summary>Whether a point of a stored run has reached none of the run's limits.</summary>
    public bool IsUnfinished(ErrorCounts point)
    {
        var (frames, frameErrors, seconds) = Limits;
        return point.Frames < frames && point.FrameErrors < frameErrors && point.Seconds < seconds;
    }

    /// <summary>Names the code and decoder in a line.</summary>
    public string Describe()
    {
        int chainLength = Settings.Need<int>("chainLength");
        return $"{SettingsJson.ToEnsemble(Settings)}, K = {Settings["blockLength"]}"
            + (chainLength > 1 ? $", L = {chainLength}" : "")
            + (Settings["window"] is { } window ? $", W = {window}" : "");
    }

    private double Limit(string name)
    {
        double limit = Settings[name] is null ? 0 : Settings.Need<double>(name);
        return limit == 0 ? double.PositiveInfinity : limit;
    }
}
