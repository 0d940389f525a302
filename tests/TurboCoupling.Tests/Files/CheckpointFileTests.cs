namespace TurboCoupling.Tests;

public sealed class CheckpointFileTests : IDisposable
{
    private readonly TemporaryFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    // It waits for three saves, which are a second apart.
    [Fact]
    [Trait("Category", "Slow")]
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
}
