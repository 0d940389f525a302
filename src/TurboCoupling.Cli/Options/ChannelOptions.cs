using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>
/// <c>--channel</c>, the option that gives each channel's parameter, and those of modulation and fading.
/// </summary>
internal sealed class ChannelOptions(Command command, string valueName, string epsilon, string ebN0, string crossover)
{
    private readonly Option<string> _channel = command.AddValue(
        "--channel bec|awgn|rayleigh|bsc", "The channel [default: that of the values given, else bec]");

    private readonly Option<string> _epsilon = command.AddValue($"--epsilon {valueName}", epsilon);
    private readonly Option<string> _ebN0 = command.AddValue($"--ebn0 {valueName}", ebN0);
    private readonly Option<string> _crossover = command.AddValue($"--crossover {valueName}", crossover);

    private readonly Option<string> _modulation = command.AddValue(
        ModulationSyntax, "awgn, rayleigh: a Gray map of 3GPP TS 36.211 [default: bpsk]");

    private readonly Option<string> _coherence =
        command.AddValue("--coherence N", "rayleigh: the symbols that a fade lasts [default: 1]");

    private readonly Option<string> _bitInterleaver = command.AddValue(
        "--bit-interleaver random|none",
        "Shuffle each block's bits before mapping [default: random; none for bpsk and after LTE's rate matching]");

    // The values of --channel: every ChannelKind but Custom, which only a program can supply.
    private enum BuiltIn
    {
        Bec = ChannelKind.Bec,
        Awgn = ChannelKind.Awgn,
        Bsc = ChannelKind.Bsc,
        Rayleigh = ChannelKind.Rayleigh,
    }

    private enum BitInterleaverKind
    {
        Random,
        None,
    }

    public static string ModulationSyntax => $"--modulation {string.Join('|', Modulation.All.Select(one => one.Name))}";

    /// <summary>Reads the channel, and refuses the options of other channels.</summary>
    public ChannelChoice Read(Invocation run)
    {
        ChannelKind kind = (ChannelKind?)run.Choice<BuiltIn>(_channel) ?? ImpliedKind(run);
        Option<string> parameter = kind switch
        {
            ChannelKind.Bec => _epsilon,
            ChannelKind.Bsc => _crossover,
            _ => _ebN0,
        };
        string channel = $"to the {Words.Of(kind)} channel";
        Option[] parameters = [_epsilon, _ebN0, _crossover];
        run.Refuse($"{channel}, which takes {parameter.Name}", parameters.Except([parameter]));
        run.RefuseUnless(
            parameter == _ebN0, $"{channel}; give --channel awgn or rayleigh", _modulation, _bitInterleaver);
        run.RefuseUnless(kind == ChannelKind.Rayleigh, $"{channel}; give --channel rayleigh", _coherence);

        Modulation modulation = run.Read(_modulation, Modulation.Parse) ?? Modulation.Bpsk;
        run.RefuseIf(
            kind == ChannelKind.Awgn && modulation == Modulation.Bpsk,
            "to bpsk without fading, where all bits fare alike",
            _bitInterleaver);

        // The simulation options are made only so that the library checks the number.
        int coherence = new SimulationOptions { Coherence = run.Integer(_coherence) ?? 1 }.Coherence;
        BitInterleaverKind? interleaver = run.Choice<BitInterleaverKind>(_bitInterleaver);
        bool? interleaves = interleaver is null ? null : interleaver == BitInterleaverKind.Random;
        return new ChannelChoice(kind, parameter, modulation, coherence, interleaves);
    }

    // Without --channel, the parameter that is given names the channel.
    private ChannelKind ImpliedKind(Invocation run) =>
        run.Has(_epsilon) ? ChannelKind.Bec
        : run.Has(_ebN0) ? ChannelKind.Awgn
        : run.Has(_crossover) ? ChannelKind.Bsc
        : ChannelKind.Bec;
}
