using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;

namespace TurboCoupling.Cli;

/// <summary>The standard help in 80 columns, followed by examples: a verb's own, or the first of every verb.</summary>
internal sealed class HelpWithExamples(IReadOnlyList<Verb> verbs) : SynchronousCommandLineAction
{
    public override bool ClearsParseErrors => true;

    public override int Invoke(ParseResult parseResult)
    {
        new HelpAction { MaxWidth = 80 }.Invoke(parseResult);
        Verb? asked = verbs.SingleOrDefault(verb => verb.Command == parseResult.CommandResult.Command);
        TextWriter output = parseResult.InvocationConfiguration.Output;
        output.WriteLine("Examples:");
        foreach (string example in asked?.Examples ?? verbs.Select(verb => verb.Examples[0]))
        {
            output.WriteLine($"  {example}");
        }

        return ExitCode.Done;
    }
}
