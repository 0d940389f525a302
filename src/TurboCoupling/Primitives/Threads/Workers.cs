namespace TurboCoupling;

/// <summary>
/// Runs the loop of <see cref="AllCores"/> for work that needs a decoder or the like on each thread, and keeps those
/// from one loop to the next. Not thread-safe itself.
/// </summary>
/// <param name="count">The most threads.</param>
/// <param name="create">Makes what a thread works with, when it is first needed.</param>
internal sealed class Workers<T>(int count, Func<T> create)
    where T : class
{
    private readonly T?[] _workers = new T?[count];

    public int Count => _workers.Length;

    /// <summary>One for the caller's own use, outside <see cref="ForEach"/>.</summary>
    public T First => _workers[0] ??= create();

    /// <summary>Any worker may get any item, so none may remember the last.</summary>
    public void ForEach(int items, Action<T, int> work, CancellationToken cancellation = default) =>
        AllCores.For(items, Count, (thread, item) => work(_workers[thread] ??= create(), item), cancellation);
}
