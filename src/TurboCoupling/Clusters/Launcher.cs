using System.Globalization;

namespace TurboCoupling;

/// <summary>Finds a process's <see cref="Shard"/> from the variables that Slurm and MPI launchers set.</summary>
internal static class Launcher
{
    // MPI first: under Slurm, mpirun starts its daemons with srun, whose numbers then count nodes.
    // SLURM_NTASKS is not here, because a plain batch script sees it although it runs once.
    private static readonly (string Rank, string Size)[] Launchers =
    [
        ("OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
        ("PMI_RANK", "PMI_SIZE"),
        ("SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
    ];

    /// <exception cref="FormatException">The variables name no shard.</exception>
    public static Shard Detect(Func<string, string?> variable) =>
        FromNumbers(name => variable(name) is { Length: > 0 } value ? Whole(value, name) : null);

    public static int Whole(string text, string what) =>
        int.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out int value)
            ? value
            : throw new FormatException($"{what} is '{text}', not a whole number.");

    private static Shard FromNumbers(Func<string, int?> variable)
    {
        Shard? task = ArrayTask(variable);
        Shard? rank = LauncherRank(variable);
        if (task is null && rank is null)
        {
            throw new FormatException("'auto' found no Slurm array, srun or mpirun around this process; write i/n.");
        }

        (task, rank) = (task ?? Shard.Whole, rank ?? Shard.Whole);
        int total = int.CreateSaturating((long)task.Count * rank.Count);
        return new Shard((task.Index * rank.Count) + rank.Index, total);
    }

    private static Shard? LauncherRank(Func<string, int?> variable)
    {
        foreach (var (rank, size) in Launchers)
        {
            if ((variable(rank), variable(size)) is (int index, int count))
            {
                return new Shard(index, count);
            }
        }

        return null;
    }

    private static Shard? ArrayTask(Func<string, int?> variable)
    {
        if (variable("SLURM_ARRAY_TASK_ID") is not int id)
        {
            return null;
        }

        int first = variable("SLURM_ARRAY_TASK_MIN") ?? 0, step = Math.Max(1, variable("SLURM_ARRAY_TASK_STEP") ?? 1);
        int count = variable("SLURM_ARRAY_TASK_COUNT")
            ?? throw new FormatException("SLURM_ARRAY_TASK_COUNT is not set; write i/n.");
        int last = first + ((count - 1) * step), highest = variable("SLURM_ARRAY_TASK_MAX") ?? last;

        // For a list of ids Slurm sets the step to 1, so 0,2,4 looks the same as 0,1,4.
        return highest == last && id <= last && (id - first) % step == 0
            ? new Shard((id - first) / step, count)
            : throw new FormatException(
                $"Slurm does not tell where task {id} stands among this array's {count} ids from {first} to {highest}. "
                + "Give evenly spaced ids as a range, such as --array=0-4:2, or write i/n.");
    }
}
