using System.Globalization;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Microsoft.VisualBasic.FileIO;

namespace TurboCoupling;

/// <summary>
/// Results as rows of named cells, read back from JSON or from CSV as a spreadsheet may have saved it.
/// </summary>
internal sealed partial class Sheet(IReadOnlyList<Sheet.Row> rows)
{
    // Far above any row of results, and below the length at which the CSV parser gives up.
    private const int MaxLineLength = 1_000_000;

    private static readonly Dictionary<string, string> FieldOfName = ChannelAxis.All
        .SelectMany(axis => axis.OtherNames, (axis, name) => (name, axis.Field))
        .Concat([("bitErrorRate", "ber"), ("frameErrorRate", "fer")])
        .ToDictionary(StringComparer.OrdinalIgnoreCase);

    public IReadOnlyList<Row> Rows => rows;

    public static Sheet FromJson(IEnumerable<JsonObject> results) =>
        new([.. results.Select((result, i) => new Row($"result {i + 1}", result.Select(ToCell)))]);

    /// <summary>Reads the rows below the first line that names one of <paramref name="knownFields"/>.</summary>
    public static Sheet FromCsv(string text, IEnumerable<string> knownFields)
    {
        bool IsHeader(string[] cells) =>
            cells.Length > 1 && cells.Select(FieldOf).Intersect(knownFields, StringComparer.OrdinalIgnoreCase).Any();

        RequireShortLines(text);

        // NumPy writes the header as a comment, but a comment above a real header is only that.
        foreach (bool commented in (bool[])[false, true])
        {
            foreach (string delimiter in (string[])[",", ";", "\t"])
            {
                var lines = Split(text, delimiter)
                    .SkipWhile(line => IsComment(line.Cells) != commented || !IsHeader(line.Cells))
                    .ToList();
                if (lines is [var (_, header), .. var body])
                {
                    return new Sheet([.. ToRows(header, body)]);
                }
            }
        }

        throw new InvalidDataException("This is neither a JSON or CSV result of tcc nor an AFF3CT trace.");
    }

    public bool Has(string field) => rows.Any(row => row.Has(field));

    private static (string Field, string Text) ToCell(KeyValuePair<string, JsonNode?> field) =>
        (field.Key, field.Value?.ToString() ?? "");

    private static string FieldOf(string heading)
    {
        string name = string.Concat(heading.Where(char.IsLetterOrDigit));
        return FieldOfName.GetValueOrDefault(name, name);
    }

    private static IEnumerable<Row> ToRows(string[] header, IEnumerable<(long Number, string[] Cells)> body)
    {
        string[] fields = Array.ConvertAll(header, FieldOf);
        int table = 0;
        foreach (var (line, cells) in body)
        {
            // Joined files repeat their header.
            if (cells.Select(FieldOf).SequenceEqual(fields))
            {
                table++;
            }
            else if (!IsComment(cells))
            {
                yield return cells.Skip(fields.Length).All(cell => cell.Length == 0)
                    ? new Row($"line {line}", fields.Zip(cells)) { Table = table }
                    : throw new InvalidDataException(
                        $"Line {line} has more cells than the header; is a comma also the decimal mark?");
            }
        }
    }

    // Alone on its line, "#TODO" or "#####" is a comment; beside other cells it is a spreadsheet's error.
    private static bool IsComment(string[] cells) => cells[0] is ['#', ..] && !(ErrorCell().IsMatch(cells[0])
        && (cells[0] is [.., '!' or '?'] or "#N/A" || cells.Skip(1).Any(cell => cell.Length > 0)));

    // In any language: #DIV/0!, #N/A, #NV, #¡VALOR!, #Н/Д, and the #### of a narrow column.
    [GeneratedRegex(@"^#(#+|[\p{Lu}\p{Lo}¡¿][^\s\p{Ll}]*)$")]
    private static partial Regex ErrorCell();

    // The parser takes quadratic time over a long line, and over a quote that stays open.
    private static void RequireShortLines(ReadOnlySpan<char> text)
    {
        if (text.Length > MaxLineLength && text.Count('"') % 2 == 1)
        {
            throw new InvalidDataException("A quote is opened and never closed.");
        }

        foreach (ReadOnlySpan<char> line in text.EnumerateLines())
        {
            if (line.Length > MaxLineLength)
            {
                throw new InvalidDataException($"This is not a result: a line has over {MaxLineLength} characters.");
            }
        }
    }

    private static IEnumerable<(long Number, string[] Cells)> Split(string text, string delimiter)
    {
        using var parser = new TextFieldParser(new StringReader(text));
        parser.Delimiters = [delimiter];
        while (!parser.EndOfData)
        {
            long number = parser.LineNumber;
            string[]? cells;
            try
            {
                cells = parser.ReadFields();
            }
            catch (MalformedLineException)
            {
                // Quotes that fit another delimiter; under the right header the line fails as not a number.
                cells = [parser.ErrorLine];
            }

            if (cells is not null && cells.Any(cell => cell.Length > 0))
            {
                yield return (number, cells);
            }
        }
    }

    internal sealed class Row(string place, IEnumerable<(string Field, string Text)> cells)
    {
        private readonly Dictionary<string, string> _cells = cells
            .DistinctBy(cell => cell.Field, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);

        /// <summary>Counts the runs in a file that marks where each ends.</summary>
        public int Run { get; init; }

        /// <summary>Counts the headers above the row.</summary>
        public int Table { get; init; }

        public bool Has(string field) => _cells.ContainsKey(field);

        public string Text(string field) => _cells.GetValueOrDefault(field, "");

        /// <summary>
        /// Whether a cell says false, which a spreadsheet saves as FALSE, or in its language as FALSCH, FAUX or FALSO.
        /// </summary>
        public bool IsFalse(string field) => Text(field) is "0" or ['f' or 'F', ..];

        /// <summary>The number in a cell that may be empty or absent; then NaN.</summary>
        public double NumberOrNaN(string field) => Text(field).Length == 0 ? double.NaN : Number(field);

        /// <summary>Like <see cref="NumberOrNaN"/>, for a probability.</summary>
        public double Share(string field) => NumberOrNaN(field) is var value && value is < 0 or > 1
            ? throw new InvalidDataException($"In {place}, {field} is {Text(field)}, but a rate lies from 0 to 1.")
            : value;

        // No field that is drawn has thousands, so a comma can only be the decimal mark.
        public double Number(string field) =>
            double.TryParse(
                Text(field).Replace(',', '.').Replace('−', '-'),
                NumberStyles.Float,
                CultureInfo.InvariantCulture,
                out double value) && double.IsFinite(value)
                ? value
                : throw new InvalidDataException($"In {place}, {field} is '{Text(field)}', which is not a number.");
    }
}
