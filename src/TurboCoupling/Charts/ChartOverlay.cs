using System.ComponentModel;

namespace TurboCoupling;

/// <summary>
/// Gathers saved results of one kind into one chart: the JSON and CSV of simulations, thresholds or decoding waves,
/// also as a spreadsheet saves them, and the text that AFF3CT prints. One for each thread.
/// </summary>
/// <param name="namesFiles">Whether the legend says which file a threshold or a wave is from.</param>
/// <param name="warn">Is told of a result's <see cref="SimulationResult.RevisionNote"/>.</param>
public sealed class ChartOverlay(bool namesFiles = true, Action<string>? warn = null)
{
    private const int MostCurvesInFile = 100;

    private readonly List<Measured> _rates = [];
    private readonly List<ThresholdPoint> _thresholds = [];
    private readonly List<ResultChart> _waves = [];
    private string? _firstPath;

    /// <summary>What the files hold, in words, such as "AWGN error rates"; empty before the first.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public string Kind { get; private set; } = "";

    /// <summary>The curves of error rates, a run each; none if the files hold something else.</summary>
    public IReadOnlyList<ErrorRateCurve> ErrorRates => [.. _rates.Select(WithDistinctLabel)];

    private IEnumerable<string> Channels => _rates.Select(rate => rate.Channel).Distinct();

    /// <summary>Adds the curves of a file.</summary>
    /// <param name="stream">The file. It is read to its end and left open.</param>
    /// <param name="path">Its name, for the legend and for messages.</param>
    /// <param name="label">Its name in the legend, if that is to differ.</param>
    /// <param name="cancellationToken">Stops the computation of a simulation's threshold.</param>
    /// <returns>This overlay.</returns>
    /// <exception cref="InvalidDataException">It holds no curve, or another kind than the files before.</exception>
    public ChartOverlay Add(
        Stream stream, string path, string? label = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(path);
        var saved = SavedResult.Read(stream, path);
        RequireSameKind(saved, path);
        AddCurves(saved, path, label, cancellationToken);
        if (saved.Simulation?.RevisionNote is { } note)
        {
            warn?.Invoke($"'{path}': {note}");
        }

        return this;
    }

    /// <summary>Lays out the curves. Thresholds are drawn against the parameter with the longest sweep.</summary>
    /// <param name="metric">Which error rates to show.</param>
    /// <returns>The chart.</returns>
    /// <exception cref="InvalidOperationException">Nothing was added.</exception>
    public ResultChart ToChart(ChartMetric metric = ChartMetric.Ber)
    {
        if (_rates.Count > 0)
        {
            return ResultChart.OfErrorRates(RatesTitle(), ErrorRates, metric);
        }

        if (_thresholds.Count > 0)
        {
            return ThresholdChart.Of(ThresholdsTitle(), _thresholds, SavedSweeps.Of(_thresholds));
        }

        return _waves.Count > 0
            ? _waves[0] with { Curves = [.. _waves.SelectMany(wave => wave.Curves)] }
            : throw new InvalidOperationException("Add a file before making the chart.");
    }

    // The sheet may name a channel that shares its axis with one of ours, as Rayleigh fading does with AWGN.
    private static string ChannelName(Sheet sheet, string ofAxis) => sheet.Rows[0].Text("channel") switch
    {
        "" => ofAxis,
        var name when name.EndsWith(ofAxis, StringComparison.OrdinalIgnoreCase) => ofAxis,
        var name when name.StartsWith("Rayleigh", StringComparison.OrdinalIgnoreCase) => "Rayleigh",
        var name => name,
    };

    private string RatesTitle() => $"{string.Join(" and ", Channels)} error rates";

    private string ThresholdsTitle() => $"Thresholds on {(_thresholds[0].Uncertainty is null ? "the BEC" : "AWGN")}";

    private void RequireSameKind(SavedResult saved, string path)
    {
        if (_firstPath is not null && saved.Kind != Kind)
        {
            throw new InvalidDataException(
                $"It holds {saved.Kind}, but '{_firstPath}' holds {Kind}; one figure shows one kind.");
        }

        Kind = saved.Kind;
        _firstPath ??= path;
    }

    private void AddCurves(SavedResult saved, string path, string? label, CancellationToken cancellationToken)
    {
        string? prefix = label ?? (namesFiles ? saved.Name : null);
        if (saved.HasErrorRates)
        {
            AddRates(saved, path, label, cancellationToken);
        }
        else if (saved.HasThresholds)
        {
            _thresholds.AddRange(saved.ToThresholds(prefix));
        }
        else
        {
            ResultChart wave = ResultChart.OfWave("Decoding wave", saved.ToWave());
            var curves = wave.Curves.Select(curve => curve with { Label = $"{prefix} {curve.Label}".Trim() });
            _waves.Add(wave with { Curves = [.. curves] });
        }
    }

    private void AddRates(SavedResult saved, string path, string? label, CancellationToken cancellationToken)
    {
        Sheet[] sheets = saved.Simulation is null ? SheetCurves.Split(saved.Sheet) : [saved.Sheet];
        if (sheets.Length > MostCurvesInFile)
        {
            throw new InvalidDataException(
                $"Its points repeat, which makes {sheets.Length} curves; a file may hold {MostCurvesInFile}.");
        }

        string[] titles = Array.ConvertAll(sheets, sheet => sheet.Rows[0].Text("title"));
        bool titled = label is null && sheets.Length > 1 && titles.Except([""]).Count() == sheets.Length;
        foreach (var (i, sheet) in sheets.Index())
        {
            SavedResult run = saved with { Sheet = sheet };
            RequireSameKind(run, path);
            ErrorRateCurve curve = run.ToRateCurve(cancellationToken);
            string name = titled ? titles[i] : $"{label ?? curve.Label}{(sheets.Length > 1 ? $", run {i + 1}" : "")}";
            string ofAxis = saved.Simulation?.ChannelName ?? curve.Model.ToString();
            string channel = curve.Model.IsModulated ? ofAxis : ChannelName(sheet, ofAxis);

            // A chart computes the capacity from the rate, for the curve's own kind of channel. If the sheet names
            // another, that line would be wrong, so the rate is withheld.
            double rate = channel == ofAxis ? curve.Rate : double.NaN;
            _rates.Add(new Measured(curve with { Label = name, Rate = rate }, channel, path));
        }
    }

    // Runs that differ only in what a label leaves out, such as the interleaver, are told apart by their files.
    private ErrorRateCurve WithDistinctLabel(Measured rate)
    {
        string channel = Channels.Count() > 1 ? $", {rate.Channel}" : "";
        string file = _rates.Count(other => (other.Curve.Label, other.Channel) == (rate.Curve.Label, rate.Channel)) > 1
            ? $" ({Path.GetFileName(rate.Path)})"
            : "";
        return rate.Curve with { Label = rate.Curve.Label + channel + file };
    }

    private sealed record Measured(ErrorRateCurve Curve, string Channel, string Path);
}
