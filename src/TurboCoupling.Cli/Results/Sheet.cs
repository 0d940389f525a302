using System.Text.Json.Nodes;
using Microsoft.VisualBasic.FileIO;

namespace TurboCoupling.Cli;

/// <summary>
/// Results as rows of named cells, read back from JSON or from CSV as a spreadsheet may have saved it.
/// </summary>
internal sealed class Sheet(IReadOnlyList<Sheet.Row> rows)
{
    // Far above any row of results, and below the length at which the CSV parser gives up.
    private const int MaxLineLength = 1_000_000;

    public IReadOnlyList<Row> Rows => rows;

    public static Sheet FromJson(IEnumerable<JsonObject> results) =>
        new([.. results.Select((result, i) => new Row($"result {i + 1}", result.Select(ToCell)))]);

    /// <summary>Reads the rows below the first line that names one of <paramref name="knownFields"/>.</summary>
    public static Sheet FromCsv(string text, IEnumerable<string> knownFields)
    {
        bool IsHeader(string[] cells) =>
            cells.Length > 1 && cells.Intersect(knownFields, StringComparer.OrdinalIgnoreCase).Any();

        RequireShortLines(text);
        foreach (string delimiter in (string[])[",", ";", "\t"])
        {
            var lines = Split(text, delimiter).SkipWhile(line => !IsHeader(line.Cells)).ToList();
            if (lines is [var (_, header), .. var body])
            {
                // Joined files repeat their header.
                var results = body.Where(line => !line.Cells.SequenceEqual(header));
                return new Sheet([.. results.Select(line => ToRow(header, line.Number, line.Cells))]);
            }
        }

        throw new InvalidDataException("This is neither a JSON or CSV result of tcc nor an AFF3CT trace.");
    }

    public bool Has(string field) => rows.Any(row => row.Has(field));

    private static (string Field, string Text) ToCell(KeyValuePair<string, JsonNode?> field) =>
        (field.Key, field.Value?.ToString() ?? "");

    private static Row ToRow(string[] header, long line, string[] cells) =>
        cells.Skip(header.Length).All(cell => cell.Length == 0)
            ? new Row($"line {line}", header.Select(name => string.Concat(name.Where(char.IsLetterOrDigit))).Zip(cells))
            : throw new InvalidDataException(
                $"Line {line} has more cells than the header; is a comma also the decimal mark?");

    // A spreadsheet's errors, such as #DIV/0! and #N/A, are cells.
    private static bool IsComment(string cell) => cell is ['#', ..] and not ([.., '!' or '?'] or "#N/A");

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

            if (cells is not null && cells.Any(cell => cell.Length > 0) && !IsComment(cells[0]))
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

        public bool Has(string field) => _cells.ContainsKey(field);

        public string Text(string field) => _cells.GetValueOrDefault(field, "");

        /// <summary>The number in a cell that may be empty or absent; then NaN.</summary>
        public double NumberOrNaN(string field) => Text(field).Length == 0 ? double.NaN : Number(field);

        /// <summary>Like <see cref="NumberOrNaN"/>, for a probability.</summary>
        public double Share(string field) => NumberOrNaN(field) is var value && value is < 0 or > 1
            ? throw new InvalidDataException($"In {place}, {field} is {Text(field)}, but a rate lies from 0 to 1.")
            : value;

        // No field that is drawn has thousands, so a comma can only be the decimal mark.
        public double Number(string field) =>
            Numbers.DecimalOrNaN(Text(field).Replace(',', '.')) is var value && double.IsFinite(value)
                ? value
                : throw new InvalidDataException($"In {place}, {field} is '{Text(field)}', which is not a number.");
    }
}
