namespace TurboCoupling.Cli;

/// <summary>A scheme on the command line: its flag, the options that it takes, and their defaults.</summary>
/// <param name="Scheme">The scheme.</param>
/// <param name="Help">The help of its flag.</param>
internal sealed record SchemeOption(Scheme Scheme, string Help)
{
    public static IReadOnlyList<SchemeOption> All { get; } =
    [
        new(Scheme.Pic, "Partially information-coupled") { DefaultLambda = _ => 0.25 },
        new(Scheme.Ppc, "Partially parity-coupled")
        {
            DefaultLambda = _ => 0.25,
            CouplesParity = true,
        },
        new(Scheme.Turbo, "Uncoupled") { IsCoupled = false },
        new(Scheme.ScPcc, "Spatially coupled parallel concatenation")
        {
            Comparison = ComparisonScheme.ScPcc,
        },
        new(Scheme.GscPcc, "Generalized SC-PCC, which repeats some bits")
        {
            // λ is at most 1/q. At half of that, half of an encoder's inputs are repeated bits.
            DefaultLambda = q => q > 1 ? 0.5 / q : 0,
            DefaultRepetition = 2,
        },
        new(Scheme.ScScc, "Spatially coupled serial concatenation")
        {
            Comparison = ComparisonScheme.ScScc,
        },
        new(Scheme.ScBcc, "Spatially coupled braided codes, type II")
        {
            Comparison = ComparisonScheme.ScBcc,
            OwnCode = "1/7,5/7",
        },
        new(Scheme.HscBcc, "Half spatially coupled braided codes")
        {
            OwnCode = "5/7,3/7",
            HasDelay = true,
        },
    ];

    /// <summary>Its flag without the dashes, and its name in results.</summary>
    public string Name => Words.Of(Scheme);

    /// <summary>Set if the paper compares its own schemes with this one.</summary>
    public ComparisonScheme? Comparison { get; private init; }

    public bool IsCoupled { get; private init; } = true;

    /// <summary>Gives λ from q when there is no rate to design for. Null if the scheme has no λ.</summary>
    public Func<int, double>? DefaultLambda { get; private init; }

    /// <summary>Null if the scheme has no q.</summary>
    public int? DefaultRepetition { get; private init; }

    /// <summary>Whether it takes a split and a termination.</summary>
    public bool CouplesParity { get; private init; }

    /// <summary>
    /// The component code as it is printed, if the scheme has a fixed one of rate 2/3: the octal generator for each of
    /// its two inputs.
    /// </summary>
    public string? OwnCode { get; private init; }

    /// <summary>Whether it takes δ in place of m.</summary>
    public bool HasDelay { get; private init; }

    public string Flag => $"--{Name}";

    public static SchemeOption Of(Scheme scheme) => All.Single(option => option.Scheme == scheme);

    public static SchemeOption Of(SchemeThreshold result) => result.Ensemble is { } ensemble
        ? Of(ensemble.Scheme)
        : All.Single(option => option.Comparison == result.ComparisonEnsemble!.Scheme);

    /// <summary>The flags of the schemes that have some trait, for a message.</summary>
    public static string Flags(Func<SchemeOption, bool> trait) =>
        string.Join(" or ", All.Where(trait).Select(option => option.Flag));
}
