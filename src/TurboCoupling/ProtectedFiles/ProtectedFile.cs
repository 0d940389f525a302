using System.ComponentModel;

namespace TurboCoupling;

/// <summary>
/// Protects content against loss and damage, in a self-describing file of checksummed packets. Streams need not be
/// seekable and are left open; memory hardly grows with their length. Thread-safe.
/// </summary>
/// <remarks>
/// Content is coded in stripes of 8 MiB. An output that can seek gets their packets interleaved, so that it survives a
/// long hole. Then content or input that cannot seek passes through a temporary file, beside the output if that is a
/// file and otherwise in <see cref="Path.GetTempPath"/>. Where an input that can seek gives an
/// <see cref="IOException"/>, as a bad sector does, those bytes count as lost, and reading goes on.
/// </remarks>
public static partial class ProtectedFile
{
    /// <summary>Protects content. The same content, options and kind of output give the same bytes.</summary>
    /// <param name="content">What to protect, read to its end.</param>
    /// <param name="output">Receives the protected file.</param>
    /// <param name="options">The code; rate 1/2 by default.</param>
    /// <param name="progress">Receives the number of bytes of content protected so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The lengths and the code.</returns>
    /// <exception cref="ArgumentException">The options do not suit a protected file. Nothing has been read.</exception>
    /// <exception cref="IOException">The content changed its length while it was being interleaved.</exception>
    public static ProtectionReport Encode(
        Stream content,
        Stream output,
        ProtectionOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default) =>
        StreamAccess.Result(Protection(content, output, options, progress, isAsync: false, cancellationToken)());

    /// <summary>Restores the content. Nothing is written before it has matched its hash.</summary>
    /// <param name="input">The protected file, read to its end. Of several joined files, the first is restored.</param>
    /// <param name="content">Receives the content; after an exception, a correct start of it.</param>
    /// <param name="progress">Receives the number of bytes of input dealt with so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The damage that was repaired.</returns>
    /// <exception cref="DataLossException">The file is beyond repair.</exception>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static RecoveryReport Decode(
        Stream input,
        Stream content,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default) =>
        StreamAccess.Result(Recovery(input, content, Purpose.Decode, progress, isAsync: false, cancellationToken)());

    /// <summary>Restores what it can, even beyond repair, and writes zeros for the rest.</summary>
    /// <param name="input">The protected file, read to its end.</param>
    /// <param name="content">Receives the content.</param>
    /// <param name="progress">Receives the number of bytes of input dealt with so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>What is missing; check <see cref="RecoveryReport.IsComplete"/>.</returns>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static RecoveryReport Salvage(
        Stream input,
        Stream content,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default) =>
        StreamAccess.Result(Recovery(input, content, Purpose.Salvage, progress, isAsync: false, cancellationToken)());

    /// <summary>Decodes a file without writing anything, and measures how much more damage it would bear.</summary>
    /// <param name="input">The protected file, read to its end.</param>
    /// <param name="progress">Receives the number of bytes of input dealt with so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>Its <see cref="RecoveryReport.Condition"/> and <see cref="RecoveryReport.Margin"/>.</returns>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static RecoveryReport Verify(
        Stream input, IProgress<long>? progress = null, CancellationToken cancellationToken = default) =>
        StreamAccess.Result(
            Recovery(input, Stream.Null, Purpose.Verify, progress, isAsync: false, cancellationToken)());

    /// <summary>Tells a protected file, of any version, from other files.</summary>
    /// <param name="bytes">Any stretch of the file. Of an undamaged file, 4096 bytes are enough.</param>
    /// <returns>Whether the bytes hold an intact packet.</returns>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static bool HasPacket(ReadOnlySpan<byte> bytes)
    {
        for (; bytes.IndexOf(Packet.Signature) is >= 0 and int start; bytes = bytes[(start + 1)..])
        {
            if (Packet.TryRead(bytes[start..], out _))
            {
                return true;
            }
        }

        return false;
    }

    // These two check the arguments at once, and return the work.
    private static Func<ValueTask<ProtectionReport>> Protection(
        Stream content,
        Stream output,
        ProtectionOptions? options,
        IProgress<long>? progress,
        bool isAsync,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(content);
        ArgumentNullException.ThrowIfNull(output);
        var protector = new ContentProtector(options ?? new(), new(output, isAsync, cancellationToken), progress);
        return () => protector.ProtectAsync(new(content, isAsync, cancellationToken));
    }

    private static Func<ValueTask<RecoveryReport>> Recovery(
        Stream input,
        Stream content,
        Purpose purpose,
        IProgress<long>? progress,
        bool isAsync,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(content);
        var restorer = new ContentRestorer(new(content, isAsync, cancellationToken), purpose);
        return () => restorer.RestoreAsync(new(input, isAsync, cancellationToken), progress);
    }
}
