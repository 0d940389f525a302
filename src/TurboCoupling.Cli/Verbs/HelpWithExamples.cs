using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace TurboCoupling.Cli;

/// <summary>The standard help in 80 columns, followed by examples: a verb's own, or the first of every verb.</summary>
internal sealed class HelpWithExamples(IReadOnlyList<Verb> verbs) : SynchronousCommandLineAction
{
    private const int Width = 80;

    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction { MaxWidth = Width }.Invoke(parseResult);
        Verb? asked = verbs.SingleOrDefault(verb => verb.Command == parseResult.CommandResult.Command);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in asked?.Examples ?? verbs.Select(verb => verb.Examples[0]))
        {
            // A long example is broken before an option, with a backslash so that it can still be pasted.
            int cut = example.Length > Width - 2 ? example.LastIndexOf(" -", Width - 4, StringComparison.Ordinal) : -1;
            output.WriteLine(cut < 0 ? $"  {example}" : $"  {example[..cut]} \\\n     {example[cut..]}");
        }

        return ExitCode.Done;
    }
}
