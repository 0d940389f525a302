namespace TurboCoupling.Cli;

/// <summary>
/// An output that appears whole or not at all: it is written beside its target and renamed by <see cref="Commit"/>.
/// Standard output, pipes and devices cannot be renamed onto, so they are written directly.
/// </summary>
internal sealed class OutputFile : IDisposable
{
    private readonly Replacement? _replacement;

    private OutputFile(Stream stream, Replacement? replacement = null)
    {
        Stream = stream;
        _replacement = replacement;
    }

    public Stream Stream { get; }

    /// <summary>Opens <paramref name="path"/>, or standard output for <c>-</c>. A link is written through.</summary>
    /// <exception cref="IOException">The path exists and may not be replaced, or cannot be written.</exception>
    public static OutputFile Create(string path, bool overwrite)
    {
        if (path is "-" or "/dev/stdout")
        {
            return new OutputFile(Console.OpenStandardOutput());
        }

        if (path.Length == 0 || Directory.Exists(path) || Path.EndsInDirectorySeparator(path))
        {
            throw new IOException($"'{path}' is not a file name; name the file to write.");
        }

        var named = new FileInfo(path);
        var target = named.LinkTarget is null ? named : (FileInfo)named.ResolveLinkTarget(returnFinalTarget: true)!;
        if (TryOpenDirectly(named, target, overwrite) is { } direct)
        {
            return new OutputFile(direct);
        }

        return target.Exists && !overwrite
            ? throw Exists(path)
            : CreateBeside(target, path, overwrite);
    }

    /// <summary>Writes a whole text file, replacing any that is there.</summary>
    public static void Replace(string path, string text)
    {
        using OutputFile file = Create(path, overwrite: true);
        file.Stream.Write(System.Text.Encoding.UTF8.GetBytes(text));
        file.Commit();
    }

    /// <summary>Fails now, before long work, if <see cref="Replace"/> would fail later.</summary>
    public static void RequireWritable(string path) => Create(path, overwrite: true).Dispose();

    /// <summary>Flushes the output to disk and gives it its name. Without this call it is discarded.</summary>
    public void Commit()
    {
        Stream.Flush();
        if (_replacement is var (temporary, target, overwrite))
        {
            ((FileStream)Stream).Flush(flushToDisk: true);
            Stream.Dispose();
            File.Move(temporary, target, overwrite);
        }
    }

    public void Dispose()
    {
        Stream.Dispose();
        if (_replacement is not null)
        {
            File.Delete(_replacement.Temporary);
        }
    }

    private static OutputFile CreateBeside(FileInfo target, string path, bool overwrite)
    {
        // The system's errors quote this name, so it tells which output is meant.
        string stem = target.Name[..Math.Min(target.Name.Length, 50)];
        string temporary = Path.Combine(target.DirectoryName!, $".{stem}.{Path.GetRandomFileName()}.tmp");
        FileStreamOptions options = Unbuffered(FileMode.CreateNew);
        if (target.Exists && !OperatingSystem.IsWindows())
        {
            options.UnixCreateMode = target.UnixFileMode;
        }

        try
        {
            var replacement = new Replacement(temporary, target.FullName, overwrite);
            return new OutputFile(new FileStream(temporary, options), replacement);
        }
        catch (Exception e) when (e is DirectoryNotFoundException or UnauthorizedAccessException)
        {
            string reason = e is DirectoryNotFoundException ? "does not exist" : "is not writable";
            throw new IOException($"Cannot write '{path}': the folder '{target.DirectoryName}' {reason}.", e);
        }
    }

    // .NET does not tell a file's type. Devices are known by their folder, and pipes by being empty and unseekable.
    private static FileStream? TryOpenDirectly(FileInfo named, FileInfo target, bool overwrite)
    {
        bool device = IsDevice(named.FullName) || IsDevice(target.FullName);
        if (!device && target is not { Exists: true, Length: 0 })
        {
            return null;
        }

        var stream = new FileStream(named.FullName, Unbuffered(FileMode.Open));
        if (!stream.CanSeek || (device && (overwrite || target.Name is "null" or "full")))
        {
            return stream;
        }

        stream.Dispose();
        return device ? throw Exists(named.FullName) : null;
    }

    private static bool IsDevice(string path) => Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/proc/self/fd";

    // With no buffer, closing the stream after a full disk cannot fail a second time.
    private static FileStreamOptions Unbuffered(FileMode mode) =>
        new() { Mode = mode, Access = FileAccess.Write, Share = FileShare.ReadWrite, BufferSize = 0 };

    private static IOException Exists(string path) => new($"'{path}' exists; add --force to replace it.");

    private sealed record Replacement(string Temporary, string Target, bool Overwrite);
}
