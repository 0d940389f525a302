using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc reproduce</c>.</summary>
internal sealed class ReproduceVerb : Verb
{
    private const string DefaultFolder = "reproduced";

    private static readonly string[] Numerals = ["i", "ii", "iii", "iv"];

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
        PaperItem[] items = [.. (run.Get(_names) ?? []).SelectMany(Find).Distinct()];
        if (items.Length == 0)
        {
            run.Refuse("without the name of a table or figure", _folder, _effort);
            List().Write(run.Terminal.Out, format);
            return ExitCode.Done;
        }

        bool onlyTables = items.All(item => item.IsTable);
        run.RefuseIf(onlyTables, "to tables, which are exact", _effort);
        string? folder = run.Text(_folder) switch
        {
            "" or "-" => throw new UsageException(_folder, "Name a folder."),
            null => onlyTables ? null : DefaultFolder,
            var given => given,
        };
        var paper = new PaperReproduction
        {
            Effort = run.Number(_effort) ?? 1,
            RunsFolder = folder is null ? null : Path.Combine(folder, "runs"),
            Warn = run.Warn,
        };
        List<PaperFinding> findings = Compute(run, paper, items, folder, showEach: format == ReportFormat.Table);
        if (format != ReportFormat.Table)
        {
            var names = new JsonArray([.. items.Select(item => (JsonNode)item.Name)]);
            FindingReport.Fields(new() { ["names"] = names, ["effort"] = paper.Effort }, findings)
                .Write(run.Terminal.Out, format);
        }

        if (findings.Count(finding => finding.Verdict == PaperVerdict.Differs) is > 0 and int differences)
        {
            run.Terminal.Error.WriteLine($"tcc: {differences} values differ from the paper's for no known reason.");
            return ExitCode.Failed;
        }

        return ExitCode.Done;
    }

    /// <summary>The item or group of that name. "Table-IV" and "table 4" are table4 too.</summary>
    private static PaperItem[] Find(string name)
    {
        static string Bare(string text) => string.Concat(text.ToLowerInvariant().Where(char.IsLetterOrDigit));
        string word = Bare(name);
        int number = Array.FindIndex(Numerals, numeral => word == $"table{numeral}") + 1;
        word = number > 0 ? $"table{number}" : word;
        bool IsNamed(PaperItem item) =>
            word == "all" || word == (item.IsTable ? "tables" : "figures") || word == Bare(item.Name);

        string suggestion = SyntaxErrors.Suggestion(word, PaperItem.All.Select(item => item.Name));
        return PaperItem.All.Where(IsNamed).ToArray() is [_, ..] found
            ? found
            : throw new UsageException($"'{name}' is not a table or figure.{suggestion} 'tcc reproduce' lists them.");
    }

    private static List<PaperFinding> Compute(
        Invocation run, PaperReproduction paper, PaperItem[] items, string? folder, bool showEach)
    {
        string place = Directory.CreateDirectory(folder ?? ".").FullName;
        void Draw(string name, ResultChart chart) => SvgChart.Save(chart, Path.Combine(place, $"{name}.svg"));
        var findings = new List<PaperFinding>();
        foreach (PaperItem item in items)
        {
            IReadOnlyList<PaperFinding> found =
                LiveProgress.Show(run, item.Name, live => paper.Run(item, Draw, live, run.CancellationToken));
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
