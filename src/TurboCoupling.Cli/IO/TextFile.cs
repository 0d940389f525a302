using System.Text;

namespace TurboCoupling.Cli;

/// <summary>Reads a saved result as text, in UTF-8 or whatever its byte-order mark says.</summary>
internal static class TextFile
{
    private const int MaxLength = 64 << 20;

    /// <summary>The text with LF line ends.</summary>
    public static string Read(Stream stream)
    {
        using var reader = new StreamReader(stream, leaveOpen: true);
        var text = new StringBuilder();
        Span<char> chunk = stackalloc char[4096];
        for (int read; (read = reader.Read(chunk)) > 0;)
        {
            text.Append(chunk[..read]);
            if (text.Length > MaxLength || chunk[..read].Contains('\0'))
            {
                throw new InvalidDataException(
                    $"A result is text of at most {MaxLength >> 20} MiB, in UTF-8 or with a byte-order mark.");
            }
        }

        return text.ToString().TrimStart('\uFEFF').TrimEnd('\x1A').ReplaceLineEndings("\n");
    }
}
