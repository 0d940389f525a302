namespace TurboCoupling.Cli;

/// <summary>Error rates at one channel parameter. What is not known is NaN.</summary>
internal readonly record struct RatePoint(double Parameter, ErrorRate Ber, ErrorRate Fer);

/// <summary>One measured curve, with the channel parameters of its threshold and capacity; NaN where not known.</summary>
internal sealed record RateCurve(string Label, ChannelKind Channel, IReadOnlyList<RatePoint> Points)
{
    private const double DrawingTolerance = 5e-5;

    public double Threshold { get; init; } = double.NaN;

    public double Capacity { get; init; } = double.NaN;

    /// <summary>The points from the worst channel to the best.</summary>
    public IEnumerable<RatePoint> WorstFirst => Points.OrderBy(point => Channel == ChannelKind.Awgn ? point.Parameter : -point.Parameter);

    public static RateCurve Of(SimulationRun run, CancellationToken cancellationToken)
    {
        Ensemble ensemble = SettingsJson.ToEnsemble(run.Settings);
        var chain = new ThresholdOptions
        {
            Tolerance = DrawingTolerance,
            ChainLength = ensemble.Scheme == Scheme.Turbo ? null : run.Settings.Need<int>("chainLength"),
            Window = run.Settings["window"] is null ? null : run.Settings.Need<int>("window"),
        };
        double threshold = DensityEvolution.Threshold(ensemble, chain, cancellationToken: cancellationToken);
        RatePoint[] points = [.. run.Counts.Where(p => p.Frames > 0).Select(p => new RatePoint(p.Parameter, p.Ber, p.Fer))];
        return new RateCurve(run.Describe(), run.Channel, points)
        {
            Threshold = threshold > 0 ? run.Channel.ParameterAtCapacity(1 - threshold, run.Rate) : double.NaN,
            Capacity = run.Channel.ParameterAtCapacity(run.Rate, run.Rate),
        };
    }
}
