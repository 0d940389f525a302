using System.Text.Json.Nodes;

namespace TurboCoupling;

/// <summary>A file to be drawn: the JSON or CSV of any result with a curve, or an AFF3CT trace.</summary>
/// <param name="Name">The trace's own title, or the file's name.</param>
/// <param name="Sheet">Its rows.</param>
/// <param name="Simulation">The whole run, if it is the JSON of one.</param>
internal sealed record SavedResult(string Name, Sheet Sheet, SimulationResult? Simulation = null)
{
    private const string AwgnThreshold = "thresholdEbN0Db";

    public static SavedResult Read(Stream stream, string path)
    {
        string text = ResultJson.ReadText(stream), name = Path.GetFileNameWithoutExtension(path);
        SavedResult result = text.TrimStart().StartsWith('{') ? FromJson(name, text)
            : Aff3ctTrace.TryRead(text) is var (sheet, title) ? new(title ?? name, sheet)
            : new(name, Sheet.FromCsv(text, ["ber", "fer", "threshold", "erasure"]));
        return result.Sheet.Rows.Count > 0 ? result : throw new InvalidDataException("The file holds no results.");
    }

    /// <summary>What the rows are, in words.</summary>
    public string Kind => this switch
    {
        { Axis: { } axis } => $"{EnumName.InCapitals(axis.Kind)} error rates",
        { HasThresholds: true } => Sheet.Has(AwgnThreshold) ? "thresholds on AWGN" : "thresholds",
        _ when Sheet.Has("erasure") => "a decoding wave",
        _ => throw new InvalidDataException(
            "There is no curve: it needs epsilon, ebN0Db or crossover with ber or fer; threshold; or erasure."),
    };

    /// <summary>Whether it is the JSON of a predicted floor.</summary>
    public bool IsFloor { get; private init; }

    public bool HasErrorRates => Axis is not null;

    public bool HasThresholds => Sheet.Has("threshold");

    private ChannelAxis? Axis =>
        Sheet.Has("ber") || Sheet.Has("fer") ? ChannelAxis.All.FirstOrDefault(axis => Sheet.Has(axis.Field)) : null;

    public ErrorRateCurve ToRateCurve(CancellationToken cancellationToken)
    {
        if (Simulation is not null)
        {
            return ErrorRateCurve.Of(Simulation, cancellationToken);
        }

        double rate = Sheet.Rows[0].NumberOrNaN("rate");
        var points = Sheet.Rows.Select(row => new ErrorRatePoint(row.Number(Axis!.Field), Ber(row), Fer(row))
        {
            BerSettled = !row.IsFalse("berSettled"),
        });
        string label = IsFloor ? $"{Name} (predicted)" : Name;
        return WithRadioChannel(new ErrorRateCurve(label, Axis!.Kind, rate, [.. points]) { IsPredicted = IsFloor });
    }

    public IEnumerable<ThresholdPoint> ToThresholds(string? label)
    {
        bool codesDiffer = Sheet.Rows
            .GroupBy(row => row.Text("ensemble"))
            .Any(same => same.DistinctBy(row => row.Text("code")).Count() > 1);
        ThresholdPoint Point(Sheet.Row row) => new(
            $"{label} {row.Text("ensemble").ToUpperInvariant()} {(codesDiffer ? row.Text("code") : "")}".Trim(),
            row.Number("memory"),
            row.Text("repeat").Length == 0 ? 1 : row.Number("repeat"),
            row.Text("lambda").Length == 0 ? 0 : row.Number("lambda"),
            row.Number("rho"),
            row.Number(row.Has("designRate") ? "designRate" : "rate"),
            row.Number("threshold"),
            row.Number("capacity"));
        ThresholdPoint OnAwgn(Sheet.Row row) =>
            Point(row).OnAwgn(row.Number(AwgnThreshold), row.Number("uncertaintyDb"), row.Number("awgnLimitEbN0Db"));
        ThresholdPoint[] points = Sheet.Has(AwgnThreshold)
            ? [.. Sheet.Rows.Where(row => row.Text(AwgnThreshold).Length > 0).Select(OnAwgn)]
            : [.. Sheet.Rows.Select(Point)];
        return points.Length > 0 ? points : throw new InvalidDataException("No ensemble in it has a threshold.");
    }

    public WaveSnapshot[] ToWave() =>
    [
        .. from row in Sheet.Rows
           group row by (long)row.Number("iteration") into iteration
           let blocks = iteration.OrderBy(row => row.Number("block"))
           select new WaveSnapshot(iteration.Key, [.. blocks.Select(row => row.Number("erasure"))]),
    ];

    private static SavedResult FromJson(string name, string text)
    {
        (JsonObject settings, JsonObject[] rows) = ResultJson.Parse(text);
        SimulationResult? run = ResultFile.IsSimulation(settings) ? ResultFile.Read(settings, rows) : null;
        return new(name, Sheet.FromJson(rows), run) { IsFloor = ResultJson.IsFloor(settings) };
    }

    // Our CSV names the channel and the modulation, unless it is BPSK on AWGN.
    private ErrorRateCurve WithRadioChannel(ErrorRateCurve curve)
    {
        Sheet.Row row = Sheet.Rows[0];
        bool Is(string field, string name) => row.Text(field).Equals(name, StringComparison.OrdinalIgnoreCase);
        bool fades = Is("channel", "rayleigh");
        if (curve.Channel != ChannelKind.Awgn || !(fades || Is("channel", "awgn") || Is("channel", ""))
            || Modulation.All.FirstOrDefault(one => Is("modulation", one.Name)) is not { } modulation)
        {
            return curve;
        }

        double bits = Math.Round(row.NumberOrNaN("bits") / row.NumberOrNaN("frames") / curve.Rate);
        return curve with
        {
            Channel = fades ? ChannelKind.Rayleigh : ChannelKind.Awgn,
            Modulation = modulation,
            Coherence = Math.Max(1, int.CreateSaturating(row.NumberOrNaN("coherence"))),
            CodewordLength = bits is >= 1 and < 1e15 ? (long)bits : null,
        };
    }

    // With no errors AFF3CT prints the rate that one error would give. So if its counts show no frame error, the BER is
    // 0 too, and takes the interval of the FER, which bounds it.
    private static ErrorRate Ber(Sheet.Row row) =>
        !row.Has("berHigh") && Fer(row) is { Value: 0 } none ? none : Stored(row, "ber");

    // A trace has no intervals, but its counts give those of frames.
    private static ErrorRate Fer(Sheet.Row row) =>
        !row.Has("ferHigh") && FrameCounts(row) is { } counts ? counts.Fer : Stored(row, "fer");

    private static ErrorCounts? FrameCounts(Sheet.Row row)
    {
        double errors = row.NumberOrNaN("frameErrors"), frames = row.NumberOrNaN("frames");
        return frames is > 0 and < 1e15 && errors >= 0 && errors <= frames
            ? new ErrorCounts(0) { FrameErrors = (long)errors, Frames = (long)frames }
            : null;
    }

    private static ErrorRate Stored(Sheet.Row row, string field) =>
        new(row.Share(field), row.Share($"{field}Low"), row.Share($"{field}High"));
}
