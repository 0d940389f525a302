using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc threshold</c>.</summary>
internal sealed class ThresholdVerb : Verb
{
    private readonly EnsembleOptions _ensemble;
    private readonly OutputOptions _output;
    private readonly Option<bool>[] _comparisons;
    private readonly Option<bool> _map;
    private readonly Option<string> _chainLength;
    private readonly Option<string> _window;
    private readonly Option<string> _tolerance;

    public ThresholdVerb()
        : base(
            "threshold",
            "Erasure threshold by density evolution; -m, -l, -r and --rho take sweeps",
            "tcc threshold --pic -m 15 -l 0.125",
            "tcc threshold --ppc -r 9/10 -L 100 --termination strong",
            "tcc threshold --ppc -l 1/2 -m 1:1:15 --plot memory.svg")
    {
        _ensemble = new EnsembleOptions(Command);

        // In the order of ComparisonScheme.
        _comparisons =
        [
            Command.AddFlag("--sc-pcc", "For comparison: spatially coupled parallel concatenation"),
            Command.AddFlag("--sc-scc", "For comparison: spatially coupled serial concatenation"),
            Command.AddFlag("--sc-bcc", "For comparison: spatially coupled braided codes, type II"),
        ];
        _map = Command.AddFlag("--map", "With --turbo: the MAP threshold, by the area theorem");
        _chainLength = Command.AddValue("-L, --chain-length L", "Blocks in a terminated chain [default: endless]");
        _window = Command.AddValue("-W, --window W", "Sliding window, at least m + 1 [default: none]");
        _tolerance = Command.AddValue("--tolerance X", "Accuracy of the threshold, 1e-7 to 0.01 [default: 1e-5]");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        var options = new ThresholdOptions
        {
            Tolerance = run.Number(_tolerance) ?? ThresholdOptions.DefaultTolerance,
            ChainLength = run.Integer(_chainLength),
            Window = run.Integer(_window),
        };
        Option? scheme = run.OneOf([_ensemble.Pic, _ensemble.Ppc, _ensemble.Turbo, .. _comparisons]);
        Job[] jobs = scheme is not null && _comparisons.Contains(scheme)
            ? ComparisonJobs(run, scheme, options.Tolerance)
            : Jobs(run, options);
        var plot = ThresholdPlot.Read(run, _ensemble, _output);

        ThresholdResult[] results = LiveProgress.ShowAll(run, "Density evolution", jobs);
        JsonObject settings = format == ReportFormat.Json ? Settings(run, options, results) : [];
        string title = Title(run, options, results[0]);
        var report = ThresholdReport.OfThresholds(settings, results, terminated: options.ChainLength is not null);
        (report with { Title = title }).Write(run.Terminal.Out, format);
        plot?.Save(title, results);
        bool endless = options == new ThresholdOptions();
        WeakEnd.WarnIfSo(run, results.Select(result => (result.Ensemble, endless ? result.Threshold : (double?)null)));
        return ExitCode.Done;
    }

    private Job[] Jobs(Invocation run, ThresholdOptions options)
    {
        bool coupled = _ensemble.ReadScheme(run) != Scheme.Turbo;
        run.Refuse(
            "to a coupled chain; the area theorem covers --turbo, punctured or shortened", coupled ? [_map] : []);
        run.Refuse("to an uncoupled code", coupled ? [] : [_chainLength, _window]);
        IReadOnlyList<EnsembleRequest> requests = _ensemble.ReadRequests(run);
        foreach (EnsembleRequest request in requests)
        {
            options.Validate(request.Ensemble);
        }

        bool map = run.Has(_map);
        CancellationToken cancellation = run.CancellationToken;
        ThresholdResult Compute(EnsembleRequest request, IProgress<double> progress)
        {
            Ensemble ensemble = request.OpenRate is double rate
                ? DesignSearch.Optimize(request.Ensemble, rate, progress, cancellation).Ensemble
                : request.Ensemble;
            bool searched = request.OpenRate is not null;
            double threshold = map
                ? DensityEvolution.MapThreshold(ensemble, options.Tolerance, progress, cancellation)
                : DensityEvolution.Threshold(ensemble, options, searched ? null : progress, cancellation);
            var result = ThresholdResult.Of(ensemble, threshold);
            return options.ChainLength is int length
                ? result with { Rate = DensityEvolution.TerminatedRate(ensemble, length) }
                : result;
        }

        return [.. requests.Select(request => (Job)(progress => Compute(request, progress)))];
    }

    private Job[] ComparisonJobs(Invocation run, Option given, double tolerance)
    {
        run.Refuse(
            $"to {given.Name}, which takes -m, --rate or --rho, and --code",
            [_ensemble.Lambda, _ensemble.Shorten, _ensemble.LowerCode, _ensemble.Split, _ensemble.Termination]);
        run.Refuse($"to {given.Name}, which is analysed as a long chain", _map, _chainLength, _window);
        var scheme = (ComparisonScheme)Array.IndexOf(_comparisons, given);
        return
        [
            .. from request in _ensemble.ReadRequests(run)
               let rate = request.OpenRate ?? Ensemble.Turbo().WithRho(request.Ensemble.Rho).Rate
               let code = run.Has(_ensemble.Code) ? request.Ensemble.UpperCode : null
               select ThresholdResult.Compare(run, new(scheme, rate, request.Ensemble.Memory, code), tolerance),
        ];
    }

    private JsonObject Settings(Invocation run, ThresholdOptions options, ThresholdResult[] results)
    {
        JsonObject settings = ThresholdReport.Settings(run, _ensemble, results);
        settings["chainLength"] = options.ChainLength;
        settings["window"] = options.Window;
        settings["map"] = run.Has(_map);
        settings["tolerance"] = options.Tolerance;
        return settings;
    }

    private string Title(Invocation run, ThresholdOptions options, ThresholdResult first)
    {
        string?[] parts =
        [
            run.Has(_map) ? "MAP threshold on the BEC" : "Threshold on the BEC",
            $"code {first.Code}",
            first.Ensemble is { } both && both.LowerCode != both.UpperCode ? $"lower code {both.LowerCode}" : null,
            options.ChainLength is int length ? $"L = {length}" : first.Memory > 0 ? "endless chain" : null,
            options.Window is int window ? $"W = {window}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
