using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options that choose a channel and values of its parameter.</summary>
internal sealed class ChannelSweepOptions(Command command)
{
    private readonly Option<string> _channel =
        command.AddValue("--channel bec|awgn|bsc", "The channel [default: that of the values given, else bec]");

    private readonly Dictionary<ChannelKind, Option<string>> _values = new()
    {
        [ChannelKind.Bec] = command.AddValue("--epsilon SWEEP", "Erasure probabilities [default: around the threshold]"),
        [ChannelKind.Awgn] = command.AddValue("--ebn0 SWEEP", "Eb/N0 in dB, at the true rate [default: from the threshold up]"),
        [ChannelKind.Bsc] = command.AddValue("--crossover SWEEP", "Crossover probabilities [default: up to the threshold]"),
    };

    /// <summary>The channel, and the values of its parameter if any were given.</summary>
    public (ChannelKind Kind, double[]? Values) Read(Invocation run)
    {
        ChannelKind kind = run.Choice<ChannelKind>(_channel) ?? _values.FirstOrDefault(pair => run.Has(pair.Value)).Key;
        run.Refuse(
            $"to the {Words.Of(kind)} channel, which takes {_values[kind].Name}",
            _values.Values.Where(option => option != _values[kind]));
        return (kind, kind == ChannelKind.Awgn ? run.Sweep(_values[kind]) : run.RatioSweep(_values[kind]));
    }
}
