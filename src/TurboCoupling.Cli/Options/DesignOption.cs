using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--design</c> and <c>--preset</c>, which stand for the options of a code and its window.</summary>
internal sealed class DesignOption : Option<string>
{
    private readonly List<Option> _replaced = [];
    private DesignedCode? _design;

    private DesignOption(Option<string> preset)
        : base("--design")
    {
        Preset = preset;
        Description = "The code and window that 'tcc design' wrote, instead of their options";
        HelpName = "FILE.json";
    }

    public Option<string> Preset { get; }

    /// <summary>This option and <see cref="Preset"/>.</summary>
    public Option[] Both => [this, Preset];

    /// <summary>
    /// The one instance on a verb, added when it is first asked for. Several groups of options share it this way, and
    /// each registers those of its own that a design replaces.
    /// </summary>
    public static DesignOption Of(Command command)
    {
        if (!command.Options.OfType<DesignOption>().Any())
        {
            command.Options.Add(new DesignOption(command.AddValue(
                "--preset RATE[:LATENCY]", "A ready-made design, such as 1/2 or 2/3:16200; see 'tcc design --list'")));
        }

        return command.Options.OfType<DesignOption>().Single();
    }

    /// <summary>Names options that the file settles, and that are therefore refused beside it.</summary>
    public void Replaces(params IEnumerable<Option> options) => _replaced.AddRange(options);

    /// <summary>Does what <see cref="Replaces"/> does, and returns the option for a field initializer.</summary>
    public Option<string> Replacing(Option<string> option)
    {
        Replaces(option);
        return option;
    }

    /// <summary>Leaves both out of the help.</summary>
    public void Hide() => Hidden = Preset.Hidden = true;

    /// <summary>The design that <c>--bytes</c> needs.</summary>
    public DesignedCode Require(Invocation run) =>
        Read(run) ?? throw new UsageException("--bytes needs a code: --preset 1/2, or --design FILE.json.");

    /// <summary>The design, if one is named. The file is read once.</summary>
    public DesignedCode? Read(Invocation run)
    {
        if (run.OneOf(Both) is not { } given)
        {
            return null;
        }

        string source = given == this ? "--design, whose file" : "--preset, which";
        run.Refuse($"with {source} states the code, its chain and its window", _replaced);
        return _design ??= run.Read(Preset, DesignedCode.Preset)
            ?? FileArgument.Read(run.Text(this)!, DesignedCode.Read);
    }
}
