using System.Text;

namespace TurboCoupling;

/// <summary>Turns bytes into text as people save it: UTF-8, 16 or 32, or else Windows-1252.</summary>
internal static class SavedText
{
    /// <summary>
    /// The text, with LF for CR and CRLF. Unicode's other line ends are kept, since they may be part of a comment or a
    /// string.
    /// </summary>
    /// <exception cref="InvalidDataException">The content is not text.</exception>
    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        // Joined files carry byte order marks in the middle, and DOS tools end a file with Ctrl-Z.
        string text = Detect(bytes).GetString(bytes)
            .Replace("\uFEFF", "", StringComparison.Ordinal)
            .TrimEnd('\x1A', '\0');
        return text.Contains('\0', StringComparison.Ordinal)
            ? throw BadData.Because($"The file holds binary data where text was expected.")
            : text.Replace("\r\n", "\n", StringComparison.Ordinal).Replace('\r', '\n');
    }

    // Without a byte order mark, the zero bytes of a first ASCII character give the encoding away.
    private static Encoding Detect(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0xFF, 0xFE, 0, 0, ..] or [> 0, 0, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, ..] => Encoding.BigEndianUnicode,
        _ => System.Text.Unicode.Utf8.IsValid(bytes) ? Encoding.UTF8
            : CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
    };
}
