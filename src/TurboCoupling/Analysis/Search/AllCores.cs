using System.Collections.Concurrent;
using System.Runtime.ExceptionServices;

namespace TurboCoupling;

/// <summary>Runs independent pieces of work of uneven length side by side.</summary>
internal static class AllCores
{
    /// <summary>The results in the items' order. A failure is thrown as itself.</summary>
    /// <param name="items">The items.</param>
    /// <param name="work">The work on one.</param>
    /// <param name="report">Receives the share of the items that is done, in ascending order.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    public static TResult[] Map<TItem, TResult>(
        TItem[] items, Func<TItem, TResult> work, Action<double>? report, CancellationToken cancellationToken)
    {
        var results = new TResult[items.Length];
        var indices = Partitioner.Create(Enumerable.Range(0, items.Length), EnumerablePartitionerOptions.NoBuffering);
        var options = new ParallelOptions
        {
            CancellationToken = cancellationToken,
            MaxDegreeOfParallelism = Environment.ProcessorCount,
        };
        int done = 0;
        try
        {
            Parallel.ForEach(indices, options, i =>
            {
                results[i] = work(items[i]);
                lock (results)
                {
                    report?.Invoke((double)++done / items.Length);
                }
            });
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }

        return results;
    }
}
