using System.ComponentModel;

namespace TurboCoupling;

/// <summary>Opens the file that the system means by a path, and names it in whatever is wrong with it.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class InputFile
{
    /// <summary>Reads a file, which another program may be replacing meanwhile.</summary>
    /// <typeparam name="T">What the file holds.</typeparam>
    /// <param name="path">The file. Links are followed as in <see cref="OutputFile"/>.</param>
    /// <param name="read">Reads the open file.</param>
    /// <returns>What <paramref name="read"/> returns.</returns>
    /// <exception cref="IOException">The file does not exist, or is a folder.</exception>
    /// <exception cref="InvalidDataException">
    /// <paramref name="read"/> threw one; the message starts with the path.
    /// </exception>
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        ArgumentNullException.ThrowIfNull(path);
        ArgumentNullException.ThrowIfNull(read);
        using FileStream stream = Open(path);
        try
        {
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{path}: {error.Message}", error);
        }
    }

    private static FileStream Open(string path)
    {
        // The system follows links by itself, but .NET would first drop "folder/.." as text.
        string real = path.Contains("..", StringComparison.Ordinal) ? RealPath.Of(path) : path;
        if (Directory.Exists(real))
        {
            throw new IOException($"'{path}' is a folder; name a file.");
        }

        return File.Exists(real)
            ? new FileStream(real, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete)
            : throw new FileNotFoundException($"'{path}' does not exist.");
    }
}
