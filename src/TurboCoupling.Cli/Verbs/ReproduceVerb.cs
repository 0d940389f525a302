using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc reproduce</c>.</summary>
internal sealed class ReproduceVerb : Verb
{
    private const string DefaultFolder = "reproduced";

    private readonly Argument<string[]> _names;
    private readonly Option<string> _folder, _effort;
    private readonly OutputOptions _output;

    public ReproduceVerb()
        : base(
            "reproduce",
            "Recompute the paper's tables and figures",
            "tcc reproduce table1",
            "tcc reproduce all -o paper --effort 10")
    {
        _names = Command.AddArgument<string[]>(
            "NAME", ArgumentArity.ZeroOrMore, "What to recompute, or tables, figures or all [default: list the names]");
        _folder = Command.AddValue(
            "-o, --output DIR", $"For figures, findings and resumable runs [default for figures: {DefaultFolder}]");
        _effort = Command.AddValue("--effort X", "Multiplies the frames of every simulated point [default: 1]");
        _output = new OutputOptions(Command, plots: false);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        PaperItem[] items = [.. (run.Get(_names) ?? []).SelectMany(PaperItem.Find).Distinct()];
        if (items.Length == 0)
        {
            run.Refuse("without the name of a table or figure", _folder, _effort);
            List().Write(run.Terminal.Out, format);
            return ExitCode.Done;
        }

        bool onlyTables = items.All(item => item.IsTable);
        run.Refuse("to tables, which are exact", onlyTables ? [_effort] : []);
        double effort = run.Number(_effort) ?? 1;
        if (effort is not (> 0 and <= 1e6))
        {
            throw new UsageException(_effort, $"The effort must be above 0 and at most 1e6, not {effort}.");
        }

        string? folder = run.Text(_folder) switch
        {
            "" or "-" => throw new UsageException(_folder, "Name a folder."),
            null => onlyTables ? null : DefaultFolder,
            var given => given,
        };
        List<Finding> findings = Compute(run, items, folder, effort, showEach: format == ReportFormat.Table);
        if (format != ReportFormat.Table)
        {
            var names = new JsonArray([.. items.Select(item => (JsonNode)item.Name)]);
            FindingReport.Fields(new() { ["names"] = names, ["effort"] = effort }, findings)
                .Write(run.Terminal.Out, format);
        }

        if (findings.Count(finding => finding.Verdict == Verdict.Differs) is > 0 and int differences)
        {
            run.Terminal.Error.WriteLine($"tcc: {differences} values differ from the paper's for no known reason.");
            return ExitCode.Failed;
        }

        return ExitCode.Done;
    }

    private static List<Finding> Compute(
        Invocation run, PaperItem[] items, string? folder, double effort, bool showEach)
    {
        var tables = new PaperTables(run);
        var figures = new PaperFigures(new Bench(run, Directory.CreateDirectory(folder ?? ".").FullName, effort));
        var findings = new List<Finding>();
        foreach (PaperItem item in items)
        {
            Finding[] found = [.. item.Compute(tables, figures).Select(finding => finding with { Item = item.Name })];
            findings.AddRange(found);
            if (folder is not null)
            {
                string csv = FindingReport.Fields([], found).ToText(ReportFormat.Csv);
                OutputFile.Replace(Path.Combine(folder, $"{item.Name}.csv"), csv);
            }

            if (showEach)
            {
                string title = item.IsTable ? item.Title : $"{item.Title}, in {folder}";
                run.Terminal.Out.WriteLine(FindingReport.Table(title, found));
            }
        }

        return findings;
    }

    private static Report<PaperItem> List()
    {
        Column<PaperItem>[] columns =
        [
            new("name", item => item.Name, "name"),
            new("seconds", item => item.Seconds, "seconds"),
            new("title", item => item.Title, "what"),
        ];
        int minutes = PaperItem.All.Sum(item => item.Seconds) / 60;
        return new Report<PaperItem>([], columns, PaperItem.All)
        {
            Notes = $"Times are for two cores. 'tcc reproduce all' takes about {minutes} minutes.",
        };
    }
}
