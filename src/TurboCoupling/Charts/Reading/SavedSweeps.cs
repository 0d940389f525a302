namespace TurboCoupling;

/// <summary>Recovers from saved thresholds which parameters were swept, since CSV has no settings.</summary>
internal static class SavedSweeps
{
    /// <summary>The parameters, the longest sweep first; m if nothing varies.</summary>
    public static ThresholdParameter[] Of(IEnumerable<ThresholdPoint> points) =>
    [
        .. points.GroupBy(point => point.Series)
            .SelectMany(Sweeps)
            .Where(sweep => sweep.Values > 1)
            .OrderByDescending(sweep => sweep.Values)
            .ThenBy(sweep => sweep.Parameter)
            .Select(sweep => sweep.Parameter)
            .Distinct()
            .DefaultIfEmpty(ThresholdParameter.Memory),
    ];

    // Any two of λ, ρ and the rate fix the third. λ was swept if it varies at one rate or at one ρ; else it follows.
    private static (ThresholdParameter Parameter, int Values)[] Sweeps(IEnumerable<ThresholdPoint> series)
    {
        int Values(Func<ThresholdPoint, double> value) => series.DistinctBy(value).Count();
        int LambdasAt(Func<ThresholdPoint, double> held) => series
            .GroupBy(point => (point.Memory, point.Repetition, held(point)))
            .Max(same => same.DistinctBy(point => point.Lambda).Count());

        int atRate = LambdasAt(point => point.Rate), atRho = LambdasAt(point => point.Rho);
        bool rateFollows = atRho > atRate || Values(point => point.Rho) == 1;
        return
        [
            (ThresholdParameter.Memory, Values(point => point.Memory)),
            (ThresholdParameter.Repetition, Values(point => point.Repetition)),
            (ThresholdParameter.Lambda, Math.Max(atRate, atRho)),
            rateFollows
                ? (ThresholdParameter.Rho, Values(point => point.Rho))
                : (ThresholdParameter.Rate, Values(point => point.Rate)),
        ];
    }
}
