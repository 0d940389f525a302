using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc merge</c>.</summary>
internal sealed class MergeVerb : Verb
{
    private const int MostShardsNamed = 50;

    private readonly Argument<string[]> _files;
    private readonly Option<string> _file;
    private readonly Option<bool> _force;
    private readonly OutputOptions _output;

    public MergeVerb()
        : base("merge", "Add up the shards of a simulation", "tcc merge shard-*.json -o all.json")
    {
        _files = Command.AddArgument<string[]>(
            "FILES", ArgumentArity.OneOrMore, "Results of 'tcc simulate --shard', or of earlier merges");
        _file = Command.AddValue("-o, --output FILE.json", "Save the sum");
        _force = Command.AddFlag("-f, --force", "Replace an output that holds anything but part of this sum");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        string? plot = _output.ReadPlot(run);
        ReportFormat format = _output.ReadFormat(run, _file);
        string? path = run.Read(_file, name => name == "-" ? null : ResultFile.RequireWritable(name));
        run.Refuse("without an output file", path is null ? [_force] : []);
        (string Name, SimulationRun Run)[] parts = [.. run.Get(_files)!.Select(name => (name, ResultFile.Load(name)))];
        RequireDistinctShardsOfOneRun(parts);

        SimulationRun sum = Sum([.. parts.Select(part => part.Run)]);
        if (path is not null)
        {
            if (!run.Has(_force) && new FileInfo(path) is { Exists: true, Length: > 0 } && !IsPartOf(path, sum))
            {
                throw new UsageException(_file, $"'{path}' holds something else; add --force to replace it.");
            }

            ResultFile.Save(sum, path);
        }

        WarnOfGaps(run, parts, sum);
        SimulationReport.Of(sum).Write(run.Terminal.Out, format);
        if (plot is not null)
        {
            SvgChart.Save(ErrorRateChart.Of(sum, run.CancellationToken), plot);
        }

        return ExitCode.Done;
    }

    private static SimulationRun Sum(SimulationRun[] parts)
    {
        var settings = (JsonObject)parts[0].Settings.DeepClone();
        var shards = parts.SelectMany(part => part.Shards).Order();
        settings["shards"] = new JsonArray([.. shards.Select(shard => (JsonNode)shard)]);
        var points = parts.SelectMany(part => part.Counts).GroupBy(point => point.Parameter);
        return new SimulationRun(settings, [.. points.Select(same => same.Aggregate((a, b) => a.Add(b)))]);
    }

    private static void RequireDistinctShardsOfOneRun((string Name, SimulationRun Run)[] parts)
    {
        var holders = new Dictionary<int, string>();
        foreach (var (name, part) in parts)
        {
            if (part.DifferenceFrom(parts[0].Run, $"in '{parts[0].Name}'") is { } difference)
            {
                throw new UsageException($"'{name}' is from another run: {difference}.");
            }

            foreach (int shard in part.Shards)
            {
                if (!holders.TryAdd(shard, name))
                {
                    throw new UsageException(
                        $"Shard {shard}/{part.ShardCount} is a duplicate: "
                        + $"it is in both '{holders[shard]}' and '{name}'.");
                }
            }
        }
    }

    // An earlier merge of the same shards may be brought up to date without losing anything.
    private static bool IsPartOf(string path, SimulationRun sum)
    {
        try
        {
            bool IsCovered(ErrorCounts point) =>
                sum.Counts.Any(now => now.Parameter == point.Parameter && now.Frames >= point.Frames);

            SimulationRun old = ResultFile.Load(path);
            return old.DifferenceFrom(sum, "") is null
                && old.Shards.All(sum.Shards.Contains)
                && old.Counts.All(IsCovered);
        }
        catch (InvalidDataException)
        {
            return false;
        }
    }

    private static void WarnOfGaps(Invocation run, (string Name, SimulationRun Run)[] parts, SimulationRun sum)
    {
        int[] missing = [.. Enumerable.Range(0, sum.ShardCount).Except(sum.Shards)];
        if (missing.Length > 0)
        {
            string more = missing.Length > MostShardsNamed ? $" and {missing.Length - MostShardsNamed} more" : "";
            string named = string.Join(", ", missing.Take(MostShardsNamed));
            run.Warn($"missing shards: {named}{more} (of {sum.ShardCount}).");
        }

        foreach (var (name, _) in parts.Where(part => part.Run.Counts.Count < sum.Counts.Count))
        {
            run.Warn($"'{name}' lacks some of the points.");
        }

        if (parts.DistinctBy(part => part.Run.Settings["frames"]?.ToString()).Select(part => part.Name).ToArray()
            is [var one, var other, ..])
        {
            run.Warn($"'{one}' and '{other}' were run to different -n, so the sum is not that of an unsplit run.");
        }

        bool onlyStalls = parts.All(part => part.Run.Settings.Optional<bool>("countsOnlyStalls") is true);
        bool IsUnfinished(ErrorCounts point) => sum.IsUnfinished(
            onlyStalls && point.StalledFrames is long stalled ? point with { FrameErrors = stalled } : point);
        if (missing.Length == 0 && sum.Counts.FirstOrDefault(IsUnfinished) is { } point)
        {
            run.Warn($"the point {point.Parameter} has only {point.Frames} frames; a shard has not finished.");
        }
    }
}
