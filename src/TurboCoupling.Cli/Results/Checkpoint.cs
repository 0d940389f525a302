namespace TurboCoupling.Cli;

/// <summary>The file that a running simulation resumes from and keeps saving to. One run holds it at a time.</summary>
/// <param name="path">The file.</param>
/// <param name="warn">Is told when saving along the way starts to fail.</param>
internal sealed class Checkpoint(string path, Action<string>? warn = null) : IDisposable
{
    private readonly CheckpointFile _file =
        new(path, error => warn?.Invoke($"{error.Message} The run goes on, and saving is tried again."));

    private IReadOnlyList<ErrorCounts> _stored = [];

    /// <summary>The run with the counts that the file already holds for its points.</summary>
    public SimulationRun Resume(SimulationRun run)
    {
        if (!_file.HasContent)
        {
            return run;
        }

        SimulationRun stored = ResultFile.Load(_file.Path);
        string? difference = stored.DifferenceFrom(run, "now") ?? (stored.Shards.SequenceEqual(run.Shards)
            ? null
            : $"it holds shard {string.Join(", ", stored.Shards)}, not {run.Shards[0]}");
        if (difference is not null)
        {
            throw new UsageException($"'{path}' is from other settings: {difference}.\nUse those, or another file.");
        }

        _stored = stored.Counts;
        var known = _stored.ToDictionary(point => point.Parameter);
        return run with { Counts = [.. run.Counts.Select(point => known.GetValueOrDefault(point.Parameter, point))] };
    }

    public void SaveIfDue(SimulationRun run) => _file.SaveIfDue(() => ToJson(run));

    /// <summary>Saves the run at its end.</summary>
    public void Save(SimulationRun run) => _file.SaveLast(ToJson(run));

    public void Dispose() => _file.Dispose();

    // The run, followed by the stored points that it did not ask for.
    private string ToJson(SimulationRun run) => SimulationReport
        .Of(run with { Counts = [.. run.Counts.UnionBy(_stored, point => point.Parameter)] })
        .ToText(ReportFormat.Json);
}
