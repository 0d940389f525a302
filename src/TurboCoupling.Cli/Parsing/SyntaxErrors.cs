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
            throw new UsageException(NoVerb(root, parsed.UnmatchedTokens));
        }

        if (StrayWords(parsed).FirstOrDefault(word => word is ['-', _, ..]) is { } unknown)
        {
            throw new UsageException(NoOption(root, verb, name: unknown.Split('=')[0]));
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
        int Distance(string word)
        {
            string other = word.TrimStart('-').ToLowerInvariant();
            bool isAbbreviation = bare.Length > 2 && other.StartsWith(bare, StringComparison.Ordinal);
            return isAbbreviation ? 1 : EditDistance(bare, other);
        }

        int allowed = Math.Min(2, bare.Length / 2);
        return words.MinBy(Distance) is { } best && Distance(best) <= allowed ? $" Did you mean '{best}'?" : "";
    }

    private static string NoVerb(Command root, IReadOnlyList<string> typed)
    {
        string[] verbs = [.. root.Subcommands.Select(command => command.Name)];
        string problem = typed is [var word, ..]
            ? $"'{word}' is not a verb.{Suggestion(word, verbs)}"
            : "A verb is needed.";
        return $"{problem}\nThe verbs are {string.Join(", ", verbs)}.";
    }

    private static string NoOption(Command root, Command verb, string name)
    {
        string[] owners = [.. from other in root.Subcommands where Names(other).Contains(name) select other.Name];
        string suggestion = Suggestion(name, Names(verb));
        return owners.Length > 0
            ? $"{name} does not apply to '{verb.Name}', only to {string.Join(", ", owners)}."
            : $"'{name}' is not an option of '{verb.Name}'.{suggestion} See 'tcc {verb.Name} --help'.";
    }

    // The words that may be mistyped options. The parser takes such a word for a file name if the verb has any, so the
    // arguments count too, unless a "--" says that file names may start with a dash.
    private static IEnumerable<string> StrayWords(ParseResult parsed) =>
        parsed.Tokens.Any(token => token.Type == TokenType.DoubleDash)
            ? parsed.UnmatchedTokens
            : parsed.CommandResult.Children.OfType<ArgumentResult>()
                .SelectMany(argument => argument.Tokens.Select(token => token.Value))
                .Concat(parsed.UnmatchedTokens);

    private static IEnumerable<string> Names(Command command) =>
        command.Options.SelectMany(option => option.Aliases.Prepend(option.Name));

    // The Levenshtein distance, keeping one row of its table: row[j] is the distance between the letters of "a" read so
    // far and the first j letters of "b".
    private static int EditDistance(string a, string b)
    {
        int[] row = [.. Enumerable.Range(0, b.Length + 1)];
        foreach (char letter in a)
        {
            int diagonal = row[0];
            row[0]++;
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
