using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>One verb of <c>tcc</c>: its options, its examples for the help, and what it does.</summary>
internal abstract class Verb(string name, string description, params string[] examples)
{
    public Command Command { get; } = new(name, description);

    public IReadOnlyList<string> Examples => examples;

    /// <summary>
    /// Returns an <see cref="ExitCode"/>. Bad usage and bad input are thrown; see <see cref="ErrorMessages"/>.
    /// </summary>
    public abstract int Run(Invocation run);
}
