using System.Diagnostics;

namespace TurboCoupling.Cli;

/// <summary>The file that a running simulation resumes from and keeps saving to. One run holds it at a time.</summary>
internal sealed class Checkpoint : IDisposable
{
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    private readonly string _path;
    private readonly FileStream _lock;
    private readonly Stopwatch _sinceSaved = Stopwatch.StartNew();
    private IReadOnlyList<ErrorCounts> _stored = [];

    public Checkpoint(string path)
    {
        _path = path;
        try
        {
            // The system drops the lock with the process, so a lock file left by a crash is harmless.
            _lock = new FileStream(
                path + ".lock", FileMode.OpenOrCreate, FileAccess.Write, FileShare.None, 0, FileOptions.DeleteOnClose);
        }
        catch (IOException) when (File.Exists(path + ".lock"))
        {
            throw new IOException(
                $"Another run is writing '{path}'. "
                + "Give each its own file; {shard} in the name stands for the shard.");
        }
    }

    /// <summary>The run with the counts that the file already holds for its points.</summary>
    public SimulationRun Resume(SimulationRun run)
    {
        if (new FileInfo(_path) is not { Exists: true, Length: > 0 })
        {
            return run;
        }

        SimulationRun stored = ResultFile.Load(_path);
        string? difference = stored.DifferenceFrom(run, "now") ?? (stored.Shards.SequenceEqual(run.Shards)
            ? null
            : $"it holds shard {string.Join(", ", stored.Shards)}, not {run.Shards[0]}");
        if (difference is not null)
        {
            throw new UsageException($"'{_path}' is from other settings: {difference}.\nUse those, or another file.");
        }

        _stored = stored.Counts;
        var known = _stored.ToDictionary(point => point.Parameter);
        return run with { Counts = [.. run.Counts.Select(point => known.GetValueOrDefault(point.Parameter, point))] };
    }

    public void SaveIfDue(SimulationRun run)
    {
        if (_sinceSaved.Elapsed >= Interval)
        {
            Save(run);
        }
    }

    /// <summary>Saves the run, followed by the stored points that it did not ask for.</summary>
    public void Save(SimulationRun run)
    {
        ResultFile.Save(run with { Counts = [.. run.Counts.UnionBy(_stored, point => point.Parameter)] }, _path);
        _sinceSaved.Restart();
    }

    public void Dispose() => _lock.Dispose();
}
