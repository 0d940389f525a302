using System.CommandLine;
using System.Text.Json;

namespace TurboCoupling.Cli;

/// <summary>Words the failures that the user can mend. Anything else is a bug, and keeps its stack trace.</summary>
internal static class ErrorMessages
{
    // The library's parameters whose option is not simply their name in kebab case.
    private static readonly Dictionary<string, string> OptionOfParameter = new()
    {
        ["shortening"] = "--shorten",
        ["repetition"] = "--repeat",
        ["group"] = "--shuffle",
        ["ebN0Db"] = "--ebn0",
    };

    public static string? For(Exception error, ParseResult parsed) => error switch
    {
        AggregateException { InnerException: { } inner } => For(inner, parsed),
        ArgumentException argument => Blame(argument.ParamName, parsed) + Plain(argument),
        UsageException or InvalidDataException or IOException or UnauthorizedAccessException => error.Message,
        OutOfMemoryException =>
            "There is not enough memory for these sizes; try a smaller -K or -L, a window or fewer threads.",
        _ => null,
    };

    /// <summary>The message without the parameter name that .NET appends.</summary>
    public static string Plain(Exception error) => error is ArgumentException { ParamName: { } name }
        ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
        : error.Message;

    private static string Blame(string? parameter, ParseResult parsed)
    {
        string name = OptionOfParameter.GetValueOrDefault(parameter ?? "")
            ?? $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(parameter ?? "")}";
        return parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == name) is { } blamed
            ? $"{string.Join('/', blamed.Aliases.Append(name))}: "
            : "";
    }
}
