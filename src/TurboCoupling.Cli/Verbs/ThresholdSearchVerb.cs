using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc threshold-search</c>.</summary>
internal sealed class ThresholdSearchVerb : Verb
{
    private const string Caution = "Codes chosen for their threshold need long blocks and may have a high error floor.";

    private readonly EnsembleOptions _ensemble;
    private readonly OutputOptions _output;
    private readonly Option<bool> _searchCodes, _searchMasks;

    public ThresholdSearchVerb()
        : base(
            "threshold-search",
            "The best design for a rate; with no scheme named, all coupled ones side by side",
            "tcc threshold-search --rate 2/3 -m 1",
            "tcc threshold-search --ppc --rate 1/2 --search-codes",
            "tcc threshold-search --pic --rate 2/3 --search-masks",
            "tcc threshold-search --rate 0.35:0.05:0.9 --plot rates.svg")
    {
        Command.Aliases.Add("optimize");
        _ensemble = new EnsembleOptions(Command, new CodeDefaults { RateHelp = "none; required" });
        _ensemble.Lambda.Hidden = _ensemble.Rho.Hidden = _ensemble.Puncture.Hidden = true;
        _ensemble.Design.Hide();
        _searchCodes = Command.AddFlag("--search-codes", "Also search both codes, up to 8 states, and the split");
        _searchMasks = Command.AddFlag("--search-masks", "Search periodic masks instead of puncturing at random");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        bool codes = run.Has(_searchCodes), masks = run.Has(_searchMasks), compare = !_ensemble.NamesScheme(run);
        run.Refuse("to a search, which finds it; 'tcc threshold' takes it", _ensemble.Lambda, _ensemble.Rho);
        run.Refuse("to a search; 'tcc threshold' takes it", _ensemble.Design.Both);
        run.Refuse("to a search; --search-masks finds it, and 'tcc threshold' takes it", _ensemble.Puncture);
        Option[] codeOptions = [_ensemble.Code, _ensemble.LowerCode, _ensemble.Split];
        run.RefuseIf(codes, "with --search-codes, which finds it", codeOptions);
        if (!run.Has(_ensemble.Rate))
        {
            throw new UsageException("--rate is needed: the rate to design for, such as --rate 2/3.");
        }

        // With no scheme named, all schemes are derived from one template. That is read as GSC-PCC, the only scheme
        // that takes -q, so that the option is accepted and passed on.
        var requests = _ensemble.With(new CodeDefaults { Scheme = Scheme.GscPcc }).ReadRequests(run);
        var plot = ThresholdPlot.Read(run, _ensemble, _output);
        SearchScope scope = (codes ? SearchScope.Codes : 0) | (masks ? SearchScope.Masks : 0);
        IReadOnlyList<SchemeThreshold> Search(EnsembleRequest request, IProgress<double> progress)
        {
            var (template, rate) = (request.Ensemble, request.OpenRate ?? request.Ensemble.Rate);
            return compare
                ? SchemeComparison.At(template, rate, scope, progress, run.CancellationToken)
                : [SchemeThreshold.Of(DesignSearch.Run(template, rate, scope, progress, run.CancellationToken))];
        }

        SchemeThreshold[] results =
            [.. LiveProgress.ShowAll(run, "Searching", requests, Search).SelectMany(rows => rows).Distinct()];
        string title = "Best designs on the BEC" + (codes ? "" : $", code {ThresholdReport.Code(results[0])}");
        Write(run, format, results, title, scope, compare);
        plot?.Save(title, results);
        TerminationWarning.Give(run, results.Select(result => (result.Ensemble, (double?)result.Threshold)));
        return ExitCode.Done;
    }

    private void Write(
        Invocation run, ReportFormat format, SchemeThreshold[] results, string title, SearchScope scope, bool compare)
    {
        JsonObject settings = ThresholdReport.Settings(run, _ensemble, results);
        settings["searchCodes"] = scope.HasFlag(SearchScope.Codes);
        settings["searchMasks"] = scope.HasFlag(SearchScope.Masks);
        if (compare)
        {
            settings["ensemble"] = null;
        }

        Report<SchemeThreshold> report = ThresholdReport.OfDesigns(settings, results);
        string range = scope.HasFlag(SearchScope.Masks)
            ? "A design's masks and its rate leave one λ."
            : $"From λ min to λ max the threshold is within {Design.Margin:0.#####} of the best.";
        string notes = $"{report.Notes}\n{range}" + (scope.HasFlag(SearchScope.Codes) ? $"\n{Caution}" : "");
        (report with { Title = title, Notes = notes }).Write(run.Terminal.Out, format);
        if (format == ReportFormat.Table)
        {
            // These lines are not among the notes, which are wrapped: options must stay on one line to be pasted.
            string? rate = run.RatioSweep(_ensemble.Rate) is [_] ? run.Text(_ensemble.Rate) : null;
            var lines = DesignOptionLines.Of(results, compare, everyRow: scope != SearchScope.None, rate);
            run.Terminal.Out.Write(string.Concat(lines.Select(line => line + '\n')));
        }
    }
}
