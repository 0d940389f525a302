using System.CommandLine;
using System.CommandLine.Help;

namespace TurboCoupling.Cli;

/// <summary>
/// The command line: picks the verb, runs it, and turns what goes wrong into a line and an exit status.
/// </summary>
internal static class Tcc
{
    public static string Version { get; } = typeof(Tcc).Assembly.GetName().Version!.ToString(3);

    public static int Run(string[] args, Terminal terminal, CancellationToken cancellationToken)
    {
        Verb[] verbs =
        [
            new DesignVerb(),
            new ThresholdVerb(),
            new ThresholdSearchVerb(),
            new EvolveVerb(),
            new SimulateVerb(),
            new FloorVerb(),
            new MergeVerb(),
            new PlotVerb(),
            new ReproduceVerb(),
            new EncodeVerb(),
            new ChannelVerb(),
            new DecodeVerb(),
        ];
        var root = new RootCommand("Thresholds, error rates and a codec for partially coupled turbo codes.");
        Array.ForEach(verbs, verb => root.Subcommands.Add(verb.Command));
        root.Options.OfType<HelpOption>().Single().Action = new HelpWithExamples(verbs);

        // By default the parser reads "@name" as a file of further arguments, but a file name may start with '@'.
        var configuration = new ParserConfiguration { ResponseFileTokenReplacer = null };
        ParseResult parsed = root.Parse(args is [] ? ["--help"] : args, configuration);
        var invocation = new Invocation(parsed, terminal, cancellationToken);
        try
        {
            if (parsed.Action is HelpWithExamples)
            {
                return parsed.Invoke(new InvocationConfiguration { Output = terminal.Out });
            }

            if (args is ["--version"])
            {
                terminal.Out.WriteLine(Version);
                return ExitCode.Done;
            }

            SyntaxErrors.ThrowIfAny(parsed);
            return verbs.Single(verb => verb.Command == parsed.CommandResult.Command).Run(invocation);
        }
        catch (OperationCanceledException) when (cancellationToken.IsCancellationRequested)
        {
            terminal.Error.WriteLine("tcc: interrupted");
            return ExitCode.Interrupted;
        }
        catch (Exception error) when (StandardOutput.IsBrokenPipe(error))
        {
            return ExitCode.BrokenPipe;
        }
        catch (Exception error) when (ErrorMessages.For(error, parsed) is { } message)
        {
            terminal.Error.WriteLine($"tcc: {message}");
            return ExitCode.BadInput;
        }
    }
}
