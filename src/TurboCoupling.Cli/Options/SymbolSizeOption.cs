using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--modulation</c> for a verb that makes no symbols, and needs only their size.</summary>
internal sealed class SymbolSizeOption(Command command)
{
    private static readonly string[] Names = ["bpsk", "qpsk", "16qam", "64qam", "256qam"];

    public Option<string> Option { get; } = command.AddValue(
        $"--modulation {string.Join('|', Names)}",
        "--transport-block: each code block gets whole symbols of it [default: bpsk]");

    /// <summary>Qm.</summary>
    public int Read(Invocation run, LteOptions lte)
    {
        run.Refuse("without --transport-block", run.Has(lte.TransportBlock) ? [] : [Option]);
        return run.Read<int?>(Option, text => Array.IndexOf(Names, text.ToLowerInvariant()) is >= 0 and int index
            ? Math.Max(1, 2 * index)
            : throw new FormatException($"'{text}' is not allowed; choose {string.Join(", ", Names)}.")) ?? 1;
    }
}
