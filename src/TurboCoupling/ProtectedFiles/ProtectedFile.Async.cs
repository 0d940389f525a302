namespace TurboCoupling;

// These never read, write or flush a stream synchronously, and do their computing on the thread pool.
public static partial class ProtectedFile
{
    /// <summary>Does what <see cref="Encode"/> does, with only asynchronous reads and writes.</summary>
    /// <inheritdoc cref="Encode"/>
    public static Task<ProtectionReport> EncodeAsync(
        Stream content,
        Stream output,
        ProtectionOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default) =>
        Start(Protection(content, output, options, progress, isAsync: true, cancellationToken), cancellationToken);

    /// <summary>Does what <see cref="Decode"/> does, with only asynchronous reads and writes.</summary>
    /// <inheritdoc cref="Decode"/>
    public static Task<RecoveryReport> DecodeAsync(
        Stream input,
        Stream content,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default) =>
        Start(Recovery(input, content, Purpose.Decode, progress, isAsync: true, cancellationToken), cancellationToken);

    /// <summary>Does what <see cref="Salvage"/> does, with only asynchronous reads and writes.</summary>
    /// <inheritdoc cref="Salvage"/>
    public static Task<RecoveryReport> SalvageAsync(
        Stream input,
        Stream content,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default) =>
        Start(Recovery(input, content, Purpose.Salvage, progress, isAsync: true, cancellationToken), cancellationToken);

    /// <summary>Does what <see cref="Verify"/> does, with only asynchronous reads.</summary>
    /// <inheritdoc cref="Verify"/>
    public static Task<RecoveryReport> VerifyAsync(
        Stream input, IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        Start(
            Recovery(input, Stream.Null, Purpose.Verify, progress, isAsync: true, cancellationToken),
            cancellationToken);

    private static Task<T> Start<T>(Func<ValueTask<T>> work, CancellationToken cancellationToken) =>
        Task.Run(() => work().AsTask(), cancellationToken);
}
