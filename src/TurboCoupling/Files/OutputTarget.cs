namespace TurboCoupling;

/// <summary>What the name of an output stands for, found without opening it.</summary>
internal sealed class OutputTarget
{
    private const string WindowsDevices = @"\\.\";
    private const UnixFileMode AnyWrite = UnixFileMode.UserWrite | UnixFileMode.GroupWrite | UnixFileMode.OtherWrite;

    /// <exception cref="IOException">The path cannot name a file.</exception>
    public OutputTarget(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        if (path.Length == 0 || Path.EndsInDirectorySeparator(path))
        {
            throw NoFileName(path);
        }

        // An open descriptor, such as /dev/stderr, may be a link to a pipe, which has no path.
        string named = Path.GetFullPath(path);
        string real = IsDevicePath(named) ? named : RealPath.Of(path);
        bool isDescriptor = Path.GetDirectoryName(real) == $"/proc/{Environment.ProcessId}/fd";
        File = new FileInfo(isDescriptor ? named : real);
        IsDevice = isDescriptor || IsDevicePath(real);
        IsDescriptor = isDescriptor || real == "/dev/stderr"
            || Path.GetDirectoryName(real) is "/dev/fd" or "/proc/self/fd";
        if (Directory.Exists(File.FullName))
        {
            throw NoFileName(path);
        }
    }

    /// <summary>The file itself, and not a link to it.</summary>
    public FileInfo File { get; }

    /// <summary>
    /// Whether it is a device. .NET does not tell the type of a file, so devices are known by their folder.
    /// </summary>
    public bool IsDevice { get; }

    /// <summary>Whether it names something that the process has open already.</summary>
    public bool IsDescriptor { get; }

    /// <summary>
    /// Whether it may be a pipe or a device. A pipe looks like an empty file, and cannot be opened just to find out,
    /// because its reader would take the closing for the end of the data.
    /// </summary>
    public bool MayBeStream => IsDevice || File is { Exists: true, Length: 0 };

    public bool HasContent => !IsDevice && File is { Exists: true, Length: > 0 };

    /// <summary>
    /// Whether the file is marked read-only. Renaming onto a file needs no right to write it, so the system would not
    /// stop it from being replaced.
    /// </summary>
    public bool IsReadOnly => !IsDevice && File.Exists && (OperatingSystem.IsWindows()
        ? File.IsReadOnly
        : (File.UnixFileMode & AnyWrite) == 0 || (File.IsReadOnly && !Environment.IsPrivilegedProcess));

    private static bool IsDevicePath(string path) => OperatingSystem.IsWindows()
        ? path.StartsWith(WindowsDevices, StringComparison.Ordinal)
        : Path.GetDirectoryName(path) is "/dev" or "/dev/fd" or "/proc/self/fd";

    private static IOException NoFileName(string path) => new($"'{path}' is not a file name; name the file to write.");
}
