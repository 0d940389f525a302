using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

internal enum ReportFormat
{
    Table,
    Csv,
    Json,
}

/// <summary>
/// A field of every result. CSV and JSON carry all fields; the table shows those that have a heading.
/// </summary>
/// <param name="Field">The name in CSV and JSON.</param>
/// <param name="Value">A string, number, Boolean or null.</param>
/// <param name="Heading">The heading in the table.</param>
/// <param name="Format">The .NET format of a number in the table.</param>
internal sealed record Column<T>(string Field, Func<T, object?> Value, string? Heading = null, string? Format = null);

/// <summary>The results of a verb, with all that is needed to repeat the run.</summary>
internal sealed record Report<T>(JsonObject Settings, IReadOnlyList<Column<T>> Columns, IReadOnlyList<T> Results)
{
    /// <summary>Lines above the table.</summary>
    public string? Title { get; init; }

    /// <summary>Lines below the table.</summary>
    public string? Notes { get; init; }

    public void Write(TextWriter output, ReportFormat format) => output.Write(ToText(format));

    public string ToText(ReportFormat format) => format switch
    {
        ReportFormat.Json => ResultJson.Write(Settings, Results.Select(ToJson)),
        ReportFormat.Csv => CsvReport.ToText(this),
        _ => TableReport.ToText(this),
    };

    private static JsonNode? ToNode(object? value) => value switch
    {
        string text => text,
        bool flag => flag,
        int number => number,
        long number => number,
        double number when double.IsFinite(number) => number,
        _ => (JsonNode?)null,
    };

    private JsonObject ToJson(T result) =>
        new(Columns.Select(column => KeyValuePair.Create(column.Field, ToNode(column.Value(result)))));
}
