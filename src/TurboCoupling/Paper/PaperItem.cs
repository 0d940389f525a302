namespace TurboCoupling;

/// <summary>A table or figure of the paper that <see cref="PaperReproduction"/> can recompute. Immutable.</summary>
public sealed class PaperItem
{
    private PaperItem(
        string name, string title, int seconds, Func<PaperTables, PaperFigures, IEnumerable<PaperFinding>> compute) =>
        (Name, Title, Seconds, Compute) = (name, title, seconds, compute);

    /// <summary>The tables, and then the figures.</summary>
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

    /// <summary>A short name, such as <c>table1</c> or <c>awgn</c>.</summary>
    public string Name { get; }

    /// <summary>What it shows.</summary>
    public string Title { get; }

    /// <summary>About how long it takes on two cores at effort 1, after those before it.</summary>
    public int Seconds { get; }

    /// <summary>Whether it is a table, which is exact and has no chart.</summary>
    public bool IsTable => Name.StartsWith("table", StringComparison.Ordinal);

    internal Func<PaperTables, PaperFigures, IEnumerable<PaperFinding>> Compute { get; }
}
