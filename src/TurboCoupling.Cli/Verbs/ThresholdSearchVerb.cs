using System.CommandLine;
using System.Text.Json.Nodes;

namespace TurboCoupling.Cli;

/// <summary><c>tcc threshold-search</c>.</summary>
internal sealed class ThresholdSearchVerb : Verb
{
    private const string Caution = "Codes chosen for their threshold need long blocks and may have a high error floor.";

    private readonly EnsembleOptions _ensemble;
    private readonly OutputOptions _output;
    private readonly Option<bool> _searchCodes;

    public ThresholdSearchVerb()
        : base(
            "threshold-search",
            "The best design for a rate; with no scheme named, PIC and PPC beside the alternatives",
            "tcc threshold-search --rate 2/3 -m 1",
            "tcc threshold-search --ppc --rate 1/2 --search-codes",
            "tcc threshold-search --rate 0.35:0.05:0.9 --plot rates.svg")
    {
        Command.Aliases.Add("optimize");
        _ensemble = new EnsembleOptions(Command, new CodeDefaults { RateHelp = "none; required" });
        _ensemble.Lambda.Hidden = _ensemble.Rho.Hidden = true;
        _searchCodes = Command.AddFlag("--search-codes", "Also search both codes, up to 8 states, and the split");
        _output = new OutputOptions(Command);
    }

    public override int Run(Invocation run)
    {
        ReportFormat format = _output.ReadFormat(run);
        bool searchCodes = run.Has(_searchCodes);
        bool compare = run.OneOf(_ensemble.Pic, _ensemble.Ppc, _ensemble.Turbo) is null;
        run.Refuse("to a search, which finds it; 'tcc threshold' takes it", _ensemble.Lambda, _ensemble.Rho);
        Option[] codeOptions = [_ensemble.Code, _ensemble.LowerCode, _ensemble.Split];
        run.Refuse("with --search-codes, which finds it", searchCodes ? codeOptions : []);
        if (!run.Has(_ensemble.Rate))
        {
            throw new UsageException("--rate is needed: the rate to design for, such as --rate 2/3.");
        }

        Job[] jobs =
        [
            .. from request in _ensemble.ReadRequests(run)
               let rate = request.OpenRate ?? request.Ensemble.Rate
               from job in compare ? Rivals(run, request.Ensemble, rate) : [Search(run, request.Ensemble, rate)]
               select job,
        ];
        var plot = ThresholdPlot.Read(run, _ensemble, _output);

        ThresholdResult[] results = LiveProgress.ShowAll(run, "Searching", jobs);
        JsonObject settings = ThresholdReport.Settings(run, _ensemble, results);
        settings["searchCodes"] = searchCodes;
        if (compare)
        {
            settings["ensemble"] = null;
        }

        string title = searchCodes ? "Best designs on the BEC" : $"Best designs on the BEC, code {results[0].Code}";
        string notes = $"From λ min to λ max the threshold is within {Design.Margin:0.#####} of the best."
            + (searchCodes ? $"\n{Caution}" : "");
        (ThresholdReport.OfDesigns(settings, results, notes) with { Title = title }).Write(run.Terminal.Out, format);
        if (format == ReportFormat.Table)
        {
            // Apart from the notes, which are wrapped: a line of options must stay one line to be pasted.
            run.Terminal.Out.Write(string.Concat(NamedDesigns(run, results, compare).Select(line => line + '\n')));
        }

        plot?.Save(title, results);
        WeakEnd.WarnIfSo(run, results.Select(result => (result.Ensemble, (double?)result.Threshold)));
        return ExitCode.Done;
    }

    private IEnumerable<string> NamedDesigns(Invocation run, ThresholdResult[] results, bool compare)
    {
        var winners = results
            .Where(result => result.Design is not null)
            .GroupBy(result => (result.Memory, Math.Round(result.DesignRate, 9)))
            .Select(rivals => rivals.MaxBy(result => result.Threshold)!.Ensemble!)
            .ToArray();
        string Label(Ensemble ensemble) =>
            !winners.Contains(ensemble) ? "Runner-up" : compare ? "Best of PIC and PPC" : "Best";

        // The table has no room for the codes, so a search of them spells out every row.
        IEnumerable<Ensemble> named = run.Has(_searchCodes)
            ? results.Select(result => result.Design?.Ensemble).OfType<Ensemble>()
            : winners.Length == 1 ? winners : [];

        // ρ has no short exact form, but the rate as it was typed has.
        string? rate = run.RatioSweep(_ensemble.Rate) is [_] ? run.Text(_ensemble.Rate) : null;
        return named.Select(ensemble => $"{Label(ensemble)}: {OptionsOf(ensemble, rate)}");
    }

    // What to type on another verb to get this very ensemble, so nothing is rounded.
    private static string OptionsOf(Ensemble ensemble, string? rate)
    {
        string?[] options =
        [
            $"--{Words.Of(ensemble.Scheme)}",
            ensemble.Scheme == Scheme.Turbo ? null : $"-m {ensemble.Memory} -l {ensemble.Lambda}",
            rate is null ? $"--rho {ensemble.Rho}" : $"-r {rate}",
            ensemble.Shortening > 0 ? $"--shorten {ensemble.Shortening}" : null,
            $"--code {ensemble.UpperCode}",
            ensemble.LowerCode != ensemble.UpperCode ? $"--lower-code {ensemble.LowerCode}" : null,
            ensemble.Split != 0.5 ? $"--split {ensemble.Split}" : null,
            ensemble.Termination != Termination.Paper ? $"--termination {Words.Of(ensemble.Termination)}" : null,
        ];
        return string.Join(' ', options.OfType<string>());
    }

    // PIC, PPC and the comparison ensembles, as far as they reach the rate. PPC reaches the lowest ones.
    private IEnumerable<Job> Rivals(Invocation run, Ensemble pic, double rate)
    {
        if (rate >= DesignSearch.LowestRate(pic))
        {
            yield return Search(run, pic, rate);
        }

        Ensemble ppc = Ensemble.Ppc(0, pic.Memory).WithShortening(pic.Shortening);
        yield return Search(run, ppc.WithCode(pic.UpperCode, pic.LowerCode), rate);
        bool comparable = rate is >= ComparisonEnsemble.LowestRate and < 1;
        foreach (ComparisonScheme scheme in comparable ? Enum.GetValues<ComparisonScheme>() : [])
        {
            RscCode? code = scheme == ComparisonScheme.ScBcc ? null : pic.UpperCode;
            var rival = new ComparisonEnsemble(scheme, rate, pic.Memory, code);
            yield return ThresholdResult.Compare(run, rival, ThresholdOptions.DefaultTolerance);
        }
    }

    private Job Search(Invocation run, Ensemble template, double rate) => run.Has(_searchCodes)
        ? progress => ThresholdResult.Of(DesignSearch.OptimizeCodes(template, rate, progress, run.CancellationToken))
        : progress => ThresholdResult.Of(DesignSearch.Optimize(template, rate, progress, run.CancellationToken));
}
