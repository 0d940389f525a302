namespace TurboCoupling.Cli;

/// <summary>A table or figure of the paper that can be recomputed.</summary>
/// <param name="Name">What it is asked for by.</param>
/// <param name="Title">What it shows.</param>
/// <param name="Seconds">About how long it takes on two cores at effort 1, after those before it.</param>
/// <param name="Compute">Recomputes it.</param>
internal sealed record PaperItem(
    string Name, string Title, int Seconds, Func<PaperTables, PaperFigures, IEnumerable<Finding>> Compute)
{
    private static readonly string[] Numerals = ["i", "ii", "iii", "iv"];

    public static IReadOnlyList<PaperItem> All { get; } =
    [
        new("table1", "Table I: thresholds without puncturing", 1, (t, _) => t.Unpunctured(PrintedTables.TableI)),
        new("table2", "Table II: the best λ and ρ", 7, (t, _) => t.Designs()),
        new("table3", "Table III: thresholds by rate and memory", 35, (t, _) => t.ByRate()),
        new("table4", "Table IV: low rates", 1, (t, _) => t.Unpunctured(PrintedTables.TableIV)),
        new("memory", "Figure: threshold against m", 1, (_, f) => f.Memory()),
        new("ber", "Figure: K = 100000 beside shortened turbo codes", 150, (_, f) => f.LongBlocks()),
        new("punctured", "Figure: rates 2/3 and 3/4", 125, (_, f) => f.Punctured()),
        new("low-rate", "Figure: rate 1/10", 40, (_, f) => f.LowRate()),
        new("window", "Figure: windows of 4, 8 and 16 at K = 6144", 255, (_, f) => f.Windows()),
        new("awgn", "Figure: AWGN at K = 1024 and 6144", 310, (_, f) => f.Awgn()),
    ];

    public bool IsTable => Name.StartsWith("table", StringComparison.Ordinal);

    private string Group => IsTable ? "tables" : "figures";

    /// <summary>The item or group of that name. "Table-IV" and "table 4" are table4 too.</summary>
    public static IEnumerable<PaperItem> Find(string name)
    {
        static string Bare(string text) => string.Concat(text.ToLowerInvariant().Where(char.IsLetterOrDigit));
        string word = Bare(name);
        int number = Array.FindIndex(Numerals, numeral => word == $"table{numeral}") + 1;
        word = number > 0 ? $"table{number}" : word;
        PaperItem[] found = [.. All.Where(item => word == "all" || word == item.Group || word == Bare(item.Name))];
        string suggestion = SyntaxErrors.Suggestion(word, All.Select(item => item.Name));
        return found.Length > 0
            ? found
            : throw new UsageException($"'{name}' is not a table or figure.{suggestion} 'tcc reproduce' lists them.");
    }
}
