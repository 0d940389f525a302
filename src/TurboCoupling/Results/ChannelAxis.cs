namespace TurboCoupling;

/// <summary>What the parameter of a kind of channel is called in results and charts.</summary>
internal sealed record ChannelAxis(ChannelKind Kind, string Field, string Label)
{
    public static IReadOnlyList<ChannelAxis> All { get; } =
    [
        new(ChannelKind.Bec, "epsilon", "Erasure probability ε")
        {
            OtherNames = ["ε", "eps", "erasureProbability", "erasureProbabilityε"],
        },
        new(ChannelKind.Awgn, "ebN0Db", "Eb/N0 (dB)")
        {
            OtherNames = ["EbN0", "EbNo", "EbNoDb", "EbN0InDb", "EbNoInDb"],
        },
        new(ChannelKind.Bsc, "crossover", "Crossover probability p")
        {
            OtherNames = ["crossoverProbability", "crossoverProbabilityP"],
        },
        new(ChannelKind.Rayleigh, "ebN0Db", "Eb/N0 (dB)"),
        new(ChannelKind.Custom, "parameter", "Channel parameter"),
    ];

    /// <summary>
    /// Other headings of its column in a CSV file, with all but letters and digits removed. "SNR" and "p" are left out,
    /// because they are ambiguous.
    /// </summary>
    public IReadOnlyList<string> OtherNames { get; private init; } = [];

    /// <summary>Whether the parameter is Eb/N0, which rises as the channel gets better.</summary>
    public bool IsEbN0 => Field == "ebN0Db";

    public static ChannelAxis Of(ChannelKind kind) => All.Single(axis => axis.Kind == kind);
}
