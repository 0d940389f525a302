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

    public static ThresholdPoint Of(SchemeThreshold result) => new(
        EnumName.InCapitals((Enum?)result.Ensemble?.Scheme ?? result.ComparisonEnsemble!.Scheme),
        result.Memory,
        result.Ensemble?.Repetition ?? 1,
        result.Ensemble?.Lambda ?? 0,
        result.Rho,
        result.DesignRate,
        result.Threshold,
        result.Capacity);
}
