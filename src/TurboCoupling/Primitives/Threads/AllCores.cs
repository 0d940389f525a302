using System.Runtime.ExceptionServices;

namespace TurboCoupling;

/// <summary>The library's parallel loop. A failure stops it, and is thrown as itself.</summary>
/// <remarks>Each thread takes one item at a time, since items often differ widely in their cost.</remarks>
internal static class AllCores
{
    /// <summary>Does the work for each item from 0 to <paramref name="count"/> − 1.</summary>
    public static void For(int count, Action<int> work, CancellationToken cancellation = default) =>
        For(count, Environment.ProcessorCount, (_, item) => work(item), cancellation);

    /// <summary>The same on a limited number of threads.</summary>
    /// <param name="count">The items.</param>
    /// <param name="threads">The most threads. A single one is the caller's.</param>
    /// <param name="work">Gets the number of its thread, from 0, and that of the item.</param>
    /// <param name="cancellation">Is looked at before each item.</param>
    public static void For(int count, int threads, Action<int, int> work, CancellationToken cancellation)
    {
        int taken = 0;
        void Run(int thread)
        {
            try
            {
                while (Interlocked.Increment(ref taken) - 1 is int item && item < count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    work(thread, item);
                }
            }
            finally
            {
                // After a failure this leaves the other threads nothing to take.
                Volatile.Write(ref taken, count);
            }
        }

        cancellation.ThrowIfCancellationRequested();
        if (Math.Min(threads, count) <= 1)
        {
            Run(0);
            return;
        }

        try
        {
            Parallel.For(0, Math.Min(threads, count), Run);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }

    /// <summary>The results of the work on each item, in the items' order.</summary>
    /// <param name="items">The items.</param>
    /// <param name="work">The work on one.</param>
    /// <param name="report">Receives the share of the items that is done, in ascending order.</param>
    /// <param name="cancellation">Is looked at before each item.</param>
    public static TResult[] Map<TItem, TResult>(
        TItem[] items, Func<TItem, TResult> work, Action<double>? report, CancellationToken cancellation)
    {
        var results = new TResult[items.Length];
        int done = 0;
        void Run(int item)
        {
            results[item] = work(items[item]);
            lock (results)
            {
                report?.Invoke((double)++done / items.Length);
            }
        }

        For(items.Length, Run, cancellation);
        return results;
    }

    /// <summary>The threads that are wanted, or one for each core, as far as they fit in half of the memory.</summary>
    public static int Affordable(long bytesEach, int? wanted)
    {
        long affordable = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2 / Math.Max(1, bytesEach);
        return (int)Math.Clamp(affordable, 1, wanted ?? Environment.ProcessorCount);
    }
}
