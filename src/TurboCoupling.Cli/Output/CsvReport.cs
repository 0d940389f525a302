namespace TurboCoupling.Cli;

/// <summary>Writes a header of field names and a row for each result, at full precision.</summary>
internal static class CsvReport
{
    public static string ToText<T>(Report<T> report) =>
        Line(report.Columns.Select(column => column.Field))
        + string.Concat(report.Results.Select(result => Line(report.Columns.Select(column => column.Value(result)))));

    private static string Line(IEnumerable<object?> values) => string.Join(',', values.Select(Cell)) + "\n";

    private static string Cell(object? value) => value switch
    {
        // A spreadsheet would run such text as a formula. An apostrophe before it keeps it text.
        string and ['=' or '+' or '-' or '@' or '\t' or '\r', ..] => Cell($"'{value}"),
        string text when text.AsSpan().ContainsAny(",\"\r\n") =>
            $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"",
        bool flag => flag ? "true" : "false",
        double number when !double.IsFinite(number) => "",
        _ => $"{value}",
    };
}
