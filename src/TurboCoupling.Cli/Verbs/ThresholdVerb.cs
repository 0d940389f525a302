using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc threshold</c>.</summary>
internal sealed class ThresholdVerb : Verb
{
    private const string Activity = "Density evolution";
    private const string CoupledMap = "to a coupled chain; the area theorem covers --turbo, punctured or shortened";

    private readonly EnsembleOptions _ensemble;
    private readonly OutputOptions _output;
    private readonly Option<bool> _map;
    private readonly Option<string> _chainLength;
    private readonly Option<string> _window;
    private readonly Option<string> _tolerance;

    public ThresholdVerb()
        : base(
            "threshold",
            "Erasure threshold by density evolution; -m, -l, -q, -r and --rho take sweeps",
            "tcc threshold --pic -m 15 -l 0.125",
            "tcc threshold --ppc -r 9/10 -L 100 --termination strong",
            "tcc threshold --pic -l 1/2 --puncture 11000000",
            "tcc threshold --gsc-pcc -q 2,4 -r 1/2",
            "tcc threshold --ppc -l 1/2 -m 1:1:15 --plot memory.svg")
    {
        _ensemble = new EnsembleOptions(Command, rivals: true);
        _map = Command.AddFlag("--map", "With --turbo: the MAP threshold, by the area theorem");
        _chainLength = Command.AddValue("-L, --chain-length L", "Blocks in a terminated chain [default: endless]");
        _window = Command.AddValue("-W, --window W", "Sliding window, at least m + 1 [default: none]");
        _ensemble.Design.Replaces(_chainLength, _window);
        _tolerance = Command.AddValue("--tolerance X", "Accuracy of the threshold, 1e-7 to 0.01 [default: 1e-5]");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        ThresholdOptions options = _ensemble.Design.Read(run) is { Code: var code } design
            ? ThresholdOptions.For(code.Ensemble, code.ChainLength, design.Decoder)
            : new() { ChainLength = run.Integer(_chainLength), Window = run.Integer(_window) };
        options = options with { Tolerance = run.Number(_tolerance) ?? ThresholdOptions.DefaultTolerance };
        SchemeOption scheme = _ensemble.ReadScheme(run);
        var plot = ThresholdPlot.Read(run, _ensemble, _output);

        // A rival that has real codes too is analysed as they are once it needs more than a rival's options.
        Option[] beyondRivals =
            [_ensemble.Shorten, _ensemble.LowerCode, _ensemble.Puncture, _ensemble.Design, _chainLength, _window];
        bool isRival = scheme.Comparison is not null && (scheme.Scheme is null || !beyondRivals.Any(run.Has));
        SchemeThreshold[] results = isRival
            ? Compare(run, scheme, options.Tolerance)
            : Analyse(run, scheme, options);
        JsonObject settings = format == ReportFormat.Json ? Settings(run, options, results) : [];
        string title = Title(run, options, results[0]);
        var report = ThresholdReport.OfThresholds(settings, results, terminated: options.ChainLength is not null);
        (report with { Title = title }).Write(run.Terminal.Out, format);
        plot?.Save(title, results);
        bool endless = options == new ThresholdOptions();
        WeakEnd.WarnIfSo(run, results.Select(result => (result.Ensemble, endless ? result.Threshold : (double?)null)));
        return ExitCode.Done;
    }

    private SchemeThreshold[] Analyse(Invocation run, SchemeOption scheme, ThresholdOptions options)
    {
        run.Refuse(CoupledMap, scheme.IsCoupled ? [_map] : []);
        run.Refuse("to an uncoupled code", scheme.IsCoupled ? [] : [_chainLength, _window]);
        IReadOnlyList<EnsembleRequest> requests = _ensemble.ReadRequests(run);
        foreach (EnsembleRequest request in requests)
        {
            options.Validate(request.Ensemble);
        }

        bool map = run.Has(_map);
        CancellationToken cancellation = run.CancellationToken;
        return LiveProgress.ShowAll(run, Activity, requests, (request, progress) =>
        {
            Ensemble ensemble = request.OpenRate is double rate
                ? DesignSearch.Optimize(request.Ensemble, rate, progress, cancellation).Ensemble
                : request.Ensemble;
            bool searched = request.OpenRate is not null;
            double threshold = map
                ? DensityEvolution.MapThreshold(ensemble, options.Tolerance, progress, cancellation)
                : DensityEvolution.Threshold(ensemble, options, searched ? null : progress, cancellation);
            return SchemeThreshold.Of(ensemble, threshold, options.ChainLength);
        });
    }

    private SchemeThreshold[] Compare(Invocation run, SchemeOption scheme, double tolerance)
    {
        run.Refuse(CoupledMap, _map);
        run.Refuse(
            $"to {scheme.Flag}, which takes -m, --rate or --rho, and --code",
            [_ensemble.Shorten, _ensemble.LowerCode, _ensemble.Puncture]);
        run.Refuse($"to {scheme.Flag}, which is analysed as a long chain", _chainLength, _window);
        return LiveProgress.ShowAll(run, Activity, _ensemble.ReadComparisons(run), (each, progress) =>
            SchemeThreshold.Of(each, DensityEvolution.Threshold(each, tolerance, progress, run.CancellationToken)));
    }

    private JsonObject Settings(Invocation run, ThresholdOptions options, SchemeThreshold[] results)
    {
        JsonObject settings = ThresholdReport.Settings(run, _ensemble, results);
        settings["chainLength"] = options.ChainLength;
        settings["window"] = options.Window;
        settings["map"] = run.Has(_map);
        settings["tolerance"] = options.Tolerance;
        return settings;
    }

    private string Title(Invocation run, ThresholdOptions options, SchemeThreshold first)
    {
        string?[] parts =
        [
            run.Has(_map) ? "MAP threshold on the BEC" : "Threshold on the BEC",
            $"code {ThresholdReport.Code(first)}",
            first.Ensemble is { } both && both.LowerCode != both.UpperCode ? $"lower code {both.LowerCode}" : null,
            first.Ensemble?.Puncturing is { } mask ? $"mask {mask}" : null,
            options.ChainLength is int length ? $"L = {length}" : first.Memory > 0 ? "endless chain" : null,
            options.Window is int window ? $"W = {window}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
