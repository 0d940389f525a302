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
    public (ChannelChoice Channel, double[]? Values) Read(Invocation run)
    {
        ChannelChoice channel = _options.Read(run);
        return (channel, channel.IsRadio ? run.Sweep(channel.Parameter) : run.RatioSweep(channel.Parameter));
    }
}
