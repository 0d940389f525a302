using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary>The options that set a decoder's schedule and effort.</summary>
internal sealed class DecodingOptions(Command command)
{
    public Option<string> Window { get; } =
        command.AddValue("-W, --window W", "Sliding window, at least m + 1 [default: none, FF-FB over the chain]");

    public Option<string> Iterations { get; } = command.AddValue(
        "-i, --iterations N", "Most turbo iterations in a visit to a block [default: erasures: no limit; LLRs: to suit the code]");

    public Option<string> Rounds { get; } =
        command.AddValue("--rounds N", "Most sweeps forth and back over the chain or window [default: as for -i]");

    public Option<string> Algorithm { get; } = command.AddValue("--algorithm map|max-log", "BCJR for LLRs [default: map]");

    public Option<bool> NoEarlyStop { get; } = command.AddFlag("--no-early-stop", "LLRs: run every iteration and round");

    public IEnumerable<Option> All => [Window, Iterations, Rounds, Algorithm, NoEarlyStop];

    public static JsonObject Describe(DecoderOptions options, bool erasures) => new()
    {
        ["window"] = options.Window,
        ["iterations"] = options.Iterations,
        ["rounds"] = options.Rounds,
        ["algorithm"] = erasures ? null : Words.Of(options.Algorithm),
        ["earlyStop"] = erasures ? null : options.EarlyStop,
    };

    /// <summary>Reads the options for a decoder of erasures or of LLRs, and refuses those that it has no use for.</summary>
    public DecoderOptions Read(Invocation run, Ensemble ensemble, bool erasures)
    {
        run.Refuse("to erasures, which are always decoded exactly", erasures ? [Algorithm, NoEarlyStop] : []);
        run.Refuse("to an uncoupled code", ensemble.Scheme == Scheme.Turbo ? [Window, Rounds] : []);
        return new DecoderOptions
        {
            Window = run.Integer(Window),
            Iterations = run.Integer(Iterations),
            Rounds = run.Integer(Rounds),
            Algorithm = run.Choice<SoftAlgorithm>(Algorithm) ?? SoftAlgorithm.Map,
            EarlyStop = !run.Has(NoEarlyStop),
        };
    }
}
