using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>
/// Declares options. Values stay text until <see cref="Invocation"/> reads them, the same in every locale.
/// </summary>
internal static class CommandExtensions
{
    /// <summary>
    /// Adds an option such as <c>"-m, --memory M"</c>: any short name, the long name, the value's name.
    /// </summary>
    public static Option<string> AddValue(this Command command, string syntax, string description)
    {
        string[] words = syntax.Split([", ", " "], StringSplitOptions.None);
        var option = new Option<string>(words[^2], words[..^2]) { Description = description, HelpName = words[^1] };
        command.Options.Add(option);
        return option;
    }

    /// <summary>Adds an option without a value, such as <c>"-f, --force"</c>.</summary>
    public static Option<bool> AddFlag(this Command command, string syntax, string description)
    {
        string[] words = syntax.Split(", ");
        var option = new Option<bool>(words[^1], words[..^1]) { Description = description, Arity = ArgumentArity.Zero };
        command.Options.Add(option);
        return option;
    }

    public static Argument<T> AddArgument<T>(this Command command, string name, ArgumentArity arity, string description)
    {
        var argument = new Argument<T>(name) { Description = description, Arity = arity };
        command.Arguments.Add(argument);
        return argument;
    }
}
