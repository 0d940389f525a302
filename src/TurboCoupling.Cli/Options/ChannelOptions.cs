using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--channel</c>, and the option that gives each channel's parameter.</summary>
internal sealed class ChannelOptions(Command command, string valueName, string epsilon, string ebN0, string crossover)
{
    private readonly Option<string> _channel =
        command.AddValue("--channel bec|awgn|bsc", "The channel [default: that of the values given, else bec]");

    private readonly Dictionary<ChannelKind, Option<string>> _values = new()
    {
        [ChannelKind.Bec] = command.AddValue($"--epsilon {valueName}", epsilon),
        [ChannelKind.Awgn] = command.AddValue($"--ebn0 {valueName}", ebN0),
        [ChannelKind.Bsc] = command.AddValue($"--crossover {valueName}", crossover),
    };

    /// <summary>The channel and the option for its parameter. The other channels' options are refused.</summary>
    public (ChannelKind Kind, Option<string> Parameter) Read(Invocation run)
    {
        ChannelKind kind = run.Choice<ChannelKind>(_channel) ?? _values.FirstOrDefault(pair => run.Has(pair.Value)).Key;
        run.Refuse(
            $"to the {Words.Of(kind)} channel, which takes {_values[kind].Name}",
            _values.Values.Where(option => option != _values[kind]));
        return (kind, _values[kind]);
    }
}
