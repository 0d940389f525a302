namespace TurboCoupling.Cli.Tests;

public sealed class CheckpointFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public void A_failed_save_is_told_once_and_the_work_goes_on()
    {
        var failures = new List<Exception>();
        using var file = new CheckpointFile(_folder["run.json"], failures.Add);
        int tries = 0;
        string Text() => ++tries < 3 ? throw new UnauthorizedAccessException() : "third";

        SpinWait.SpinUntil(() =>
        {
            file.SaveIfDue(Text);
            return tries == 3;
        });

        failures.Should().ContainSingle();
        File.ReadAllText(_folder["run.json"]).Should().Be("third");
    }

    [Fact]
    public void A_passing_failure_is_waited_out()
    {
        int tries = 0;

        Retry.For(TimeSpan.FromMinutes(1), () => _ = ++tries < 3 ? throw new UnauthorizedAccessException() : 0);

        tries.Should().Be(3);
    }

    [Fact]
    public async Task A_run_that_cannot_be_saved_prints_its_counts()
    {
        string path = _folder["run.json"];
        using var interrupt = new CancellationTokenSource();
        string[] args = [.. "simulate -K 64 -L 4 --epsilon 0.7 -e 0 -n 1e12 -t 1 --format csv -o".Split(' '), path];
        Task<TccRun> running = Task.Run(() => TccRun.Of(args, _ => null, interrupt.Token));
        SpinWait.SpinUntil(() => running.IsCompleted || File.Exists(path));
        File.SetAttributes(path, FileAttributes.ReadOnly);
        await interrupt.CancelAsync();

        TccRun run = await running;

        File.SetAttributes(path, FileAttributes.Normal);
        run.Exit.Should().Be(2);
        run.Error.Should().ContainAll("not saved", "read-only");
        run.Out.Should().StartWith("epsilon,").And.Contain("\n0.7,");
        _folder.Names.Should().Equal("run.json");
    }
}
