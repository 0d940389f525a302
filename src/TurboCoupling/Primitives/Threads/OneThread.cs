namespace TurboCoupling;

/// <summary>
/// Notices that an object which keeps working memory is used by two threads at once, which would mix up their data.
/// It must be a field that is not read-only.
/// </summary>
internal struct OneThread
{
    private int _isBusy;

    /// <summary>Marks the owner as busy until the result is disposed.</summary>
    /// <exception cref="InvalidOperationException">It is busy already.</exception>
    public static Turn Enter(ref OneThread guard, object owner) => Interlocked.Exchange(ref guard._isBusy, 1) == 0
        ? new Turn(ref guard._isBusy)
        : throw new InvalidOperationException(
            $"This {owner.GetType().Name} is in use on another thread; make one for each thread.");

    internal readonly ref struct Turn(ref int isBusy)
    {
        private readonly ref int _isBusy = ref isBusy;

        public void Dispose() => Volatile.Write(ref _isBusy, 0);
    }
}
