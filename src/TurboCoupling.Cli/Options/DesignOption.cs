using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--design</c>: a file that stands for the options of a code and its window.</summary>
internal sealed class DesignOption : Option<string>
{
    private readonly List<Option> _replaced = [];
    private DesignedCode? _design;

    private DesignOption()
        : base("--design")
    {
        Description = "The code and window that 'tcc design' wrote, instead of their options";
        HelpName = "FILE.json";
    }

    /// <summary>A verb's option, which is added when it is first asked for.</summary>
    public static DesignOption Of(Command command)
    {
        if (!command.Options.OfType<DesignOption>().Any())
        {
            command.Options.Add(new DesignOption());
        }

        return command.Options.OfType<DesignOption>().Single();
    }

    /// <summary>Names options that the file settles, and that are therefore refused beside it.</summary>
    public void Replaces(params IEnumerable<Option> options) => _replaced.AddRange(options);

    /// <summary>The same for one option, as it is declared.</summary>
    public Option<string> Replacing(Option<string> option)
    {
        Replaces(option);
        return option;
    }

    /// <summary>The design, if one is named. The file is read once.</summary>
    public DesignedCode? Read(Invocation run)
    {
        if (run.Text(this) is not { } path)
        {
            return null;
        }

        run.Refuse("with --design, whose file states the code, its chain and its window", _replaced);
        return _design ??= FileArgument.Read(path, DesignedCode.Read);
    }
}
