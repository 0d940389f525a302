namespace TurboCoupling.Cli;

/// <summary>Gathers saved results of one kind into one figure.</summary>
/// <param name="namesFiles">Whether the legend says which file a threshold or a wave is from.</param>
internal sealed class Overlay(bool namesFiles)
{
    private readonly List<(RateCurve Curve, string Path)> _rates = [];
    private readonly List<ThresholdPoint> _thresholds = [];
    private readonly List<Chart> _waves = [];
    private string? _firstPath;

    /// <summary>The <see cref="SavedResult.Kind"/> of all the files.</summary>
    public string Kind { get; private set; } = "";

    public bool HasErrorRates => _rates.Count > 0;

    // Everything that reads a cell runs inside InputFile.Read, so that an error names the file.
    public void Add(string path, string? label, CancellationToken cancellationToken) =>
        Kind = InputFile.Read(path, stream =>
        {
            var saved = SavedResult.Read(stream, path);
            RequireSameKind(saved, path);
            AddCurves(saved, path, label, cancellationToken);
            return saved.Kind;
        });

    public Chart ToChart(Metric metric) =>
        HasErrorRates ? ErrorRateChart.Of(Kind, [.. _rates.Select(WithDistinctLabel)], metric)
        : _thresholds.Count > 0 ? ThresholdChart.Of("Thresholds on the BEC", _thresholds)
        : _waves[0] with { Curves = [.. _waves.SelectMany(wave => wave.Curves)] };

    private void RequireSameKind(SavedResult saved, string path)
    {
        if (_firstPath is not null && saved.Kind != Kind)
        {
            throw new InvalidDataException(
                $"It holds {saved.Kind}, but '{_firstPath}' holds {Kind}; one figure shows one kind.");
        }

        _firstPath ??= path;
    }

    private void AddCurves(SavedResult saved, string path, string? label, CancellationToken cancellationToken)
    {
        string? prefix = label ?? (namesFiles ? saved.Name : null);
        if (saved.HasErrorRates)
        {
            RateCurve curve = saved.ToRateCurve(cancellationToken);
            _rates.Add((curve with { Label = label ?? curve.Label }, path));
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

    // Runs that differ only in what a label leaves out, such as the interleaver, are told apart by their files.
    private RateCurve WithDistinctLabel((RateCurve Curve, string Path) rate) =>
        _rates.Count(other => other.Curve.Label == rate.Curve.Label) > 1
            ? rate.Curve with { Label = $"{rate.Curve.Label} ({Path.GetFileName(rate.Path)})" }
            : rate.Curve;
}
