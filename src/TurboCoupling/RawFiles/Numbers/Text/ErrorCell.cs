using System.Text.RegularExpressions;

namespace TurboCoupling;

/// <summary>
/// Finds what spreadsheets and other programs write in place of a number, such as <c>#DIV/0!</c> or <c>NA</c>. The
/// parser would take such a cell for a comment or a heading, and drop values without a word.
/// </summary>
internal static partial class ErrorCell
{
    /// <summary>The first such cell of a line, or null. Those further inside a comment do not count.</summary>
    /// <param name="line">The whole line.</param>
    /// <param name="contentLength">Where its comment seems to start; its length if there is none.</param>
    public static string? Find(ReadOnlySpan<char> line, int contentLength)
    {
        // Every cell of the pattern has a # or %, which would have ended the content, or one of these letters. So most
        // lines of numbers are spared the regular expression.
        if (contentLength == line.Length && !line.ContainsAny('N', 'n', 'r'))
        {
            return null;
        }

        foreach (ValueMatch match in Pattern().EnumerateMatches(line))
        {
            return match.Index <= contentLength ? line.Slice(match.Index, match.Length).ToString() : null;
        }

        return null;
    }

    [GeneratedRegex(
        """
        (?<=^|[\s,;|"'\[])
        (
            \#[¡¿]?\p{Lu}[\p{Lu}/0_.]*[!?]                    # #DIV/0!, #NAME?, #WERT!
          | \#(\p{Lu}{1,2}/\p{Lu}{1,2}|NV|GETTING_DATA)       # #N/A in several languages
          | (?<=[0-9]"?[,;\t]"?)\#\p{Lu}[\p{Lu}/0_.]+(?!\ +\S)  # #YOK, and others without a mark, in a cell
          | (?<=[,;]"?)\#{3,} | \#{3,}(?="?[,;])              # a column too narrow
          | (?<!\p{L}.*)(Err:[0-9]+|N/?A|n/a|<NA>|NULL|null|None)(?!\ \p{L})
          | [+-]?1[.,]\#[A-Z]+[0-9]*                          # 1.#INF, from Microsoft's C library
          | [+-]?[0-9.]+%(?=[\s,;"]+[+-]?[0-9.]+%|"?[,;])     # a percentage, with cells after it
        )
        (?=$|[\s,;|"'\]])
        """,
        RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Pattern();
}
