using System.CommandLine;
using System.Text.Json;

namespace TurboCoupling.Cli;

/// <summary>
/// Puts into words the failures that the user can correct. Anything else is a bug, and keeps its stack trace.
/// </summary>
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
        ArgumentException argument => OptionPrefix(argument.ParamName, parsed) + Plain(argument),
        UsageException or InvalidDataException or IOException or UnauthorizedAccessException => error.Message,
        OutOfMemoryException =>
            "There is not enough memory for these sizes; try a smaller -K or -L, a window or fewer threads.",
        _ => null,
    };

    /// <summary>The message without the parameter name that .NET appends.</summary>
    public static string Plain(Exception error) => error is ArgumentException { ParamName: { } name }
        ? error.Message.Replace($" (Parameter '{name}')", "", StringComparison.Ordinal)
        : error.Message;

    // The library checks most values, and names its parameter when it refuses one. If the verb has an option of that
    // name, the message begins with it, as in "-K/--block-length: ".
    private static string OptionPrefix(string? parameter, ParseResult parsed)
    {
        string name = OptionOfParameter.GetValueOrDefault(parameter ?? "")
            ?? $"--{JsonNamingPolicy.KebabCaseLower.ConvertName(parameter ?? "")}";
        return parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == name) is { } culprit
            ? $"{string.Join('/', culprit.Aliases.Append(name))}: "
            : "";
    }
}
