namespace TurboCoupling;

/// <summary>A threshold and what it is of. <paramref name="Series"/> names the rest, such as the scheme.</summary>
internal sealed record ThresholdPoint(
    string Series,
    double Memory,
    double Repetition,
    double Lambda,
    double Rho,
    double Rate,
    double Threshold,
    double Capacity)
{
    /// <summary>The design rate, rounded, since each λ reaches it with another rounding error.</summary>
    public double Rate { get; } = Math.Round(Rate, 9);

    /// <summary>
    /// The uncertainty of a threshold on AWGN, where it, the threshold and the capacity are in dB of Eb/N0; null on the
    /// BEC.
    /// </summary>
    public double? Uncertainty { get; private init; }

    /// <summary>The same ensemble on AWGN. The limit is rounded, since it is found by iteration.</summary>
    public ThresholdPoint OnAwgn(double ebN0Db, double uncertainty, double limit) =>
        this with { Threshold = ebN0Db, Uncertainty = uncertainty, Capacity = Math.Round(limit, 6) };

    /// <summary>The points of the results that have a threshold on AWGN; if none has, all on the BEC.</summary>
    public static ThresholdPoint[] Of(IReadOnlyList<SchemeThreshold> results) =>
    [
        .. results.Any(result => result.Awgn is not null)
            ? from result in results
              where result.Awgn is not null
              select Of(result).OnAwgn(result.Awgn!.EbN0Db, result.Awgn.UncertaintyDb, result.AwgnLimitEbN0Db!.Value)
            : results.Select(Of),
    ];

    private static ThresholdPoint Of(SchemeThreshold result) => new(
        EnumName.InCapitals((Enum?)result.Ensemble?.Scheme ?? result.ComparisonEnsemble!.Scheme),
        result.Memory,
        result.Ensemble?.Repetition ?? 1,
        result.Ensemble?.Lambda ?? 0,
        result.Rho,
        result.DesignRate,
        result.Threshold,
        result.Capacity);
}
