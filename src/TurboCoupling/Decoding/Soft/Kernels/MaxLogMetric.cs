using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>Makes a <see cref="MaxLogMetric{TVector, TSimd, TCorrection}"/> take the better of two paths.</summary>
internal readonly struct NoCorrection;

/// <summary>
/// Makes it add a linear term for what it drops: two paths of nearly equal metric weigh more than the better one. That
/// wins back most of the 0.2 dB that max-log loses on a chain, but it needs LLRs on their true scale.
/// </summary>
internal readonly struct LinearCorrection;

/// <summary>The constants of <see cref="MaxLogMetric{TVector, TSimd, TCorrection}"/>.</summary>
/// <remarks>
/// A step spreads the metrics by at most two clips and four steps connect all states, so with the start's own spread a
/// normalised metric stays within 10 clips. Two of those and eight bits make 28 clips, which fit 16 bits. The
/// correction adds two such sums, and so has half the clip.
/// </remarks>
internal static class MaxLogMetric
{
    /// <summary>An LLR counts in sixteenths of a doubling of the likelihood ratio.</summary>
    public const int FractionBits = 4;

    public const int Clip = 1024, BitsBetweenNormalizations = 8;
}

/// <summary>Max-log in 16 bits. A path's metric is the sum of the LLRs of its ones.</summary>
internal readonly struct MaxLogMetric<TVector, TSimd, TCorrection> : ILlrMetric<TVector>
    where TSimd : ISimd<short, TVector>
{
    // The exact sum of two paths is the mean of their metrics plus ln(2·cosh(d/2)), where d is their difference. That
    // term is one doubling, 16 units, at d = 0. A constant fits it best at 18 by least squares, and this lies between.
    private const short Correction = 17;

    public static TVector Neutral => TSimd.Create(0);

    public static TVector NoPath
    {
        [MethodImpl(AggressiveInlining)]
        get => TSimd.Create(typeof(TCorrection) == typeof(NoCorrection) ? short.MinValue : (short)(short.MinValue / 2));
    }

    public static TVector OfLlr(TVector llr) => llr;

    [MethodImpl(AggressiveInlining)]
    public static TVector Extrinsic(TVector zeros, TVector ones, in LlrLimits<TVector> limits)
    {
        TVector llr = TSimd.Subtract(ones, zeros);
        if (typeof(TCorrection) == typeof(LinearCorrection))
        {
            // A little overconfidence remains, so a sixteenth is taken off.
            llr = TSimd.Subtract(llr, TSimd.ShiftRight(TSimd.Add(llr, TSimd.Create(8)), 4));
        }

        TVector beyondKnee = TSimd.Subtract(llr, TSimd.Min(TSimd.Max(llr, limits.NegativeKnee), limits.Knee));
        llr = TSimd.Subtract(llr, TSimd.ShiftRight(TSimd.Add(beyondKnee, TSimd.Create(2)), 2));
        return TSimd.Min(TSimd.Max(llr, limits.NegativeClip), limits.Clip);
    }

    public static TVector Times(TVector left, TVector right) => TSimd.Add(left, right);

    [MethodImpl(AggressiveInlining)]
    public static TVector Plus(TVector left, TVector right) => typeof(TCorrection) == typeof(NoCorrection)
        ? TSimd.Max(left, right)
        : TSimd.MaxOrRaisedMean(left, right, Correction);

    [MethodImpl(AggressiveInlining)]
    public static TVector TimesPlus(TVector left, TVector right, TVector sum) => Plus(sum, TSimd.Add(left, right));

    public static TVector Pivot(TVector pivot, TVector metric) => pivot;

    public static TVector Normalizer(TVector pivot) => pivot;

    public static TVector Normalize(TVector metric, TVector normalizer) => TSimd.Subtract(metric, normalizer);
}
