using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>
/// The options that say what a simulation sends: codewords, rate-matched code blocks or transport blocks.
/// </summary>
internal sealed class FrameOptions(Command command, CodeOptions code)
{
    private readonly LteOptions _lte = new(command);

    public FrameFormat Read(Invocation run, Modulation modulation)
    {
        if (_lte.ReadTransportCode(run, code) is { } transport)
        {
            LteTransmission sent = _lte.ReadTransmissions(run, transport, count: 1, modulation.BitsPerSymbol)[0];
            long seed = run.Long(code.Seed) ?? 0;
            return new LteFrameFormat(transport.InformationLength, sent, Integer(run, "--soft-buffer"), seed);
        }

        CoupledCode chosen = code.Read(run);
        if (!_lte.All.Any(run.Has))
        {
            return new FrameFormat(chosen);
        }

        int codeBits = (int)_lte.ReadLayouts(run, chosen, count: 1)[0].FrameLength;
        return new LteFrameFormat(chosen, new(codeBits, Integer(run, "--rv") ?? 0), Integer(run, "--soft-buffer"));
    }

    private int? Integer(Invocation run, string name) =>
        run.Integer(_lte.All.OfType<Option<string>>().Single(option => option.Name == name));
}
