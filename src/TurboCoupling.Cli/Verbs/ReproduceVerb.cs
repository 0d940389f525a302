using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc reproduce</c>.</summary>
internal sealed class ReproduceVerb : Verb
{
    private const string DefaultFolder = "reproduced";

    // The times are those of two cores at effort 1, as a guide.
    private static readonly Item[] Items =
    [
        new("table1", "Table I: thresholds without puncturing", 2, (tables, _) => tables.Unpunctured("Table I", PrintedTables.TableI)),
        new("table2", "Table II: the best λ and ρ", 60, (tables, _) => tables.Designs()),
        new("table3", "Table III: thresholds by rate and memory", 300, (tables, _) => tables.ByRate()),
        new("table4", "Table IV: low rates", 1, (tables, _) => tables.Unpunctured("Table IV", PrintedTables.TableIV)),
        new("memory", "Figure: threshold against m", 5, (_, figures) => figures.Memory()),
        new("ber", "Figure: K = 100000 beside shortened turbo codes", 60, (_, figures) => figures.LongBlocks()),
        new("punctured", "Figure: rates 2/3 and 3/4", 60, (_, figures) => figures.Punctured()),
        new("low-rate", "Figure: rate 1/10", 20, (_, figures) => figures.LowRate()),
        new("window", "Figure: windows of 4, 8 and 16 at K = 6144", 200, (_, figures) => figures.Windows()),
        new("awgn", "Figure: AWGN at K = 1024 and 6144", 400, (_, figures) => figures.Awgn()),
    ];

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
        _names = Command.AddArgument<string[]>("NAME", ArgumentArity.ZeroOrMore, "What to recompute, or tables, figures or all [default: list the names]");
        _folder = Command.AddValue("-o, --output DIR", $"Folder for figures, findings and resumable runs [default for figures: {DefaultFolder}]");
        _effort = Command.AddValue("--effort X", "Multiplies the frames of every simulated point [default: 1]");
        _output = new OutputOptions(Command, plots: false);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        Item[] items = [.. (run.Get(_names) ?? []).SelectMany(Find).Distinct()];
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

        string? folder = run.Read(_folder, name => name is "" or "-" ? throw new FormatException("Name a folder.") : name)
            ?? (onlyTables ? null : DefaultFolder);
        var tables = new PaperTables(run);
        var figures = new PaperFigures(new Bench(run, folder is null ? "" : Directory.CreateDirectory(folder).FullName, effort));
        var findings = new List<Finding>();
        foreach (Item item in items)
        {
            Finding[] found = [.. item.Compute(tables, figures).Select(finding => finding with { Item = item.Name })];
            findings.AddRange(found);
            if (folder is not null)
            {
                OutputFile.Replace(Path.Combine(folder, $"{item.Name}.csv"), FindingReport.Fields([], found).ToText(ReportFormat.Csv));
            }

            // People see each table as it is done.
            if (format == ReportFormat.Table)
            {
                run.Terminal.Out.WriteLine(FindingReport.Table(item.IsTable ? item.Title : $"{item.Title}, in {folder}", found));
            }
        }

        if (format != ReportFormat.Table)
        {
            var settings = new JsonObject { ["names"] = new JsonArray([.. items.Select(item => (JsonNode)item.Name)]), ["effort"] = effort };
            FindingReport.Fields(settings, findings).Write(run.Terminal.Out, format);
        }

        if (findings.Count(finding => finding.Verdict == Verdict.Differs) is > 0 and int differences)
        {
            run.Terminal.Error.WriteLine($"tcc: {differences} values differ from the paper's for no known reason.");
            return ExitCode.Failed;
        }

        return ExitCode.Done;
    }

    // "table-1", "Table1" and "table-i" all mean table1.
    private static IEnumerable<Item> Find(string name)
    {
        string word = name.ToLowerInvariant();
        word = word.Replace("-", "", StringComparison.Ordinal).Replace(" ", "", StringComparison.Ordinal) switch
        {
            "table1" or "tablei" => "table1",
            "table2" or "tableii" => "table2",
            "table3" or "tableiii" => "table3",
            "table4" or "tableiv" => "table4",
            _ => word,
        };
        Item[] found = Array.FindAll(Items, item => word == "all" || word == item.Name || word == (item.IsTable ? "tables" : "figures"));
        return found.Length > 0
            ? found
            : throw new UsageException(
                $"'{name}' is not a table or figure.{SyntaxErrors.Suggestion(word, Items.Select(item => item.Name))} 'tcc reproduce' lists them.");
    }

    private static Report<Item> List() => new(
        [],
        [new("name", item => item.Name, "name"), new("seconds", item => item.Seconds, "seconds"), new("title", item => item.Title, "what")],
        Items)
    {
        Notes = $"Times are for two cores. 'tcc reproduce all' takes about {Items.Sum(item => item.Seconds) / 60} minutes.",
    };

    private sealed record Item(string Name, string Title, int Seconds, Func<PaperTables, PaperFigures, IEnumerable<Finding>> Compute)
    {
        public bool IsTable => Name.StartsWith("table", StringComparison.Ordinal);
    }
}
