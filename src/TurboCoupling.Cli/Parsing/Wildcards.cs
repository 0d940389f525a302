namespace TurboCoupling.Cli;

/// <summary>Expands <c>*</c> and <c>?</c> in file names, which the shells of Windows leave to the program.</summary>
internal static class Wildcards
{
    /// <summary>The matching files in order, or the path itself if there are none.</summary>
    public static string[] Expand(string path)
    {
        string folder = Path.GetDirectoryName(path) ?? "", pattern = Path.GetFileName(path);
        var searched = new DirectoryInfo(Path.Combine(".", folder));
        FileInfo[] matches = pattern.AsSpan().ContainsAny('*', '?') && searched.Exists
            ? searched.GetFiles(pattern, new EnumerationOptions())
            : [];
        return matches.Length == 0
            ? [path]
            : [.. matches.Select(file => Path.Join(folder, file.Name)).Order(StringComparer.Ordinal)];
    }
}
