namespace TurboCoupling.Cli;

/// <summary>Gathers saved results of one kind into one figure.</summary>
/// <param name="namesFiles">Whether the legend says which file a threshold or a wave is from.</param>
internal sealed class Overlay(bool namesFiles)
{
    private const int MostCurvesInFile = 100;

    private readonly List<Measured> _rates = [];
    private readonly List<ThresholdPoint> _thresholds = [];
    private readonly List<Chart> _waves = [];
    private string? _firstPath;

    /// <summary>The <see cref="SavedResult.Kind"/> of all the files.</summary>
    public string Kind { get; private set; } = "";

    public bool HasErrorRates => _rates.Count > 0;

    private IEnumerable<string> Channels => _rates.Select(rate => rate.Channel).Distinct();

    // Everything that reads a cell runs inside InputFile.Read, so that an error names the file.
    public void Add(string path, string? label, CancellationToken cancellationToken) =>
        InputFile.Read(path, stream =>
        {
            var saved = SavedResult.Read(stream, path);
            RequireSameKind(saved, path);
            AddCurves(saved, path, label, cancellationToken);
            return saved;
        });

    public Chart ToChart(Metric metric) =>
        HasErrorRates ? ErrorRateChart.Of(RatesTitle(), [.. _rates.Select(WithDistinctLabel)], metric)
        : _thresholds.Count > 0 ? ThresholdChart.Of("Thresholds on the BEC", _thresholds)
        : _waves[0] with { Curves = [.. _waves.SelectMany(wave => wave.Curves)] };

    // The sheet may name a channel that shares its axis with one of ours, as Rayleigh fading does with AWGN.
    private static string ChannelName(Sheet sheet, string ofAxis) => sheet.Rows[0].Text("channel") switch
    {
        "" => ofAxis,
        var name when name.EndsWith(ofAxis, StringComparison.OrdinalIgnoreCase) => ofAxis,
        var name when name.StartsWith("Rayleigh", StringComparison.OrdinalIgnoreCase) => "Rayleigh",
        var name => name,
    };

    private string RatesTitle() => $"{string.Join(" and ", Channels)} error rates";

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
            Chart wave = new WaveReport("Decoding wave", saved.ToWave()).ToChart();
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
            RateCurve curve = run.ToRateCurve(cancellationToken);
            string name = titled ? titles[i] : $"{label ?? curve.Label}{(sheets.Length > 1 ? $", run {i + 1}" : "")}";
            string ofAxis = Words.Of(curve.Channel).ToUpperInvariant(), channel = ChannelName(sheet, ofAxis);

            // The rate would draw the capacity of the wrong channel.
            double rate = channel == ofAxis ? curve.Rate : double.NaN;
            _rates.Add(new Measured(curve with { Label = name, Rate = rate }, channel, path));
        }
    }

    // Runs that differ only in what a label leaves out, such as the interleaver, are told apart by their files.
    private RateCurve WithDistinctLabel(Measured rate)
    {
        string channel = Channels.Count() > 1 ? $", {rate.Channel}" : "";
        string file = _rates.Count(other => other.Curve.Label == rate.Curve.Label) > 1
            ? $" ({Path.GetFileName(rate.Path)})"
            : "";
        return rate.Curve with { Label = rate.Curve.Label + channel + file };
    }

    private sealed record Measured(RateCurve Curve, string Channel, string Path);
}
