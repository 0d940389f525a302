using System.Buffers;
using System.Globalization;
using System.Text.RegularExpressions;

namespace TurboCoupling;

/// <summary>Reads numbers from text as MATLAB, NumPy, spreadsheets and people write them.</summary>
internal sealed partial class NumberText
{
    // The characters that separate numbers. Parentheses are not among them: a spreadsheet can write −2.5 as (2.5),
    // which must be refused and not read as 2.5.
    private const string Gaps = " \t;|\"'[]{}\f\u0085\u00A0\u2028\u2029\u202F\u3000";

    // A title may quote a few numbers, such as a date. A line with more is data, and a word in it is an error. The
    // limit is a choice: a higher one accepts more titles, but also skips more damaged rows as if they were titles.
    private const int MostNumbersInHeading = 4;

    private static readonly SearchValues<char> GapsOnly = SearchValues.Create(Gaps);
    private static readonly SearchValues<char> GapsAndCommas = SearchValues.Create(Gaps + ",");
    private static readonly SearchValues<char> BitStringCharacters = SearchValues.Create(Gaps + ",01?");

    private readonly string _text;
    private readonly List<Line> _lines = [];
    private readonly bool _hasIndex;
    private readonly int? _ambiguousHeadingLine;

    private NumberText(string text)
    {
        _text = text.Replace('\u2212', '-');
        int number = 0;
        foreach (Range range in _text.AsSpan().Split('\n'))
        {
            number++;
            var line = new Line(number, range.Start.Value, LengthBeforeComment(_text.AsSpan(range)));
            if (ErrorCell.Find(_text.AsSpan(range), line.Length) is { } cell)
            {
                throw BadData.Because($"Line {number}: '{Quote(cell)}' is not a number.");
            }

            if (Content(line).ContainsAnyExcept(GapsAndCommas))
            {
                _lines.Add(line);
            }
        }

        // The last line is never skipped as a heading. If every line has a word, reading that one then fails with a
        // message that names the word.
        int headings = _lines.SkipLast(1).TakeWhile(line => IsHeading(Content(line))).Count();
        _hasIndex = _lines.Count > headings + 1
            && HeadsIndexedTable(Content(_lines[headings]), Content(_lines[headings + 1]));
        headings += _hasIndex ? 1 : 0;

        // A second heading whose last cell is a number may just as well be a row of data with a damaged cell.
        _ambiguousHeadingLine = headings > 1 && EndsInNumber(Content(_lines[headings - 1]))
            ? _lines[headings - 1].Number
            : null;
        _lines.RemoveRange(0, headings);
    }

    /// <inheritdoc cref="NumberTable.Parse"/>
    public static NumberTable Parse(string text, bool bitStrings) => new NumberText(text).Read(bitStrings);

    private static int LengthBeforeComment(ReadOnlySpan<char> line)
    {
        line = line.IndexOfAny('#', '%') is >= 0 and int mark ? line[..mark] : line;
        return line.IndexOf("//") is >= 0 and int slashes ? slashes : line.Length;
    }

    private static bool IsHeading(ReadOnlySpan<char> line)
    {
        int words = 0, numbers = 0;
        foreach (Range range in line.SplitAny(GapsAndCommas))
        {
            if (TryParse(line[range], out _))
            {
                numbers++;
            }
            else if (line[range] is [char first, ..] && char.IsLetter(first))
            {
                words++;
            }
        }

        return words > 0 && numbers <= MostNumbersInHeading;
    }

    private static bool EndsInNumber(ReadOnlySpan<char> row) =>
        row.LastIndexOfAny(",;\t") is >= 0 and int separator && TryParse(row[(separator + 1)..].Trim(Gaps), out _);

    // Recognises the first line of a table that pandas saved with its index: the cell above the index is empty, and
    // columns without names are numbered, as in ",0,1,2". The next line must have as many cells, and its first filled.
    private static bool HeadsIndexedTable(ReadOnlySpan<char> line, ReadOnlySpan<char> next)
    {
        if (line.TrimStart('"') is not [(',' or ';' or '\t') and char separator, .. var names]
            || next[0] == separator || next.Count(separator) != line.Count(separator))
        {
            return false;
        }

        int column = 0;
        names = names.TrimEnd(separator);
        foreach (Range range in names.Split(separator))
        {
            if (!TryParse(names[range].Trim(Gaps), out float name) || name != column++)
            {
                return false;
            }
        }

        return true;
    }

