namespace TurboCoupling;

/// <summary>
/// Handles each report at once, on the reporting thread; <see cref="Progress{T}"/> would post it for later.
/// </summary>
internal sealed class CallbackProgress<T>(Action<T> handle) : IProgress<T>
{
    public void Report(T value) => handle(value);
}
