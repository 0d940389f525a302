using System.ComponentModel;

namespace TurboCoupling;

/// <summary>
/// An output that appears whole or not at all: it is written beside its target and renamed by <see cref="Commit"/>.
/// Pipes and devices cannot be renamed onto, so they are written directly.
/// </summary>
/// <remarks>Links are written through. A replaced file keeps its mode, and a read-only one is refused.</remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class OutputFile : IDisposable
{
    private const string StandardOutput = "/dev/stdout";

    // Long enough for a virus scanner or a reader to let go of the target.
    private static readonly TimeSpan RenamePatience = TimeSpan.FromSeconds(0.5);

    private readonly Replacement? _replacement;

    /// <summary>Wraps a stream that is written directly, so that a caller can treat it as it does a file.</summary>
    /// <param name="stream">The stream, which is disposed with this object.</param>
    public OutputFile(Stream stream) => Stream = stream ?? throw new ArgumentNullException(nameof(stream));

    private OutputFile(Stream stream, Replacement replacement)
        : this(stream) => _replacement = replacement;

    /// <summary>Takes the content.</summary>
    public Stream Stream { get; }

    /// <summary>Whether this is a pipe or a device, which cannot take back what it was given.</summary>
    internal bool IsDirect => _replacement is null;

    /// <summary>Begins a file.</summary>
    /// <param name="path">Its name.</param>
    /// <param name="overwrite">Whether it may replace one.</param>
    /// <returns>The output, to be committed.</returns>
    /// <exception cref="FileConflictException">The file exists and may not be replaced.</exception>
    /// <exception cref="IOException">It cannot be written.</exception>
    public static OutputFile Create(string path, bool overwrite)
    {
        // If the standard output is a file, opening it by this name would give a second position in that file, and the
        // two writers would overwrite each other.
        if (path == StandardOutput)
        {
            return new OutputFile(Console.OpenStandardOutput());
        }

        OutputTarget target = WritableTarget(path);
        if (TryOpenDirectly(target, path, overwrite) is { } direct)
        {
            return new OutputFile(direct);
        }

        return target.File.Exists && !overwrite ? throw Exists(path) : CreateBeside(target.File, path, overwrite);
    }

    /// <summary>Writes a whole text file, replacing any that is there.</summary>
    /// <param name="path">Its name.</param>
    /// <param name="text">The content, which is written in UTF-8.</param>
    /// <exception cref="IOException">The file cannot be written, and is as it was.</exception>
    public static void Replace(string path, string text)
    {
        using OutputFile file = Create(path, overwrite: true);
        file.Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
        file.Commit();
    }

    /// <summary>Fails now, before long work, if <see cref="Replace"/> would fail later. It opens no pipe.</summary>
    /// <param name="path">The file's name.</param>
    /// <exception cref="IOException">The file cannot be written.</exception>
    public static void RequireWritable(string path)
    {
        if (path != StandardOutput && WritableTarget(path) is { MayBeStream: false } target)
        {
            CreateBeside(target.File, path, overwrite: true).Dispose();
        }
    }

    /// <summary>Tells, without opening it, whether a path may name a pipe or a device.</summary>
    /// <param name="path">The path.</param>
    /// <returns>True for those, and for an empty file, which looks the same.</returns>
    /// <exception cref="IOException">The path cannot name a file.</exception>
    public static bool MayBeStream(string path) => new OutputTarget(path).MayBeStream;

    /// <summary>Flushes the output to disk and gives it its name. Without this call it is discarded.</summary>
    /// <exception cref="IOException">The target cannot be replaced, and is as it was.</exception>
    public void Commit()
    {
        Stream.Flush();
        if (_replacement is not var (temporary, target, overwrite))
        {
            return;
        }

        ((FileStream)Stream).Flush(flushToDisk: true);
        Stream.Dispose();
        try
        {
            Retry.For(RenamePatience, () => File.Move(temporary, target, overwrite));
        }
        catch (UnauthorizedAccessException error)
        {
            throw new IOException($"Cannot replace '{target}': it is open in another program, or protected.", error);
        }
    }

    /// <summary>Closes the output, and discards it unless it was committed.</summary>
    public void Dispose()
    {
        Stream.Dispose();
        if (_replacement is not null && File.Exists(_replacement.Temporary))
        {
            File.Delete(_replacement.Temporary);
        }
    }

    private static OutputTarget WritableTarget(string path) => new OutputTarget(path) is { IsReadOnly: false } target
        ? target
        : throw new IOException($"'{path}' is read-only; make it writable, or name another file.");

    private static OutputFile CreateBeside(FileInfo target, string path, bool overwrite)
    {
        // The system's errors quote the temporary name, so it starts with the target's, cut short to keep it legal.
        string stem = target.Name[..Math.Min(target.Name.Length, 50)];
        string temporary = Path.Combine(target.DirectoryName!, $".{stem}.{Path.GetRandomFileName()}.tmp");
        try
        {
            return new OutputFile(CreateLike(target, temporary), new(temporary, target.FullName, overwrite));
        }
        catch (Exception e) when (e is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            string reason = e is DirectoryNotFoundException ? "does not exist" : "is not writable";
            throw new IOException($"Cannot write '{path}': the folder '{target.DirectoryName}' {reason}.", e);
        }
    }

    private static FileStream CreateLike(FileInfo model, string path)
    {
        FileStreamOptions options = Unbuffered(FileMode.CreateNew);
        if (!model.Exists || OperatingSystem.IsWindows())
        {
            return new FileStream(path, options);
        }

        // The new file may have another owner than the old one, and must not run with that owner's rights.
        UnixFileMode mode = model.UnixFileMode & ~(UnixFileMode.SetUser | UnixFileMode.SetGroup);
        options.UnixCreateMode = mode;
        var stream = new FileStream(path, options);
        try
        {
            // The umask may have taken bits out of the mode that the file was created with.
            File.SetUnixFileMode(stream.SafeFileHandle, mode);
        }
        catch (Exception error) when (Retry.IsFileError(error))
        {
            // FAT and some network file systems have no modes to set.
        }

        return stream;
    }

    /// <summary>Opens a pipe or a device; null for an ordinary file.</summary>
    /// <remarks>
    /// A device that can seek, such as a disk, holds data and so needs permission to overwrite, unlike /dev/null and
    /// /dev/full.
    /// </remarks>
    private static FileStream? TryOpenDirectly(OutputTarget target, string path, bool overwrite)
    {
        if (!target.MayBeStream)
        {
            return null;
        }

        var stream = new FileStream(target.File.FullName, Unbuffered(FileMode.Open));
        if (!stream.CanSeek || (target.IsDevice && (overwrite || target.File.Name is "null" or "full")))
        {
            // Opening a descriptor's file by its name starts at position 0. After > the shell has emptied the file, and
            // after >> it is to be added to, so the end is right for both.
            if (stream.CanSeek && target.IsDescriptor)
            {
                stream.Seek(0, SeekOrigin.End);
            }

            return stream;
        }

        stream.Dispose();
        return target.IsDevice ? throw Exists(path) : null;
    }

    // With no buffer, closing the stream after a full disk cannot fail a second time.
    private static FileStreamOptions Unbuffered(FileMode mode) =>
        new() { Mode = mode, Access = FileAccess.Write, Share = FileShare.ReadWrite, BufferSize = 0 };

    private static FileConflictException Exists(string path) => new($"'{path}' exists.");

    private sealed record Replacement(string Temporary, string Target, bool Overwrite);
}
