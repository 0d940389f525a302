using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc evolve</c>.</summary>
internal sealed class EvolveVerb : Verb
{
    private const int UsualSnapshots = 8;
    private const int MaxRows = 2_000_000;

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
        _epsilon = Command.AddValue("--epsilon RATIO", "Erasure probability [default: just below the threshold]");
        _iterations = Command.AddValue("-i, --iterations N", "Last iteration [default: when nothing changes]");
        _every = Command.AddValue("--every N", "Show every Nth iteration and the last [default: about 8 in all]");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        string? plot = _output.ReadPlot(run);
        run.Refuse("to an uncoupled code", _ensemble.ReadScheme(run).IsCoupled ? [] : [_window]);
        int? window = run.Integer(_window), last = Positive(run, _iterations), every = Positive(run, _every);
        int? givenLength = run.Integer(_chainLength);
        double? givenEpsilon = run.Number(_epsilon);
        Ensemble ensemble = _ensemble.Read(run);
        int length = givenLength ?? (ensemble.Memory == 0 ? 1 : Math.Max(100, 4 * ensemble.Memory));
        double epsilon = givenEpsilon ?? JustBelowThreshold(run, ensemble, window);

        IEnumerable<double[]> wave = DensityEvolution.Evolve(ensemble, epsilon, length, window);
        List<WaveSnapshot> snapshots = LiveProgress.Show(run, "Density evolution", _ => Sample(run, wave, last, every));
        JsonObject settings = SettingsJson.Of(ensemble);
        settings["chainLength"] = length;
        settings["window"] = window;
        settings["epsilon"] = epsilon;
        settings["iterations"] = last;
        settings["every"] = every;
        string title = $"{ensemble}, L = {length}{(window is null ? "" : $", W = {window}")}, ε = {epsilon:G6}";
        var report = new WaveReport(title, snapshots);
        run.Terminal.Out.Write(report.ToText(settings, format));
        if (plot is not null)
        {
            SvgChart.Save(report.ToChart(), plot);
        }

        return ExitCode.Done;
    }

    private static int? Positive(Invocation run, Option<string> option) =>
        run.Integer(option) is var value && value < 1
            ? throw new UsageException(option, $"It must be at least 1, not {value}.")
            : value;

    // Close enough for the wave to be slow, and far enough for it to cross in some thousand iterations.
    private static double JustBelowThreshold(Invocation run, Ensemble ensemble, int? window)
    {
        double threshold = LiveProgress.Show(run, "Finding the threshold", progress =>
            DensityEvolution.Threshold(ensemble, new() { Window = window }, progress, run.CancellationToken));
        return Math.Round(threshold - (0.02 * threshold * (1 - threshold)), 5);
    }

    // The number of iterations is not known beforehand, so without a given step it doubles whenever there are too many.
    private List<WaveSnapshot> Sample(Invocation run, IEnumerable<double[]> wave, int? last, int? every)
    {
        var kept = new List<WaveSnapshot>();
        long step = every ?? 1, iteration = 0;
        WaveSnapshot? latest = null;
        foreach (double[] erasures in wave.TakeWhile(_ => !(iteration > last)))
        {
            run.CancellationToken.ThrowIfCancellationRequested();
            latest = new WaveSnapshot(iteration, erasures);
            if (iteration++ % step == 0)
            {
                kept.Add(latest);
            }

            if (every is null && kept.Count > UsualSnapshots + 2)
            {
                step *= 2;
                kept.RemoveAll(snapshot => snapshot.Iteration % step != 0);
            }
            else if ((long)kept.Count * erasures.Length > MaxRows)
            {
                throw new UsageException(_every, $"A step of {every} gives over {MaxRows} rows; raise it, or set -i.");
            }
        }

        return kept[^1] == latest ? kept : [.. kept, latest!];
    }
}
