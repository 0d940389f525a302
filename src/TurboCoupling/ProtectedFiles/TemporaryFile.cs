namespace TurboCoupling;

/// <summary>Stands in for a stream that cannot seek. It has no name, so not even a crash leaves it behind.</summary>
internal static class TemporaryFile
{
    /// <summary>
    /// Makes one beside <paramref name="output"/> if that is a file, since the system's folder is often small.
    /// </summary>
    /// <exception cref="IOException">No folder takes it.</exception>
    public static FileStream Near(Stream output)
    {
        string? beside = output is FileStream { Name: var name } && Path.IsPathRooted(name)
            && !name.StartsWith("/dev/", StringComparison.Ordinal) ? Path.GetDirectoryName(name) : null;
        return (beside is null ? null : TryCreate(beside)) ?? TryCreate(Path.GetTempPath()) ?? throw new IOException(
            $"An interleaved file needs a temporary file when it meets a pipe, but '{Path.GetTempPath()}' takes none; "
            + "name another folder in TMPDIR (TMP on Windows), or use files.");
    }

    private static FileStream? TryCreate(string folder)
    {
        FileStreamOptions options = new() { Mode = FileMode.CreateNew, Access = FileAccess.ReadWrite, BufferSize = 0 };
        string path = Path.Combine(folder, $".tcc.{Path.GetRandomFileName()}.tmp");
        try
        {
            if (OperatingSystem.IsWindows())
            {
                options.Options = FileOptions.DeleteOnClose;
                return new FileStream(path, options);
            }

            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
            var file = new FileStream(path, options);
            File.Delete(path);
            return file;
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return null;
        }
    }
}
