using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary><c>tcc plot</c>.</summary>
internal sealed class PlotVerb : Verb
{
    private readonly Argument<string[]> _files;
    private readonly Option<string> _file, _metric, _title;
    private readonly Option<string[]> _labels = new("--label") { Description = "Name of a file in the legend; once for each", HelpName = "TEXT" };

    public PlotVerb()
        : base(
            "plot",
            "Draw several results in one figure",
            "tcc plot pic.json ppc.csv -o both.svg",
            "tcc plot ours.json aff3ct.txt --metric fer --label tcc --label AFF3CT -o lte.svg")
    {
        _files = Command.AddArgument<string[]>("FILES", ArgumentArity.OneOrMore, "JSON or CSV results of tcc, or AFF3CT traces");
        _file = Command.AddValue("-o, --output FILE.svg", "Where to draw [required]");
        _metric = Command.AddValue("--metric ber|fer|both", "Which error rates [default: both for one file, else ber]");
        _title = Command.AddValue("--title TEXT", "Title of the figure");
        Command.Options.Add(_labels);
    }

    public override int Run(Invocation run)
    {
        string path = run.Read(_file, SvgChart.RequireWritable) ?? throw new UsageException("-o is needed: the .svg file to draw, or - to print it.");
        string[] paths = run.Get(_files)!, labels = run.Get(_labels) ?? [];
        if (labels.Length > 0 && labels.Length != paths.Length)
        {
            throw new UsageException(_labels, $"There are {labels.Length} labels for {paths.Length} files; give one for each.");
        }

        string? kind = null;
        List<RateCurve> rates = [];
        List<ThresholdPoint> thresholds = [];
        List<Chart> waves = [];
        foreach (var (i, input) in paths.Index())
        {
            // Everything that reads a cell runs in here, so that an error names the file.
            kind = InputFile.Read(input, stream =>
            {
                var saved = SavedResult.Read(stream, input);
                string? given = labels.ElementAtOrDefault(i), prefix = given ?? (paths.Length > 1 ? saved.Name : null);
                if (saved.Kind != (kind ?? saved.Kind))
                {
                    throw new InvalidDataException($"It holds {saved.Kind}, but '{paths[0]}' holds {kind}; one figure shows one kind.");
                }

                if (saved.HasErrorRates)
                {
                    RateCurve curve = saved.ToRateCurve(run.CancellationToken);
                    rates.Add(curve with { Label = given ?? curve.Label });
                }
                else if (saved.HasThresholds)
                {
                    thresholds.AddRange(saved.ToThresholds(prefix));
                }
                else
                {
                    Chart wave = new WaveReport("Decoding wave", saved.ToWave()).ToChart();
                    waves.Add(wave with { Curves = [.. wave.Curves.Select(curve => curve with { Label = $"{prefix} {curve.Label}".Trim() })] });
                }

                return saved.Kind;
            });
        }

        run.Refuse($"to {kind}", rates.Count == 0 ? [_metric] : []);
        Chart chart = rates.Count > 0 ? RateChart(run, kind!, rates, paths)
            : thresholds.Count > 0 ? ThresholdChart.Of("Thresholds on the BEC", thresholds)
            : waves[0] with { Curves = [.. waves.SelectMany(wave => wave.Curves)] };
        SvgChart.Save(chart with { Title = run.Text(_title) ?? chart.Title }, path);
        return ExitCode.Done;
    }

    private Chart RateChart(Invocation run, string title, List<RateCurve> curves, string[] paths)
    {
        // Runs that differ only in what a label leaves out, such as the interleaver, are told apart by their files.
        RateCurve[] named = [.. curves.Zip(paths, (curve, path) =>
            curves.Count(other => other.Label == curve.Label) > 1 ? curve with { Label = $"{curve.Label} ({Path.GetFileName(path)})" } : curve)];
        return ErrorRateChart.Of(title, named, run.Choice<Metric>(_metric) ?? (curves.Count == 1 ? Metric.Both : Metric.Ber));
    }
}
