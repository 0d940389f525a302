using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>Printed and computed values side by side.</summary>
internal static class FindingReport
{
    public static Report<PaperFinding> Fields(JsonObject settings, IReadOnlyList<PaperFinding> findings) => new(
        settings,
        [
            new("item", finding => finding.Item),
            new("subject", finding => finding.Subject),
            new("quantity", finding => finding.Quantity),
            new("paper", finding => finding.Paper),
            new("computed", finding => finding.Computed),
            new("verdict", finding => Words.Of(finding.Verdict)),
            new("paperText", finding => finding.PaperText),
            new("note", finding => finding.Note),
            new("ensemble", finding => finding.Ensemble),
            new("rate", finding => finding.Rate),
            new("memory", finding => finding.Memory),
            new("lambda", finding => finding.Lambda),
        ],
        findings);

    public static string Table(string title, IReadOnlyList<PaperFinding> findings)
    {
        List<string> notes = [.. findings.Select(finding => finding.Note).OfType<string>().Distinct()];
        string Mark(PaperFinding finding) => finding.Note is null ? "" : $" ({notes.IndexOf(finding.Note) + 1})";
        Column<PaperFinding>[] columns =
        [
            new("subject", finding => finding.Subject, "of"),
            new("quantity", finding => finding.Quantity, "quantity"),
            new("paper", finding => finding.PaperText ?? $"{finding.Paper:F4}", "paper"),
            new("computed", finding => finding.Computed, "computed", "F5"),
            new("verdict", finding => Words.Of(finding.Verdict) + Mark(finding), "verdict"),
        ];
        string? footnotes = notes.Count == 0 ? null : string.Join('\n', notes.Select((note, i) => $"({i + 1}) {note}"));
        var report = new Report<PaperFinding>([], columns, findings) { Title = title, Notes = footnotes };
        return report.ToText(ReportFormat.Table);
    }
}
