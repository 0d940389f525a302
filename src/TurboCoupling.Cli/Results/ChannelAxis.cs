namespace TurboCoupling.Cli;

/// <summary>What the parameter of a kind of channel is called in results, tables and figures.</summary>
internal sealed record ChannelAxis(ChannelKind Kind, string Field, string Heading, string Label)
{
    public static IReadOnlyList<ChannelAxis> All { get; } =
    [
        new(ChannelKind.Bec, "epsilon", "ε", "Erasure probability ε")
        {
            OtherNames = ["ε", "eps", "erasureProbability", "erasureProbabilityε"],
        },
        new(ChannelKind.Awgn, "ebN0Db", "Eb/N0", "Eb/N0 (dB)")
        {
            OtherNames = ["EbN0", "EbNo", "EbNoDb", "EbN0InDb", "EbNoInDb"],
        },
        new(ChannelKind.Bsc, "crossover", "p", "Crossover probability p")
        {
            OtherNames = ["crossoverProbability", "crossoverProbabilityP"],
        },
    ];

    /// <summary>How people head its column, in letters and digits alone. "SNR" and "p" are ambiguous.</summary>
    public IReadOnlyList<string> OtherNames { get; private init; } = [];

    public static ChannelAxis Of(ChannelKind kind) => All.Single(axis => axis.Kind == kind);
}
