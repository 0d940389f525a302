namespace TurboCoupling.Cli;

/// <summary>Which raw format a file's name stands for.</summary>
internal static class RawEndings
{
    private static readonly Dictionary<string, RawFormat> Formats = new(StringComparer.OrdinalIgnoreCase)
    {
        [".txt"] = RawFormat.Text,
        [".csv"] = RawFormat.Text,
        [".tsv"] = RawFormat.Text,
        [".npy"] = RawFormat.Npy,
        [".f32"] = RawFormat.F32,
        [".i8"] = RawFormat.I8,
        [".i16"] = RawFormat.I16,
        [".bin"] = RawFormat.Packed,
        [".u8"] = RawFormat.Unpacked,
    };

    public static string List { get; } = string.Join(", ", Formats.Keys);

    /// <summary>The ending of each format, without its dot.</summary>
    public static IEnumerable<string> Names => Formats.DistinctBy(each => each.Value).Select(each => each.Key[1..]);

    public static RawFormat Parse(string name) => Formats.TryGetValue($".{name}", out RawFormat format)
        ? format
        : throw new FormatException($"'{name}' is none of {string.Join(", ", Names)}.");

    public static bool IsKnown(string path) => Formats.ContainsKey(Path.GetExtension(path));

    /// <summary>Pipes and other names without an ending carry text.</summary>
    public static RawFormat FormatOf(string path) =>
        Formats.TryGetValue(Path.GetExtension(path), out RawFormat format) ? format
        : !Path.HasExtension(path) ? RawFormat.Text
        : throw new UsageException($"The ending of '{path}' names no raw format; use one of {List}.");
}
