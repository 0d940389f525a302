namespace TurboCoupling.Cli;

/// <summary>Opens inputs, and puts the file's name on whatever is wrong with one.</summary>
internal static class InputFile
{
    /// <summary>Opens <paramref name="path"/>, or standard input for <c>-</c>.</summary>
    public static Stream Open(string path) => path switch
    {
        "-" => Console.OpenStandardInput(),
        _ when Directory.Exists(path) => throw new IOException($"'{path}' is a folder; name a file."),
        _ when !File.Exists(path) => throw new FileNotFoundException($"'{path}' does not exist."),
        _ => new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete),
    };

    public static T Read<T>(string path, Func<Stream, T> read)
    {
        using Stream stream = Open(path);
        try
        {
            return read(stream);
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"{(path == "-" ? "standard input" : path)}: {error.Message}", error);
        }
    }
}
