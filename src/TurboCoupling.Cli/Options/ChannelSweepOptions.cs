using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options that choose a channel and values of its parameter.</summary>
internal sealed class ChannelSweepOptions(Command command)
{
    private readonly ChannelOptions _options = new(
        command,
        "SWEEP",
        epsilon: "Erasure probabilities [default: around the threshold]",
        ebN0: "Eb/N0 in dB, at the true rate [default: from the threshold up]",
        crossover: "Crossover probabilities [default: up to the threshold]");

    /// <summary>The channel, and the values of its parameter if any were given.</summary>
    public (ChannelKind Kind, double[]? Values) Read(Invocation run)
    {
        var (kind, values) = _options.Read(run);
        return (kind, kind == ChannelKind.Awgn ? run.Sweep(values) : run.RatioSweep(values));
    }
}
