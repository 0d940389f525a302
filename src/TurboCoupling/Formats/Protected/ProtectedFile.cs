namespace TurboCoupling;

/// <summary>
/// Protects content against loss and damage, in a self-describing file of checksummed packets. Streams need not be
/// seekable and are left open; memory does not grow with their length. Thread-safe.
/// </summary>
public static class ProtectedFile
{
    /// <summary>Protects content. The same content and options give the same bytes.</summary>
    /// <param name="content">What to protect, read to its end.</param>
    /// <param name="output">Receives the protected file.</param>
    /// <param name="options">The code; rate 1/2 by default.</param>
    /// <param name="progress">Receives the number of bytes of content protected so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The lengths and the code.</returns>
    /// <exception cref="ArgumentException">The options do not suit a protected file. Nothing has been read.</exception>
    public static ProtectionReport Encode(
        Stream content,
        Stream output,
        ProtectionOptions? options = null,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(content);
        ArgumentNullException.ThrowIfNull(output);
        var planner = new SpanPlanner(options ?? new ProtectionOptions());
        return new ContentProtector(planner, planner.SpanLength, output).Protect(content, progress, cancellationToken);
    }

    /// <summary>Restores the content. Nothing is written before it has matched its hash.</summary>
    /// <param name="input">The protected file, read to its end. Of several joined files, the first is restored.</param>
    /// <param name="content">Receives the content; after an exception, a correct start of it.</param>
    /// <param name="progress">Receives the number of bytes of input read so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>The damage that was repaired.</returns>
    /// <exception cref="DataLossException">The file is beyond repair.</exception>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static RecoveryReport Decode(
        Stream input, Stream content, IProgress<long>? progress = null, CancellationToken cancellationToken = default)
    {
        RecoveryReport report = Restore(input, content, salvage: false, progress, cancellationToken);
        return report.IsComplete ? report : throw new DataLossException(report);
    }

    /// <summary>Restores what it can, even beyond repair, and writes zeros for the rest.</summary>
    /// <param name="input">The protected file, read to its end.</param>
    /// <param name="content">Receives the content.</param>
    /// <param name="progress">Receives the number of bytes of input read so far.</param>
    /// <param name="cancellationToken">Stops the work.</param>
    /// <returns>What is missing; check <see cref="RecoveryReport.IsComplete"/>.</returns>
    /// <exception cref="InvalidDataException">The input is no protected file, or one of a later version.</exception>
    public static RecoveryReport Salvage(
        Stream input,
        Stream content,
        IProgress<long>? progress = null,
        CancellationToken cancellationToken = default) =>
        Restore(input, content, salvage: true, progress, cancellationToken);

    /// <summary>Tells a protected file, of any version, from other files.</summary>
    /// <param name="bytes">Any stretch of the file. Of an undamaged file, 4096 bytes are enough.</param>
    /// <returns>Whether the bytes hold an intact packet.</returns>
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

    private static RecoveryReport Restore(
        Stream input, Stream content, bool salvage, IProgress<long>? progress, CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(content);
        return new ContentRestorer(content, salvage, cancellationToken)
            .Restore(new PacketScanner(input, progress, cancellationToken));
    }
}
