namespace TurboCoupling;

/// <summary>One curve, ours or another tool's. What is not known of it is NaN.</summary>
/// <param name="Label">Its name in a legend.</param>
/// <param name="Channel">The kind of channel.</param>
/// <param name="Rate">The code's rate.</param>
/// <param name="Points">The points, in any order.</param>
public sealed record ErrorRateCurve(
    string Label, ChannelKind Channel, double Rate, IReadOnlyList<ErrorRatePoint> Points)
{
    // The threshold is only drawn as a line, so its search may end early.
    private const double DrawingTolerance = 5e-5;

    /// <summary>Whether it is predicted and not measured. A chart then draws it without markers.</summary>
    public bool IsPredicted { get; init; }

    /// <summary>The constellation on AWGN and in fading; BPSK by default.</summary>
    public Modulation Modulation { get; init; } = Modulation.Bpsk;

    /// <summary>The symbols that a fade lasts; 1 by default.</summary>
    public int Coherence
    {
        get;
        init => field = RadioChannel.RequireCoherence(value);
    } = 1;

    /// <summary>The code bits in a frame, if they are known.</summary>
    public long? CodewordLength { get; init; }

    /// <summary>The code bits that the decoder holds at once, if they are known.</summary>
    public long? Latency { get; init; }

    /// <summary>The threshold of the code's chain on the erasure channel.</summary>
    public double ErasureThreshold { get; init; } = double.NaN;

    /// <summary>
    /// The channel parameter at that threshold's capacity: on other channels than the BEC, an estimate.
    /// </summary>
    public double Threshold => ParameterAt(1 - ErasureThreshold);

    /// <summary>
    /// The channel parameter at the Shannon limit: with QAM that of BICM, and in fading that of the ergodic capacity.
    /// </summary>
    public double Capacity => ParameterAt(Rate);

    /// <summary>The points from the worst channel to the best.</summary>
    internal IEnumerable<ErrorRatePoint> WorstFirst =>
        RisesWithQuality ? Points.OrderBy(point => point.Parameter) : Points.OrderBy(point => -point.Parameter);

    internal ChannelModel Model => new(Channel, Modulation, Coherence);

    // Whether a larger parameter means a better channel. For a custom channel only the measurements can tell.
    private bool RisesWithQuality => Channel == ChannelKind.Custom && Points.Count > 0
        ? Points.MinBy(point => point.Parameter).Ber.Value >= Points.MaxBy(point => point.Parameter).Ber.Value
        : ChannelAxis.Of(Channel).IsEbN0;

    /// <summary>
    /// The curve of a simulation, with the threshold of its chain and window unless it is rate-matched.
    /// </summary>
    /// <param name="result">The simulation. Points without frames are left out.</param>
    /// <param name="cancellationToken">Stops the threshold's computation.</param>
    /// <returns>The curve.</returns>
    public static ErrorRateCurve Of(SimulationResult result, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(result);
        var chain = ThresholdOptions.For(result.Ensemble, result.ChainLength, new() { Window = result.Window });
        var points =
            from point in result.Counts
            where point.Frames > 0
            select new ErrorRatePoint(point.Parameter, point.Ber, point.Fer) { BerSettled = point.BerSettled };
        return new ErrorRateCurve(result.ToString(), result.Channel, result.Rate, [.. points])
        {
            Modulation = result.Modulation,
            Coherence = result.Coherence,
            CodewordLength = result.Settings.CodewordLength,
            Latency = result.Settings.Latency,
            ErasureThreshold = result.Settings.RateMatching is not null ? double.NaN : DensityEvolution.Threshold(
                result.Ensemble, chain with { Tolerance = DrawingTolerance }, cancellationToken: cancellationToken),
        };
    }

    /// <summary>The curve of a predicted floor, to draw beside a simulated one.</summary>
    /// <param name="code">The code.</param>
    /// <param name="channel">The kind of channel.</param>
    /// <param name="rates">From <see cref="ErrorFloor.At"/>.</param>
    /// <returns>The curve.</returns>
    public static ErrorRateCurve OfFloor(CoupledCode code, ChannelKind channel, IEnumerable<FloorRates> rates)
    {
        ArgumentNullException.ThrowIfNull(code);
        static ErrorRate Bare(double value) => new(value, double.NaN, double.NaN);
        var points = Require.Items(rates)
            .Select(point => new ErrorRatePoint(point.Parameter, Bare(point.Ber), Bare(point.Fer)));
        return new ErrorRateCurve("predicted floor", channel, code.Rate, [.. points]) { IsPredicted = true };
    }

    /// <summary>Finds where the bit error rate first falls to a level, interpolating its logarithm.</summary>
    /// <param name="ber">The level, above 0 and below 1. The default lies above the floors of long codes.</param>
    /// <returns>The channel parameter; NaN unless there are points on both sides of it.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The level is out of range.</exception>
    public double Waterfall(double ber = 1e-3)
    {
        if (ber is not (> 0 and < 1))
        {
            throw Require.OutOfRange(nameof(ber), $"The bit error rate must be above 0 and below 1, not {ber}.");
        }

        ErrorRatePoint[] points = [.. WorstFirst.Where(point => point.Ber.Value >= 0)];
        int after = Array.FindIndex(points, point => point.Ber.Value <= ber);
        if (after < 1)
        {
            return double.NaN;
        }

        (ErrorRatePoint worse, ErrorRatePoint better) = (points[after - 1], points[after]);
        double share = better.Ber.Value == 0
            ? 1
            : Math.Log(worse.Ber.Value / ber) / Math.Log(worse.Ber.Value / better.Ber.Value);
        return double.Lerp(worse.Parameter, better.Parameter, share);
    }

    // The useless and the perfect channel lie at no finite Eb/N0.
    private double ParameterAt(double capacity) =>
        capacity is > 1e-6 and < 1 - 1e-6 && Channel != ChannelKind.Custom
            ? Model.ParameterAt(capacity, Rate)
            : double.NaN;
}
