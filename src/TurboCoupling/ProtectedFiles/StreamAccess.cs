using System.Diagnostics;

namespace TurboCoupling;

/// <summary>
/// A stream that is called only synchronously or only asynchronously, so that one method can serve both kinds of
/// caller. In the first case every task has ended when it is returned.
/// </summary>
internal sealed record StreamAccess(Stream Stream, bool IsAsync, CancellationToken CancellationToken)
{
    /// <summary>The result of work that used synchronous access alone.</summary>
    public static T Result<T>(ValueTask<T> work)
    {
        Debug.Assert(work.IsCompleted, "Synchronous work has waited.");
        return work.GetAwaiter().GetResult();
    }

    /// <summary>Reads at least so many bytes, unless the stream ends before.</summary>
    public ValueTask<int> ReadAsync(Memory<byte> buffer, int least)
    {
        CancellationToken.ThrowIfCancellationRequested();
        return IsAsync
            ? Stream.ReadAtLeastAsync(buffer, least, throwOnEndOfStream: false, CancellationToken)
            : new(Stream.ReadAtLeast(buffer.Span, least, throwOnEndOfStream: false));
    }

    public ValueTask WriteAsync(ReadOnlyMemory<byte> bytes)
    {
        CancellationToken.ThrowIfCancellationRequested();
        if (IsAsync)
        {
            return Stream.WriteAsync(bytes, CancellationToken);
        }

        Stream.Write(bytes.Span);
        return default;
    }

    /// <summary>Moves a stream that is being written.</summary>
    public async ValueTask MoveWriterAsync(long position)
    {
        // A seek would empty the stream's buffer synchronously.
        if (IsAsync)
        {
            await Stream.FlushAsync(CancellationToken).ConfigureAwait(false);
        }

        Stream.Position = position;
    }
}
