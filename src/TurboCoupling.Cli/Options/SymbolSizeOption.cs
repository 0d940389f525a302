using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>--modulation</c> for a verb that makes no symbols, and needs only their size.</summary>
internal sealed class SymbolSizeOption(Command command)
{
    public Option<string> Option { get; } = command.AddValue(
        ChannelOptions.ModulationSyntax, "--transport-block: each code block gets whole symbols of it [default: bpsk]");

    /// <summary>The bits in a symbol, which LTE calls Qm.</summary>
    public int Read(Invocation run, LteOptions lte)
    {
        run.RefuseUnless(run.Has(lte.TransportBlock), "without --transport-block", Option);
        return run.Read(Option, Modulation.Parse)?.BitsPerSymbol ?? 1;
    }
}
