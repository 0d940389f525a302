using System.Globalization;
using System.Text;

namespace TurboCoupling.Cli;

/// <summary>Writes plain aligned columns for people: text to the left, numbers to the right.</summary>
internal static class TableReport
{
    private const int Width = 80;

    public static string ToText<T>(Report<T> report)
    {
        var shown = report.Columns.Where(column => column.Heading is not null);
        string[][] columns = [.. shown.Select(column => Cells(column, report.Results))];

        // A column with an empty heading and only empty cells has no width, and gets no gap either.
        columns = Array.FindAll(columns, column => column[0].Length > 0);
        string gap = columns.Sum(column => column[0].Length + 2) - 2 <= Width ? "  " : " ";
        var text = new StringBuilder();
        Wrap(text, report.Title);
        for (int row = 0; row <= report.Results.Count; row++)
        {
            text.Append(string.Join(gap, columns.Select(column => column[row])).TrimEnd()).Append('\n');
        }

        Wrap(text, report.Notes);
        return text.ToString();
    }

    private static string[] Cells<T>(Column<T> column, IReadOnlyList<T> results)
    {
        object?[] values = [.. results.Select(column.Value)];
        string[] cells = [column.Heading!, .. values.Select(value => value switch
        {
            null or double.NaN => "-",
            IFormattable number => number.ToString(column.Format, CultureInfo.InvariantCulture),
            _ => $"{value}",
        })];
        int width = cells.Max(cell => cell.Length);
        bool isText = values.Any(value => value is string);
        return Array.ConvertAll(cells, cell => isText ? cell.PadRight(width) : cell.PadLeft(width));
    }

    private static void Wrap(StringBuilder text, string? paragraphs)
    {
        foreach (string paragraph in paragraphs?.Split('\n') ?? [])
        {
            string rest = paragraph;
            while (rest.Length > Width && rest.LastIndexOf(' ', Width) is > 0 and int space)
            {
                text.Append(rest[..space]).Append('\n');
                rest = rest[(space + 1)..];
            }

            text.Append(rest).Append('\n');
        }
    }
}
