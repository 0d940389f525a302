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
    private readonly SamplingOptions _sampling;
    private readonly Option<bool> _map;
    private readonly Option<string> _chainLength;
    private readonly Option<string> _window;
    private readonly Option<string> _tolerance;

    public ThresholdVerb()
        : base(
            "threshold",
            "BEC or AWGN threshold by density evolution; -m, -l, -q, -r and --rho take sweeps",
            "tcc threshold --pic -m 15 -l 0.125",
            "tcc threshold --ppc -r 9/10 -L 100 --termination strong",
            "tcc threshold --pic -l 1/2 --puncture 11000000",
            "tcc threshold --gsc-pcc -q 2,4 -r 1/2",
            "tcc threshold --pic -l 0.39 -r 1/3 --channel awgn",
            "tcc threshold --ppc -l 1/2 -m 1:1:15 --plot memory.svg")
    {
        _ensemble = new EnsembleOptions(Command);
        _map = Command.AddFlag("--map", "With --turbo: the MAP threshold, by the area theorem");
        _chainLength = Command.AddValue("-L, --chain-length L", "Blocks in a terminated chain [default: endless]");
        _window = Command.AddValue("-W, --window W", "Sliding window, at least m + 1 [default: none]");
        _ensemble.Design.Replaces(_chainLength, _window);
        _tolerance = Command.AddValue("--tolerance X", "Accuracy on the BEC, 1e-7 to 0.01 [default: 1e-5]");
        _sampling = new SamplingOptions(Command);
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
        AwgnThresholdOptions? awgn = _sampling.Read(run, options.ChainLength);
        if (awgn is not null)
        {
            RefuseOnAwgn(run);
            if (options.Window is int window)
            {
                run.Warn($"on AWGN the threshold is that of the whole chain, without the design's window of {window}.");
                options = options with { Window = null };
            }
        }

        var plot = ThresholdPlot.Read(run, _ensemble, _output);

        // SC-PCC, SC-SCC and SC-BCC can be analysed in two ways. A ComparisonEnsemble has only a rate, a memory and one
        // component code, and an endless chain on the BEC. Anything beyond that needs the Ensemble from which real
        // codes are drawn.
        Option[] beyondComparison =
        [
            _ensemble.Shorten, _ensemble.LowerCode, _ensemble.Puncture, .. _ensemble.Design.Both, _chainLength, _window,
        ];
        bool isComparison = scheme.Comparison is not null && !beyondComparison.Any(run.Has);
        SchemeThreshold[] results = isComparison && awgn is null
            ? Compare(run, options.Tolerance)
            : Analyse(run, scheme, options, awgn);
        JsonObject settings = format == ReportFormat.Json ? Settings(run, options, awgn, results) : [];
        string title = Title(run, options, results[0], onAwgn: awgn is not null);
        var report = ThresholdReport.OfThresholds(
            settings, results, terminated: options.ChainLength is not null, onAwgn: awgn is not null);
        (report with { Title = title }).Write(run.Terminal.Out, format);
        if (awgn is null || results.Any(result => result.Awgn is not null))
        {
            plot?.Save(title, results);
        }
        else if (plot is not null)
        {
            run.Warn("no figure is drawn, since none of the ensembles has a threshold.");
        }

        // With default options each threshold is that of the endless chain, which the check need not compute again.
        bool endless = options == new ThresholdOptions();
        TerminationWarning.Give(
            run, results.Select(result => (result.Ensemble, endless ? result.Threshold : (double?)null)));
        return ExitCode.Done;
    }

    // The ensembles are taken one after another, since each AWGN threshold uses all the threads.
    private static SchemeThreshold[] AddAwgn(Invocation run, SchemeThreshold[] results, AwgnThresholdOptions options) =>
        LiveProgress.Show(run, $"{Activity} on AWGN", whole => results.Select((result, i) =>
        {
            var part = new CallbackProgress<double>(share => whole.Report((i + share) / results.Length));
            return result with
            {
                Awgn = DensityEvolution.AwgnThreshold(result.Ensemble!, options, part, run.CancellationToken),
            };
        }).ToArray());

    private void RefuseOnAwgn(Invocation run)
    {
        run.Refuse("to --channel awgn; MAP thresholds are for the BEC", _map);
        run.Refuse("to --channel awgn, where a window leaves a floor too low to be sampled; simulate it", _window);
    }

    private SchemeThreshold[] Analyse(
        Invocation run, SchemeOption scheme, ThresholdOptions options, AwgnThresholdOptions? awgn)
    {
        run.RefuseIf(scheme.IsCoupled, CoupledMap, _map);
        run.RefuseUnless(scheme.IsCoupled, "to an uncoupled code", _chainLength, _window);
        IReadOnlyList<EnsembleRequest> requests = _ensemble.ReadRequests(run);
        foreach (EnsembleRequest request in requests)
        {
            options.Validate(request.Ensemble);
            awgn?.Validate(request.Ensemble, request.OpenRate);
        }

        bool map = run.Has(_map);
        CancellationToken cancellation = run.CancellationToken;
        SchemeThreshold[] results = LiveProgress.ShowAll(run, Activity, requests, (request, progress) =>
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
        return awgn is null ? results : AddAwgn(run, results, awgn);
    }

    private SchemeThreshold[] Compare(Invocation run, double tolerance)
    {
        run.Refuse(CoupledMap, _map);
        return LiveProgress.ShowAll(run, Activity, _ensemble.ReadComparisons(run), (each, progress) =>
            SchemeThreshold.Of(each, DensityEvolution.Threshold(each, tolerance, progress, run.CancellationToken)));
    }

    private JsonObject Settings(
        Invocation run, ThresholdOptions options, AwgnThresholdOptions? awgn, SchemeThreshold[] results)
    {
        JsonObject settings = ThresholdReport.Settings(run, _ensemble, results);
        settings["chainLength"] = options.ChainLength;
        settings["window"] = options.Window;
        settings["map"] = run.Has(_map);
        settings["tolerance"] = options.Tolerance;
        if (awgn is not null)
        {
            settings["channel"] = "awgn";
            settings["toleranceDb"] = awgn.ToleranceDb;
            settings["seed"] = awgn.Seed;
        }

        return settings;
    }

    private string Title(Invocation run, ThresholdOptions options, SchemeThreshold first, bool onAwgn)
    {
        string?[] parts =
        [
            onAwgn ? "Threshold on AWGN" : run.Has(_map) ? "MAP threshold on the BEC" : "Threshold on the BEC",
            $"code {ThresholdReport.Code(first)}",
            first.Ensemble is { } both && both.LowerCode != both.UpperCode ? $"lower code {both.LowerCode}" : null,
            first.Ensemble?.Puncturing is { } mask ? $"mask {mask}" : null,
            first.Ensemble is { Delay: > 0 and int delay } ? $"δ = {delay}" : null,
            options.ChainLength is int length ? $"L = {length}" : first.Memory > 0 ? "endless chain" : null,
            options.Window is int window ? $"W = {window}" : null,
        ];
        return string.Join(", ", parts.OfType<string>());
    }
}
