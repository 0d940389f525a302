namespace TurboCoupling.Cli;

/// <summary>Files as the command line names them, where <c>-</c> is standard input or output.</summary>
internal static class FileArgument
{
    public static T Read<T>(string path, Func<Stream, T> read)
    {
        if (path != "-")
        {
            return InputFile.Read(path, read);
        }

        try
        {
            return read(Console.OpenStandardInput());
        }
        catch (InvalidDataException error)
        {
            throw new InvalidDataException($"standard input: {error.Message}", error);
        }
    }

    /// <summary>Begins an output, which replaces a file only with <c>--force</c>.</summary>
    public static OutputFile Create(string path, bool force)
    {
        try
        {
            return StandardOutput.IsNamedBy(path) ? new(StandardOutput.Open()) : OutputFile.Create(path, force);
        }
        catch (FileConflictException conflict)
        {
            throw new IOException(NeedsForce(conflict), conflict);
        }
    }

    public static string NeedsForce(FileConflictException conflict) =>
        $"{conflict.Message.TrimEnd('.')}; add --force to replace it.";
}
