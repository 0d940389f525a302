namespace TurboCoupling;

/// <summary>Finds the file that the system means by a path.</summary>
internal static class RealPath
{
    // Linux gives up after as many.
    private const int MostLinks = 40;

    private static readonly char[] Separators = [Path.DirectorySeparatorChar, Path.AltDirectorySeparatorChar];

    /// <summary>The full path with every link followed, in its folders too. The file need not exist.</summary>
    /// <remarks>
    /// .NET drops "folder/.." from a path or a link's target as text, which leads elsewhere if the folder is a link.
    /// </remarks>
    /// <exception cref="IOException">The links form a loop.</exception>
    public static string Of(string path)
    {
        int links = 0;
        string Follow(string folder, string rest)
        {
            string root = Path.GetPathRoot(rest) ?? "";
            string current = root.Length > 0 ? Path.GetFullPath(root, folder) : folder;
            foreach (string name in rest[root.Length..].Split(Separators, StringSplitOptions.RemoveEmptyEntries))
            {
                string next = Path.GetFullPath(Path.Join(current, name));
                string? target = new FileInfo(next).LinkTarget;
                if (target is not null && ++links > MostLinks)
                {
                    throw new IOException($"The links in '{path}' form a loop.");
                }

                current = target is null ? next : Follow(current, target);
            }

            return current;
        }

        // Windows itself drops "folder/.." from the path that it is given.
        return Follow(
            Path.IsPathFullyQualified(path) ? Path.GetPathRoot(path)! : Environment.CurrentDirectory,
            OperatingSystem.IsWindows() ? Path.GetFullPath(path) : path);
    }
}
