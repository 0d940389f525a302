using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>Makes a <see cref="MapMetric{TVector, TSimd, TPaths}"/> add up all paths, which is MAP.</summary>
internal readonly struct AllPaths;

/// <summary>
/// Makes it keep the best path alone. Among erasures that is exact, where the sum would wear a clipped certainty down
/// a little with every bit that it is inferred from.
/// </summary>
internal readonly struct BestPath;

/// <summary>The constants of <see cref="MapMetric{TVector, TSimd, TPaths}"/>.</summary>
/// <remarks>
/// Normalised state metrics lie between 2^−38 and 2^3. A bit's metric lies within 2^±24, and the recursions normalise
/// after five bits. So all sums stay between 2^−124 and 2^124, and no float overflows or becomes subnormal.
/// </remarks>
internal static class MapMetric
{
    public const int MantissaBits = 23, One = 127 << MantissaBits;

    /// <summary>An LLR counts in units of 2^−13 of a doubling of the likelihood ratio.</summary>
    public const int FractionBits = 13;

    public const int ClipDoublings = 24, BitsBetweenNormalizations = 5;

    /// <summary>The metrics of the likeliest state, and of a state that is ruled out.</summary>
    public const int Top = One + (2 << MantissaBits), Floor = One - (38 << MantissaBits);
}

/// <summary>
/// MAP on probabilities, held as the bit patterns of floats, so that a step is a few fused multiplications.
/// </summary>
/// <remarks>
/// A float's bit pattern, read as an integer, is its binary logarithm with straight lines between the powers of two.
/// So exp and log are integer additions, which are wrong by at most 0.05 and 0.06 in an LLR, and exact at 0.
/// </remarks>
internal readonly struct MapMetric<TVector, TSimd, TPaths> : ILlrMetric<TVector>
    where TSimd : ISimd<int, TVector>
{
    private const int UnitShift = MapMetric.MantissaBits - MapMetric.FractionBits;

    // The straight lines lie above 2^x, by 4% on average. Starting from 8/7, where they do so by about that much, and
    // multiplying by 7/8 takes the bias out, and still turns an LLR of 0 into exactly 1.
    private const int EightSevenths = 0x3F924925, SevenEighths = 0x3F600000;

    public static TVector Neutral => TSimd.Create(MapMetric.One);

    public static TVector NoPath => TSimd.Create(0);

    [MethodImpl(AggressiveInlining)]
    public static TVector OfLlr(TVector llr) => TSimd.MultiplySingles(
        TSimd.Add(TSimd.ShiftLeft(llr, UnitShift), TSimd.Create(EightSevenths)), TSimd.Create(SevenEighths));

    // The floor of the state metrics bounds an extrinsic, so it needs no clip.
    [MethodImpl(AggressiveInlining)]
    public static TVector Extrinsic(TVector zeros, TVector ones, in LlrLimits<TVector> limits)
    {
        TVector llr = TSimd.ShiftRight(TSimd.Subtract(ones, zeros), UnitShift);
        TVector beyondKnee = TSimd.Subtract(llr, TSimd.Min(TSimd.Max(llr, limits.NegativeKnee), limits.Knee));
        return TSimd.Subtract(llr, TSimd.ShiftRight(beyondKnee, 2));
    }

    public static TVector Times(TVector left, TVector right) => TSimd.MultiplySingles(left, right);

    [MethodImpl(AggressiveInlining)]
    public static TVector Plus(TVector left, TVector right) =>
        typeof(TPaths) == typeof(AllPaths) ? TSimd.AddSingles(left, right) : TSimd.Max(left, right);

    [MethodImpl(AggressiveInlining)]
    public static TVector TimesPlus(TVector left, TVector right, TVector sum) => typeof(TPaths) == typeof(AllPaths)
        ? TSimd.MultiplyAddSingles(left, right, sum)
        : TSimd.Max(TSimd.MultiplySingles(left, right), sum);

    // Positive floats are ordered as their bit patterns are.
    public static TVector Pivot(TVector pivot, TVector metric) => TSimd.Max(pivot, metric);

    // Inverting the bits of x gives 4/x to within an eighth, which is near enough for a common factor. Among erasures
    // the subtraction keeps every metric an exact power of two.
    [MethodImpl(AggressiveInlining)]
    public static TVector Normalizer(TVector pivot) => typeof(TPaths) == typeof(AllPaths)
        ? TSimd.Xor(pivot, TSimd.Create(int.MaxValue))
        : TSimd.Subtract(TSimd.Create(unchecked(MapMetric.Top + MapMetric.One)), pivot);

    [MethodImpl(AggressiveInlining)]
    public static TVector Normalize(TVector metric, TVector normalizer) =>
        TimesPlus(metric, normalizer, TSimd.Create(MapMetric.Floor));
}
