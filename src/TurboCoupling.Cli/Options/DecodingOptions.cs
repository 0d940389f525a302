using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>The options that set a decoder's schedule and effort.</summary>
internal sealed class DecodingOptions(Command command)
{
    private readonly Option<string> _window = DesignOption.Of(command).Replacing(
        command.AddValue("-W, --window W", "Sliding window, at least m + 1 [default: none, FF-FB over the chain]"));

    private readonly Option<string> _iterations = command.AddValue(
        "-i, --iterations N",
        "Most turbo iterations in a visit to a block [default: erasures: no limit; LLRs: to suit the code]");

    private readonly Option<string> _rounds =
        command.AddValue("--rounds N", "Most sweeps forth and back over the chain or window [default: as for -i]");

    private readonly Option<string> _algorithm =
        command.AddValue("--algorithm map|max-log", "BCJR for LLRs [default: map]");

    private readonly Option<bool> _noEarlyStop =
        command.AddFlag("--no-early-stop", "LLRs: run every iteration and round");

    public IEnumerable<Option> All => [_window, _iterations, _rounds, _algorithm, _noEarlyStop];

    /// <summary>Reads the options for a decoder of erasures or of LLRs, and refuses those that do not apply.</summary>
    public DecoderOptions Read(Invocation run, Ensemble ensemble, bool erasures)
    {
        run.RefuseIf(erasures, "to erasures, which are always decoded exactly", _algorithm, _noEarlyStop);
        DesignedCode? design = DesignOption.Of(command).Read(run);
        run.RefuseIf(ensemble.Memory == 0, "to an uncoupled code", _window, _rounds);
        return new DecoderOptions
        {
            Window = design?.Window ?? run.Integer(_window),
            Iterations = run.Integer(_iterations),
            Rounds = run.Integer(_rounds),
            Algorithm = run.Choice<SoftAlgorithm>(_algorithm) ?? SoftAlgorithm.Map,
            EarlyStop = !run.Has(_noEarlyStop),
        };
    }
}
