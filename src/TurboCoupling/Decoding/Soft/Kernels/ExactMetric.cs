using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>Exact MAP on likelihood ratios P(1)/P(0), held as the bit patterns of floats.</summary>
/// <remarks>
/// Ratios lie within 2^±44 and state metrics within 2^±37, so no product leaves the normal range of a float if every
/// step is normalised. That is done by powers of two, which rounds nothing: an erased bit keeps a ratio of exactly 1.
/// </remarks>
internal readonly struct ExactMetric<TVector, TSimd> : IPathMetric<TVector>
    where TSimd : ISimd<int, TVector>
{
    private const int Exponent = 255 << MapMetric.MantissaBits;
    private const int Top = MapMetric.One + (36 << MapMetric.MantissaBits);
    private const int Floor = MapMetric.One - (36 << MapMetric.MantissaBits);

    public static TVector Neutral => TSimd.Create(MapMetric.One);

    public static TVector NoPath => TSimd.Create(0);

    public static TVector Times(TVector left, TVector right) => TSimd.MultiplySingles(left, right);

    public static TVector Plus(TVector left, TVector right) => TSimd.AddSingles(left, right);

    public static TVector TimesPlus(TVector left, TVector right, TVector sum) =>
        TSimd.MultiplyAddSingles(left, right, sum);

    public static TVector Pivot(TVector pivot, TVector metric) => TSimd.Max(pivot, metric);

    [MethodImpl(AggressiveInlining)]
    public static TVector Normalizer(TVector pivot) =>
        TSimd.Subtract(TSimd.And(pivot, TSimd.Create(Exponent)), TSimd.Create(Top));

    // Scaling by a power of two is a subtraction of bit patterns.
    [MethodImpl(AggressiveInlining)]
    public static TVector Normalize(TVector metric, TVector normalizer) =>
        TSimd.Max(TSimd.Subtract(metric, normalizer), TSimd.Create(Floor));
}
