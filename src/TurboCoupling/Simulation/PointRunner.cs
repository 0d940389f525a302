namespace TurboCoupling;

/// <summary>Runs an engine on several threads, whose workers it keeps from point to point. For one run.</summary>
internal sealed class PointRunner(FrameEngine engine, FrameCounter counter, SimulationOptions options)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(100);

    private readonly IFrameWorker?[] _workers =
        new IFrameWorker?[AllCores.Affordable(engine.BytesPerWorker, options.Threads)];

    /// <summary>Simulates each point, in place, until its rule or the time ends it.</summary>
    public void Advance(
        ErrorCounts[] points, StopRule[] rules, TimeSpan? time, Action report, CancellationToken cancellationToken)
    {
        int together = engine.SharesWorkBetweenPoints ? points.Length : 1;
        for (int first = 0; first < points.Length; first += together)
        {
            Range range = first..(first + together);
            var group = new PointGroup(points[range], rules[range], time, counter);
            Simulate(group, () =>
            {
                group.Snapshot().CopyTo(points, first);
                report();
            }, cancellationToken);
        }
    }

    // A simulation runs for minutes or days, so its threads are its own and not the pool's. The caller's thread
    // reports the progress.
    private void Simulate(PointGroup group, Action report, CancellationToken cancellationToken)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        Task Start(int thread) => Task.Factory.StartNew(
            () => Work(group, ref _workers[thread], stop),
            CancellationToken.None,
            TaskCreationOptions.LongRunning,
            TaskScheduler.Default);

        Task all = Task.WhenAll(Enumerable.Range(0, _workers.Length).Select(Start));
        try
        {
            while (Task.WaitAny([all], ReportInterval) < 0)
            {
                report();
            }

            report();
        }
        finally
        {
            // Also reached when the caller's progress handler throws.
            stop.Cancel();
            all.GetAwaiter().GetResult();
        }

        cancellationToken.ThrowIfCancellationRequested();
    }

    private void Work(PointGroup group, ref IFrameWorker? worker, CancellationTokenSource stop)
    {
        try
        {
            while (!stop.IsCancellationRequested && group.Take() is { } batch)
            {
                worker ??= engine.CreateWorker();
                worker.Run(options.Shard.Batch(batch.Index), batch.Parameters, batch.Outcomes, stop.Token);
                group.Return(batch);
                if (group.IsComplete)
                {
                    stop.Cancel();
                }
            }
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            // The unfinished batch is not counted, so a resumed run repeats it.
        }
        catch
        {
            stop.Cancel();
            throw;
        }
    }
}
