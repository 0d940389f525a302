namespace TurboCoupling.Cli;

/// <summary>What the parameter of a kind of channel is called in results, tables and figures.</summary>
internal sealed record ChannelAxis(ChannelKind Kind, string Field, string Heading, string Label)
{
    public static IReadOnlyList<ChannelAxis> All { get; } =
    [
        new(ChannelKind.Bec, "epsilon", "ε", "Erasure probability ε"),
        new(ChannelKind.Awgn, "ebN0Db", "Eb/N0", "Eb/N0 (dB)"),
        new(ChannelKind.Bsc, "crossover", "p", "Crossover probability p"),
    ];

    public static ChannelAxis Of(ChannelKind kind) => All.Single(axis => axis.Kind == kind);
}
