using System.Text.RegularExpressions;

namespace TurboCoupling;

/// <summary>Finds what programs write in place of a number, which would pass for a comment or a heading.</summary>
internal static partial class ErrorCell
{
    /// <summary>The cell, if one starts in the line's content or where its comment seems to.</summary>
    public static string? Find(ReadOnlySpan<char> line, int contentLength)
    {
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
