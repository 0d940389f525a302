using System.CommandLine;
using System.CommandLine.Parsing;

namespace TurboCoupling.Cli;

/// <summary>Explains a command line that does not parse, suggesting what was probably meant.</summary>
internal static class SyntaxErrors
{
    public static void ThrowIfAny(ParseResult parsed)
    {
        Command root = parsed.RootCommandResult.Command, verb = parsed.CommandResult.Command;
        if (verb == root)
        {
            string[] verbs = [.. root.Subcommands.Select(command => command.Name)];
            string problem = parsed.UnmatchedTokens is [var word, ..] ? $"'{word}' is not a verb.{Suggestion(word, verbs)}" : "A verb is needed.";
            throw new UsageException($"{problem}\nThe verbs are {string.Join(", ", verbs)}.");
        }

        // A verb that takes file names would otherwise take a mistyped option for one. After "--" it may.
        IEnumerable<string> arguments = parsed.CommandResult.Children.OfType<ArgumentResult>()
            .SelectMany(argument => argument.Tokens)
            .Select(token => token.Value)
            .Where(_ => !parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash));
        if (arguments.Concat(parsed.UnmatchedTokens).FirstOrDefault(word => word is ['-', _, ..]) is { } unknown)
        {
            string name = unknown.Split('=')[0];
            string[] owners = [.. root.Subcommands.Where(other => Names(other).Contains(name)).Select(other => other.Name)];
            throw new UsageException(owners.Length > 0
                ? $"{name} does not apply to '{verb.Name}', only to {string.Join(", ", owners)}."
                : $"'{name}' is not an option of '{verb.Name}'.{Suggestion(name, Names(verb))} See 'tcc {verb.Name} --help'.");
        }

        if (parsed.Errors is [var first, ..])
        {
            throw new UsageException($"{first.Message} See 'tcc {verb.Name} --help'.");
        }
    }

    /// <summary>" Did you mean …?" if one of the words is close to the typed one; otherwise nothing.</summary>
    public static string Suggestion(string typed, IEnumerable<string> words)
    {
        string bare = typed.TrimStart('-').ToLowerInvariant();
        int Distance(string word) =>
            word.TrimStart('-').ToLowerInvariant() is var other && bare.Length > 2 && other.StartsWith(bare, StringComparison.Ordinal)
                ? 1
                : EditDistance(bare, other);
        return words.MinBy(Distance) is { } best && Distance(best) <= Math.Min(2, bare.Length / 2) ? $" Did you mean '{best}'?" : "";
    }

    private static IEnumerable<string> Names(Command command) =>
        command.Options.SelectMany(option => option.Aliases.Prepend(option.Name));

    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0]++;
            for (int j = 1; j <= b.Length; j++)
            {
                int replaced = diagonal + (letter == b[j - 1] ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.Min(replaced, Math.Min(row[j], row[j - 1]) + 1);
            }
        }

        return row[^1];
    }
}
