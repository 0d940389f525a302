using System.Text;

namespace TurboCoupling.Cli;

/// <summary>The surroundings of a run, which tests replace.</summary>
/// <param name="Out">For results.</param>
/// <param name="Error">For progress, warnings and errors.</param>
/// <param name="IsInteractive">Whether a person watches <paramref name="Error"/>.</param>
/// <param name="Variable">Reads an environment variable.</param>
internal sealed record Terminal(TextWriter Out, TextWriter Error, bool IsInteractive, Func<string, string?> Variable)
{
    public static Terminal OfProcess()
    {
        // UTF-8 whatever the locale says, so that the output is the same everywhere.
        Console.OutputEncoding = new UTF8Encoding(encoderShouldEmitUTF8Identifier: false);
        Console.SetError(new BestEffortWriter(Console.Error));
        bool interactive = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        return new Terminal(Console.Out, Console.Error, interactive, Environment.GetEnvironmentVariable);
    }
}