    private static bool TryParse(ReadOnlySpan<char> token, out float value)
    {
        float? known = token switch
        {
            "0" or "False" or "false" or "FALSE" => 0,
            "1" or "True" or "true" or "TRUE" => 1,
            "?" => float.NaN,
            "Inf" or "inf" or "INF" or "+Inf" or "+inf" or "+INF" or "∞" => float.PositiveInfinity,
            "-Inf" or "-inf" or "-INF" or "-∞" => float.NegativeInfinity,
            _ => null,
        };
        value = known.GetValueOrDefault();
        return known.HasValue || float.TryParse(token, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
    }

    [GeneratedRegex(@"^[+-]?[0-9]+,[0-9]+([eE][+-]?[0-9]+)?$")]
    private static partial Regex DecimalComma();

    private static string Quote(ReadOnlySpan<char> token) =>
        new([.. token[..Math.Min(token.Length, 24)].ToArray().Select(c => char.IsControl(c) ? '\uFFFD' : c)]);

    private ReadOnlySpan<char> Content(Line line) => _text.AsSpan(line.Start, line.Length);

    private NumberTable Read(bool bitStrings)
    {
        bitStrings = bitStrings && _lines.TrueForAll(line => !Content(line).ContainsAnyExcept(BitStringCharacters));
        var (commas, example) = ClassifyCommas();
        var values = new List<float>();
        int? columns = null;
        foreach (Line line in _lines)
        {
            int before = values.Count;
            ReadLine(line, commas == Commas.Decimal, bitStrings && commas != Commas.Decimal && !_hasIndex, values);
            int inLine = values.Count - before;
            columns = columns is null || columns == inLine ? inLine : 0;
        }

        var table = new NumberTable([.. values], columns ?? 0)
        {
            MayHaveHeading = columns == 1 && _lines[0].Number == 1 && Content(_lines[0]).Trim(Gaps) is "0",
            Type = _lines.Count > 0 && Content(_lines[^1]).Contains('.') ? NumberType.Signed : NumberType.Whole,
        };
        table = _hasIndex && columns > 1 ? table.WithoutFirstColumn() : table.WithoutRowNumbers();
        return commas == Commas.Ambiguous && table.Columns != 1
            ? throw BadData.Because(
                $"Line {example.Number}: '{Quote(Content(example))}' may be two values or have a decimal comma.",
                "Save the file as one column with decimal points, or as one row.")
            : table with { AmbiguousHeadingLine = _ambiguousHeadingLine };
    }

    private void ReadLine(Line line, bool decimalCommas, bool bitStrings, List<float> values)
    {
        ReadOnlySpan<char> content = decimalCommas ? Content(line).ToString().Replace(',', '.') : Content(line);
        foreach (Range range in content.SplitAny(GapsAndCommas))
        {
            for (ReadOnlySpan<char> rest = content[range]; !rest.IsEmpty;)
            {
                ReadOnlySpan<char> token = bitStrings ? rest[..1] : rest;
                rest = rest[token.Length..];
                values.Add(TryParse(token, out float value)
                    ? value
                    : throw BadData.Because($"Line {line.Number}: '{Quote(token)}' is not a number."));
            }
        }
    }

    // Commas are decimal if each stands between the digits of a number and something else separates the numbers, as in
    // "1,5;-0,25". If there is no other separator, lines such as "1,5" may be one column or two. The example is a line
    // for the error message to quote.
    private (Commas Use, Line Example) ClassifyCommas()
    {
        Line? example = null;
        bool otherSeparator = false;
        foreach (Line line in _lines)
        {
            ReadOnlySpan<char> content = Content(line);
            int fields = 0;
            foreach (Range range in content.SplitAny(GapsOnly))
            {
                fields += content[range].IsEmpty ? 0 : 1;
                if (content[range].Contains(','))
                {
                    example ??= line;
                    if (!DecimalComma().IsMatch(content[range]))
                    {
                        return (Commas.Separate, line);
                    }
                }
            }

            otherSeparator |= fields > 1;
        }

        if (example is not Line first)
        {
            return (Commas.Separate, default);
        }

        Commas ifAlone = _lines.Count > 1 ? Commas.Ambiguous : Commas.Separate;
        return (otherSeparator ? Commas.Decimal : ifAlone, first);
    }

    private enum Commas
    {
        Separate,
        Decimal,
        Ambiguous,
    }

    private readonly record struct Line(int Number, int Start, int Length);
}
