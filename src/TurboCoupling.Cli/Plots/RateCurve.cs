namespace TurboCoupling.Cli;

/// <summary>Error rates at one channel parameter. What is not known is NaN.</summary>
internal readonly record struct RatePoint(double Parameter, ErrorRate Ber, ErrorRate Fer);

/// <summary>One measured curve. What is not known of it is NaN.</summary>
internal sealed record RateCurve(string Label, ChannelKind Channel, double Rate, IReadOnlyList<RatePoint> Points)
{
    private const double DrawingTolerance = 5e-5;

    /// <summary>The capacity that the code needs: one less its erasure threshold.</summary>
    public double NeededCapacity { get; init; } = double.NaN;

    /// <summary>The channel parameter at the threshold.</summary>
    public double Threshold => ParameterAt(NeededCapacity);

    /// <summary>The channel parameter at the Shannon limit.</summary>
    public double Capacity => ParameterAt(Rate);

    /// <summary>The points from the worst channel to the best.</summary>
    public IEnumerable<RatePoint> WorstFirst =>
        Points.OrderBy(point => Channel == ChannelKind.Awgn ? point.Parameter : -point.Parameter);

    public static RateCurve Of(SimulationRun run, CancellationToken cancellationToken)
    {
        Ensemble ensemble = SettingsJson.ToEnsemble(run.Settings);
        var chain = new ThresholdOptions
        {
            Tolerance = DrawingTolerance,
            ChainLength = ensemble.Memory == 0 ? null : run.Settings.Need<int>("chainLength"),
            Window = run.Settings["window"] is null ? null : run.Settings.Need<int>("window"),
        };
        var points = run.Counts.Where(p => p.Frames > 0).Select(p => new RatePoint(p.Parameter, p.Ber, p.Fer));
        return new RateCurve(run.Describe(), run.Channel, run.Rate, [.. points])
        {
            NeededCapacity = 1 - DensityEvolution.Threshold(ensemble, chain, cancellationToken: cancellationToken),
        };
    }

    // The useless and the perfect channel lie at no finite Eb/N0.
    private double ParameterAt(double capacity) =>
        capacity is > 1e-6 and < 1 - 1e-6 ? Channel.ParameterAtCapacity(capacity, Rate) : double.NaN;
}
