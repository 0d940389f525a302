using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options that say, beyond the code, which bits the frames of a raw file hold.</summary>
internal sealed class RawCodeOptions(Command command, bool several = false)
{
    private readonly Option<string> _bitOrder = command.AddValue(
        "--bit-order streams|steps|sionna",
        "Raw code bits: stream after stream, or x, z, z' for each step and then the tails [default: streams]");

    public LteOptions Lte { get; } = new(command, several);

    public IEnumerable<Option> All => [_bitOrder, .. Lte.All];

    /// <param name="run">The command line.</param>
    /// <param name="code">The options that choose the code.</param>
    /// <param name="bitsPerSymbol">Qm, by which a transport block's bits are shared out.</param>
    /// <param name="transmissions">The files that hold the same frames.</param>
    public RawCode Read(Invocation run, CodeOptions code, int bitsPerSymbol = 1, int transmissions = 1)
    {
        BitOrder order = run.Choice<BitOrder>(_bitOrder) ?? BitOrder.Streams;
        Option? lte = Lte.All.FirstOrDefault(run.Has);
        run.RefuseIf(lte is not null, $"with {lte?.Name}, since rate matching has its own order", _bitOrder);
        if (Lte.ReadTransportCode(run, code) is { } transport)
        {
            return new RawTransportBlocks(
                transport, Lte.ReadTransmissions(run, transport, transmissions, bitsPerSymbol));
        }

        CoupledCode chosen = code.Read(run);
        return new RawCodewords(chosen, lte is null
            ? [.. Enumerable.Repeat(new RawLayout(chosen, order), transmissions)]
            : Lte.ReadLayouts(run, chosen, transmissions));
    }
}
