namespace TurboCoupling;

/// <summary>
/// One of several equal shares of a simulation's frames. The shards of a run never overlap, and when the run ends by
/// <see cref="SimulationOptions.Frames"/> their counts add up to those of the unsplit run. Immutable.
/// </summary>
public sealed record Shard
{
    private const int MaxCount = 1_000_000;

    /// <summary>Names a shard.</summary>
    /// <param name="index">From 0 to <paramref name="count"/> − 1.</param>
    /// <param name="count">The number of shards, from 1 to a million.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public Shard(int index, int count)
    {
        Count = Require.InRange(count, 1, MaxCount, "The number of shards");
        Index = Require.InRange(index, 0, count - 1, "The shard's index");
    }

    /// <summary>The only shard of an unsplit run.</summary>
    public static Shard Whole { get; } = new(0, 1);

    /// <summary>Which shard this is, from 0.</summary>
    public int Index { get; }

    /// <summary>How many shards the run has.</summary>
    public int Count { get; }

    /// <summary>
    /// Reads <c>index/count</c>, or <c>auto</c> for the shard of this process in a Slurm array, under <c>srun</c> or
    /// <c>mpirun</c>, or in an array of either.
    /// </summary>
    /// <param name="text">The shard.</param>
    /// <param name="variable">Reads an environment variable for <c>auto</c>; by default, one of this process.</param>
    /// <returns>The shard.</returns>
    /// <exception cref="FormatException">The text is no shard, or no launcher tells which one this is.</exception>
    /// <exception cref="ArgumentOutOfRangeException">The index or the count is out of range.</exception>
    public static Shard Parse(string text, Func<string, string?>? variable = null)
    {
        ArgumentNullException.ThrowIfNull(text);
        return text.Split('/') switch
        {
            ["auto"] => Launcher.Detect(variable ?? Environment.GetEnvironmentVariable),
            [var index, var count] => new(Launcher.Whole(index, "The index"), Launcher.Whole(count, "The count")),
            _ => throw new FormatException($"'{text}' is not a shard; write i/n with i from 0, or auto."),
        };
    }

    /// <summary>The shard as <c>index/count</c>.</summary>
    /// <returns>The two numbers.</returns>
    public override string ToString() => Invariant($"{Index}/{Count}");

    /// <summary>
    /// The run's number for this shard's batch <paramref name="own"/>: batches are dealt out in turn.
    /// </summary>
    internal long Batch(long own) => (own * Count) + Index;

    /// <summary>How many of a run's first <paramref name="frames"/> fall to this shard.</summary>
    internal long ShareOf(long frames, int batchSize)
    {
        (long deals, long rest) = Math.DivRem(frames, (long)batchSize * Count);
        return (deals * batchSize) + Math.Clamp(rest - ((long)Index * batchSize), 0, batchSize);
    }
}
