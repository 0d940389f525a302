namespace TurboCoupling.Cli;

/// <summary>A scheme on the command line: its flag, the options that it takes, and their defaults.</summary>
/// <param name="Name">Its flag without the dashes, and its name in results.</param>
/// <param name="Help">The help of its flag.</param>
internal sealed record SchemeOption(string Name, string Help)
{
    public static IReadOnlyList<SchemeOption> All { get; } =
    [
        Real(TurboCoupling.Scheme.Pic, "Partially information-coupled") with { DefaultLambda = _ => 0.25 },
        Real(TurboCoupling.Scheme.Ppc, "Partially parity-coupled") with
        {
            DefaultLambda = _ => 0.25,
            CouplesParity = true,
        },
        Real(TurboCoupling.Scheme.Turbo, "Uncoupled") with { IsCoupled = false },
        Real(TurboCoupling.Scheme.ScPcc, "Spatially coupled parallel concatenation") with
        {
            Comparison = ComparisonScheme.ScPcc,
        },
        Real(TurboCoupling.Scheme.GscPcc, "Generalized SC-PCC, which repeats some bits") with
        {
            // Half of an encoder's inputs are then repeated bits.
            DefaultLambda = q => q > 1 ? 0.5 / q : 0,
            DefaultRepetition = 2,
        },
        Rival(ComparisonScheme.ScScc, "For comparison: spatially coupled serial concatenation"),
        Rival(ComparisonScheme.ScBcc, "For comparison: spatially coupled braided codes, type II"),
    ];

    /// <summary>Null for a scheme of which only thresholds are known.</summary>
    public Scheme? Scheme { get; private init; }

    /// <summary>Set if the scheme is one of the paper's rivals.</summary>
    public ComparisonScheme? Comparison { get; private init; }

    public bool IsCoupled { get; private init; } = true;

    /// <summary>Gives λ from q when there is no rate to design for. Null if the scheme has no λ.</summary>
    public Func<int, double>? DefaultLambda { get; private init; }

    /// <summary>Null if the scheme has no q.</summary>
    public int? DefaultRepetition { get; private init; }

    /// <summary>Whether it takes a split and a termination.</summary>
    public bool CouplesParity { get; private init; }

    public string Flag => $"--{Name}";

    public static SchemeOption Of(Scheme scheme) => All.Single(option => option.Scheme == scheme);

    public static SchemeOption Of(SchemeThreshold result) => result.Ensemble is { } ensemble
        ? Of(ensemble.Scheme)
        : All.Single(option => option.Comparison == result.ComparisonEnsemble!.Scheme);

    /// <summary>The flags of the schemes that have some trait, for a message.</summary>
    public static string Flags(Func<SchemeOption, bool> trait) =>
        string.Join(" or ", All.Where(trait).Select(option => option.Flag));

    private static SchemeOption Real(Scheme scheme, string help) => new(Words.Of(scheme), help) { Scheme = scheme };

    private static SchemeOption Rival(ComparisonScheme scheme, string help) =>
        new(Words.Of(scheme), help) { Comparison = scheme };
}
