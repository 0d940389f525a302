namespace TurboCoupling.Tests;

public class ShardTests
{
    private const string Array =
        "SLURM_ARRAY_TASK_ID=14 SLURM_ARRAY_TASK_MIN=10 SLURM_ARRAY_TASK_STEP=2 SLURM_ARRAY_TASK_COUNT=4";

    [Theory]
    [InlineData(Array + " SLURM_PROCID=0 SLURM_NTASKS=2", "2/4")]
    [InlineData("SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=3", "1/3")]
    [InlineData("OMPI_COMM_WORLD_RANK=5 OMPI_COMM_WORLD_SIZE=8 SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "5/8")]
    [InlineData(Array + " SLURM_PROCID=1 SLURM_STEP_NUM_TASKS=2", "5/8")]
    public void Finds_its_share_from_the_launcher(string environment, string shard) =>
        Auto(environment).ToString().Should().Be(shard);

    [Theory]
    [InlineData("SLURM_PROCID=0 SLURM_NTASKS=2", "found no")]
    [InlineData(
        "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=1 SLURM_ARRAY_TASK_MAX=7 SLURM_ARRAY_TASK_COUNT=3",
        "where task 2 stands among this array's 3 ids from 1 to 7")]
    [InlineData(
        "SLURM_ARRAY_TASK_ID=2 SLURM_ARRAY_TASK_MIN=0 SLURM_ARRAY_TASK_MAX=4 SLURM_ARRAY_TASK_STEP=1 "
            + "SLURM_ARRAY_TASK_COUNT=3",
        "as a range, such as --array=0-4:2")]
    public void Refuses_to_guess(string environment, string reason) =>
        FluentActions.Invoking(() => Auto(environment)).Should().Throw<FormatException>().WithMessage($"*{reason}*");

    private static Shard Auto(string environment)
    {
        var variables = environment.Split(' ').Select(pair => pair.Split('=')).ToDictionary(p => p[0], p => p[1]);
        return Shard.Parse("auto", variables.GetValueOrDefault);
    }
}
