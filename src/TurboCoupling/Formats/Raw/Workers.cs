using System.Runtime.ExceptionServices;

namespace TurboCoupling;

/// <summary>Shares out items among threads that each need a decoder or the like. Not thread-safe itself.</summary>
/// <param name="count">The most threads.</param>
/// <param name="create">Makes what a thread works with, when it is first needed.</param>
internal sealed class Workers<T>(int count, Func<T> create)
    where T : class
{
    private readonly T?[] _workers = new T?[count];

    public int Count => _workers.Length;

    /// <summary>One for the caller's own use, outside <see cref="ForEach"/>.</summary>
    public T First => _workers[0] ??= create();

    /// <summary>Any worker may get any item, so none may remember the last. A failure is thrown as itself.</summary>
    public void ForEach(int items, Action<T, int> work)
    {
        int taken = 0, threads = Math.Min(Count, items);
        void Run(int slot)
        {
            try
            {
                while (Interlocked.Increment(ref taken) - 1 is int item && item < items)
                {
                    work(_workers[slot] ??= create(), item);
                }
            }
            finally
            {
                // After a failure this stops the other threads too.
                Volatile.Write(ref taken, items);
            }
        }

        if (threads <= 1)
        {
            Run(0);
            return;
        }

        try
        {
            Parallel.For(0, threads, Run);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
