namespace TurboCoupling.Tests;

public class AllCoresTests
{
    [Theory]
    [InlineData(0, 4)]
    [InlineData(1000, 1)]
    [InlineData(1000, 7)]
    public void Each_item_is_done_once_and_no_worker_by_two_threads(int items, int threads)
    {
        int[] done = new int[items];
        var workers = new Workers<int[]>(threads, () => new int[1]);

        workers.ForEach(items, (isBusy, item) =>
        {
            Interlocked.Exchange(ref isBusy[0], 1).Should().Be(0);
            Interlocked.Increment(ref done[item]);
            isBusy[0] = 0;
        });

        done.Should().Equal(Enumerable.Repeat(1, items));
    }

    [Fact]
    public void A_failure_is_thrown_as_itself_and_ends_the_loop()
    {
        int started = 0;
        void Work(int thread, int item)
        {
            Interlocked.Increment(ref started);
            throw new InvalidDataException();
        }

        FluentActions.Invoking(() => AllCores.For(1000, threads: 3, Work, default))
            .Should().ThrowExactly<InvalidDataException>();
        started.Should().BeInRange(1, 3);
    }

    [Fact]
    public void Cancelling_stops_it_between_items()
    {
        using var source = new CancellationTokenSource();

        FluentActions.Invoking(() => AllCores.For(int.MaxValue, _ => source.Cancel(), source.Token))
            .Should().Throw<OperationCanceledException>();
    }
}
