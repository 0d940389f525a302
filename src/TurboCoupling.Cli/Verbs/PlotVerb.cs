using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc plot</c>.</summary>
internal sealed class PlotVerb : Verb
{
    private readonly Argument<string[]> _files;
    private readonly BoundOptions _bound;
    private readonly Option<string> _file, _metric, _title;
    private readonly Option<string[]> _labels =
        new("--label") { Description = "Name of a file in the legend; once for each", HelpName = "TEXT" };

    public PlotVerb()
        : base(
            "plot",
            "Draw several results in one figure",
            "tcc plot pic.json ppc.csv -o both.svg",
            "tcc plot ours.json aff3ct.txt --metric fer --label tcc --label AFF3CT -o lte.svg")
    {
        _files = Command.AddArgument<string[]>(
            "FILES", ArgumentArity.OneOrMore, "JSON or CSV results of tcc, or AFF3CT traces");
        _file = Command.AddValue("-o, --output FILE.svg", "Where to draw [required]");
        _metric = Command.AddValue("--metric ber|fer|both", "Which error rates [default: both for one file, else ber]");
        _title = Command.AddValue("--title TEXT", "Title of the figure");
        Command.Options.Add(_labels);
        _bound = new BoundOptions(Command);
    }

    public override int Run(Invocation run)
    {
        string path = run.Read(_file, SvgChart.RequireWritable)
            ?? throw new UsageException("-o is needed: the .svg file to draw, or - to print it.");
        string[] paths = run.Get(_files)!, labels = run.Get(_labels) ?? [];
        if (labels.Length > 0 && labels.Length != paths.Length)
        {
            throw new UsageException(
                _labels, $"There are {labels.Length} labels for {paths.Length} files; give one for each.");
        }

        var overlay = new ChartOverlay(namesFiles: paths.Length > 1, run.Warn);
        foreach (var (i, name) in paths.Index())
        {
            FileArgument.Read(name, file =>
                overlay.Add(file, name == "-" ? "input" : name, labels.ElementAtOrDefault(i), run.CancellationToken));
        }

        run.RefuseUnless(overlay.ErrorRates.Count > 0, $"to {overlay.Kind}", [_metric, .. _bound.All]);
        ChartMetric metric = run.Choice<ChartMetric>(_metric) ?? DefaultMetric(run, paths.Length);
        run.RefuseIf(metric == ChartMetric.Ber, "to --metric ber, since it bounds frame errors", _bound.All);
        ResultChart chart = _bound.AddTo(run, overlay.ToChart(metric), overlay.ErrorRates);
        SvgChart.Save(chart with { Title = run.Text(_title) ?? chart.Title }, path);
        return ExitCode.Done;
    }

    // Several files are drawn with one rate each, to keep the figure readable. With --bound that is the FER, since only
    // the FER has a bound.
    private ChartMetric DefaultMetric(Invocation run, int files) =>
        files == 1 ? ChartMetric.Both : _bound.IsAsked(run) ? ChartMetric.Fer : ChartMetric.Ber;
}
