using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>
/// The settings of a simulation as a result states them, checked. They stay JSON, so that a file keeps those that are
/// not known here. Immutable.
/// </summary>
internal sealed class RunSettings
{
    // The names of the settings that must agree if the frames of two runs are to be added; the others say when a run
    // stops, or are derived. They are read off the settings of a sample code, which is half-coupled because only that
    // scheme states "delay".
    private static readonly string[] Identity =
    [
        .. Identify(new(new CoupledCode(Ensemble.HscBcc(), 2)), new()).Select(setting => setting.Key), "shardCount",
    ];

    private readonly JsonObject _json;

    /// <summary>Takes parsed JSON, and keeps it.</summary>
    public RunSettings(JsonObject json)
    {
        double Limit(string name) =>
            json.Optional<double>(name) is double limit and not 0 ? limit : double.PositiveInfinity;

        _json = json;
        (Model, ChannelName) = ChannelSettings.Read(json);
        RateMatching = ChannelSettings.ReadRateMatching(json);
        CodewordLength = json.Optional<long>("codewordLength");
        Ensemble = ResultJson.ToEnsemble(json);
        (BlockLength, ChainLength) = (json.Need<int>("blockLength"), json.Need<int>("chainLength"));
        (Window, ShardCount) = (json.Optional<int>("window"), json.Need<int>("shardCount"));
        (Rate, Lambda) = (json.Need<double>("rate"), json.Need<double>("trueLambda"));
        Limits = (Limit("frames"), Limit("frameErrors"), Limit("time"));
        CountsOnlyStalls = json.Optional<bool>("countsOnlyStalls") ?? false;
    }

    public ChannelKind Channel => Model.Kind;

    public ChannelModel Model { get; }

    public string ChannelName { get; }

    public RateMatching? RateMatching { get; }

    public bool HasCrc => RateMatching is { TransportBlock: not null };

    public long? CodewordLength { get; }

    public Ensemble Ensemble { get; }

    public int BlockLength { get; }

    public int ChainLength { get; }

    public int? Window { get; }

    public int ShardCount { get; }

    public double Rate { get; }

    public double Lambda { get; }

    /// <summary>What ends a point; infinite where nothing does.</summary>
    public (double Frames, double FrameErrors, double Seconds) Limits { get; }

    public bool CountsOnlyStalls { get; }

    /// <summary>The code bits in the window, in a lone block, or else in a frame.</summary>
    public long? Latency
    {
        get
        {
            double blocks = (double)ChainLength + Ensemble.ClosingBlocks;
            double held = Ensemble.Memory == 0 ? 1 : Window ?? blocks;
            if (CodewordLength is not long frame || RateMatching is not null || held >= blocks)
            {
                return CodewordLength;
            }

            // A chain that is closed by extra blocks of parity has equal information in all the others. In any other
            // chain the last blocks are padded, so the information of a full block is counted from K.
            double information = Ensemble.ClosingBlocks > 0
                ? frame * Rate / ChainLength
                : BlockLength - CodeDraw.Round(Ensemble.Shortening * BlockLength) - (Lambda * BlockLength);
            return (long)Math.Round(held * (information + (frame * (1 - Rate) / blocks)));
        }
    }

    public static RunSettings Of(FrameFormat format, SimulationOptions options, string? interleaverFile = null)
    {
        JsonObject json = Identify(format, options).Append(new JsonObject
        {
            ["trueLambda"] = format.Code.Lambda,
            ["rate"] = format.Rate,
            ["designRate"] = format.RateMatching is null ? format.Code.Ensemble.Rate : format.Rate,
            ["informationLength"] = format.InformationLength,
            ["codewordLength"] = format.CodewordLength,
            ["frameErrors"] = options.FrameErrors,
            ["frames"] = options.Frames,
            ["time"] = options.Time?.TotalSeconds,
            ["threads"] = options.Threads,
            ["shardCount"] = options.Shard.Count,
            ["shards"] = null,
            ["countsOnlyStalls"] = options.CountsOnlyStalls,
            ["interleaverFile"] = interleaverFile,
        });

        // A JsonValue made from an int cannot be read as a double, but a parsed one can. So the settings pass through
        // text, as those from a file have.
        return new RunSettings(JsonNode.Parse(json.ToJsonString())!.AsObject());
    }

    /// <summary>Copies the settings into an object. Those that it has already keep their place in its order.</summary>
    public JsonObject AppendTo(JsonObject target) => target.Append(_json);

    /// <summary>The settings that keep this run's frames from being added to another's, or null if none does.</summary>
    public string? DifferenceFrom(RunSettings other, string otherName)
    {
        static string Show(JsonNode? value) => value?.ToString() ?? "not set";
        string[] differences =
        [
            .. from name in Identity
               where !JsonNode.DeepEquals(_json[name], other._json[name])
               select $"{name} is {Show(_json[name])}, but {Show(other._json[name])} {otherName}",
        ];
        return differences.Length == 0 ? null : string.Join("; ", differences);
    }

    // All that the counts depend on. A missing field counts as null, so a setting that files of earlier releases lack
    // must be null wherever it has the value that those releases used.
    private static JsonObject Identify(FrameFormat format, SimulationOptions options)
    {
        DecoderOptions decoder = options.Decoder;
        bool isSoft = options.Channel != ChannelKind.Bec;
        return new JsonObject { ["channel"] = EnumName.Of(options.Channel) }
            .Append(ResultJson.Settings(format.Code))
            .Append(new JsonObject
            {
                ["window"] = decoder.Window,
                ["iterations"] = decoder.Iterations,
                ["rounds"] = decoder.Rounds,
                ["algorithm"] = isSoft ? EnumName.Of(decoder.Algorithm) : null,
                ["earlyStop"] = isSoft ? decoder.EarlyStop : null,
                ["llrScale"] = isSoft && decoder.LlrScale != 1 ? decoder.LlrScale : null,
                ["fixedCode"] = options.FixedCode || format.Code.IsGiven,
            })
            .Append(ChannelSettings.Write(ChannelModel.Of(options, format), format.RateMatching));
    }
}
