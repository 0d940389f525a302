namespace TurboCoupling.Tests;

public class StopPolicyTests
{
    private static readonly Layout Chain = new CoupledCode(Ensemble.Pic(0.5, memory: 2), 64, 20).Layout;

    [Theory]
    [InlineData(0, 0.1, 0.15, true, true)]
    [InlineData(0, 0.1, 0.15, false, false)]
    [InlineData(0, 0.1, 0.3, true, false)]
    [InlineData(0, 0.15, 0.15, true, false)]
    [InlineData(0, 0.1, null, true, false)]
    [InlineData(0.001, 0.001, 0.001, false, true)]
    [InlineData(0.001, 0.001, 0.1, false, false)]
    public void A_block_leaves_once_its_readers_have_had_their_say(
        double own, double next, double? last, bool isSure, bool leaves)
    {
        StopPolicy policy = Window(new());
        Visit(policy, 0, own, times: 3);
        Visit(policy, 1, next);
        Visit(policy, 2, last ?? 0, times: last is null ? 0 : 1);

        policy.IsFinished(0, _ => isSure).Should().Be(leaves);
    }

    [Theory]
    [InlineData(0, 1, true)]
    [InlineData(0.1, 9, false)]
    [InlineData(0.1, 10, true)]
    public void A_block_that_waits_for_sure_readers_gives_up_after_three_sweeps(double last, int visits, bool leaves)
    {
        StopPolicy policy = Window(new());
        policy.WaitsForReaders = true;
        Array.ForEach([0, 1], block => Visit(policy, block, 0));
        Visit(policy, 2, last, visits);

        policy.IsFinished(0, _ => true).Should().Be(leaves);
    }

    [Fact]
    public void Limited_rounds_are_all_run()
    {
        StopPolicy policy = Window(new() { Rounds = 5 });
        Array.ForEach([0, 1, 2], block => Visit(policy, block, 0));

        policy.IsFinished(0, _ => true).Should().BeFalse();
    }

    [Theory]
    [InlineData(0.5, 17)]
    [InlineData(0.001, 3)]
    public void A_block_on_its_floor_loses_patience_sooner(double uncertainty, int iterations)
    {
        StopPolicy policy = Window(new());

        Enumerable.Range(1, 99).First(_ => policy.EndsVisit(0, [uncertainty], crossings: 0)).Should().Be(iterations);
    }

    [Fact]
    public void A_settled_block_sleeps_through_progress_and_wakes_when_its_neighbour_is_stuck()
    {
        StopPolicy policy = Window(new());
        Visit(policy, 0, 0);

        Visit(policy, 1, 0.5);
        Visit(policy, 1, 0.001);
        policy.NeedsVisit(0).Should().BeFalse();

        Visit(policy, 1, 0.001, times: 2);
        policy.NeedsVisit(0).Should().BeTrue();
    }

    private static StopPolicy Window(DecoderOptions options)
    {
        var policy = new StopPolicy(Chain, frames: 1, options, window: 4);
        Array.ForEach([0, 1, 2, 3], policy.Open);
        return policy;
    }

    private static void Visit(StopPolicy policy, int block, double uncertainty, int times = 1)
    {
        for (int i = 0; i < times; i++)
        {
            policy.Leave(block, policy.EndsVisit(block, [uncertainty], crossings: 0));
        }
    }
}
