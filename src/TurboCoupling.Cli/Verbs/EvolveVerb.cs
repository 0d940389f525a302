using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc evolve</c>.</summary>
internal sealed class EvolveVerb : Verb
{
    private readonly EnsembleOptions _ensemble;
    private readonly OutputOptions _output;
    private readonly Option<string> _chainLength;
    private readonly Option<string> _window;
    private readonly Option<string> _epsilon;
    private readonly Option<string> _iterations;
    private readonly Option<string> _every;

    public EvolveVerb()
        : base(
            "evolve",
            "The decoding wave: erasure probability along the chain, by iteration",
            "tcc evolve --pic -l 1/4 --epsilon 0.71",
            "tcc evolve --ppc -r 9/10 -L 30 --epsilon 0.09 --plot wave.svg")
    {
        _ensemble = new EnsembleOptions(Command);
        _chainLength = Command.AddValue(
            "-L, --chain-length L", "Blocks in the chain [default: 100, or 4m if more; --turbo: 1]");
        _window = Command.AddValue("-W, --window W", "Sliding window, at least m + 1 [default: none]");
        _ensemble.Design.Replaces(_chainLength, _window);
        _epsilon = Command.AddValue("--epsilon RATIO", "Erasure probability [default: just below the threshold]");
        _iterations = Command.AddValue("-i, --iterations N", "Last iteration [default: when nothing changes]");
        _every = Command.AddValue("--every N", "Show every Nth iteration and the last [default: about 8 in all]");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        string? plot = _output.ReadPlot(run);
        run.RefuseUnless(_ensemble.ReadScheme(run).IsCoupled, "to an uncoupled code", _window);
        DesignedCode? design = _ensemble.Design.Read(run);
        int? last = run.Integer(_iterations), every = run.Integer(_every);
        int? window = design?.Window ?? run.Integer(_window);
        int? givenLength = design?.Code.ChainLength ?? run.Integer(_chainLength);
        double? givenEpsilon = run.Number(_epsilon);
        Ensemble ensemble = _ensemble.Read(run);
        int length = givenLength ?? DecodingWave.SuggestChainLength(ensemble);
        double epsilon = givenEpsilon ?? DecodingWave.SuggestEpsilon(LiveProgress.Show(
            run,
            "Finding the threshold",
            share => DensityEvolution.Threshold(ensemble, new() { Window = window }, share, run.CancellationToken)));

        IEnumerable<double[]> wave = DensityEvolution.Evolve(ensemble, epsilon, length, window);
        IReadOnlyList<WaveSnapshot> snapshots = LiveProgress.Show(
            run, "Density evolution", _ => DecodingWave.Sample(wave, last, every, run.CancellationToken));
        JsonObject settings = ResultJson.Settings(ensemble);
        settings["chainLength"] = length;
        settings["window"] = window;
        settings["epsilon"] = epsilon;
        settings["iterations"] = last;
        settings["every"] = every;
        string title = $"{ensemble}, L = {length}{(window is null ? "" : $", W = {window}")}, ε = {epsilon:G6}";
        run.Terminal.Out.Write(new WaveReport(title, snapshots).ToText(settings, format));
        if (plot is not null)
        {
            SvgChart.Save(ResultChart.OfWave(title, snapshots), plot);
        }

        return ExitCode.Done;
    }
}
