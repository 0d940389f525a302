using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Exact MAP on likelihood ratios P(1)/P(0), with no exp or log between the channel and the result.</summary>
/// <remarks>
/// Beliefs lie within 2^±44 (an LLR of 30.5) and state weights within 2^±37, so no product leaves the normal range of
/// a float. Weights are normalised by powers of two, which rounds nothing: an erased bit keeps a ratio of exactly 1.
/// </remarks>
internal readonly struct MapMetric<TVector, TSimd> : IMetric<float, TVector>
    where TVector : unmanaged
    where TSimd : ISimd<float, TVector>
{
    private const int MaxExponent = 44;
    private const float MaxBelief = 1L << MaxExponent, MaxWeight = 1L << 36, Ln2 = 0.69314718f;

    // Clipped certainty leaks a little with every bit that it is inferred from. Beyond an LLR of 20.8 it is restored.
    private const float NearlyCertain = 1 << 30;

    public static float Unknown => 1;

    public static float CertainZero => 1 / MaxBelief;

    public static (float Known, float Others) StateWeights => (MaxWeight, 1 / MaxWeight);

    public static TVector NoPath => TSimd.Create(0);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<float> beliefs)
    {
        float scale = -gain / Ln2;
        ReadOnlySpan<TVector> source = MemoryMarshal.Cast<float, TVector>(llrs);
        Span<TVector> target = MemoryMarshal.Cast<float, TVector>(beliefs);
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = PowerOfTwo(TSimd.Multiply(source[i], TSimd.Create(scale)));
        }

        for (int i = MemoryMarshal.Cast<TVector, float>(source).Length; i < llrs.Length; i++)
        {
            beliefs[i] = MapMetric<float, NoSimd<float>>.PowerOfTwo(llrs[i] * scale);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void ToLlrs(ReadOnlySpan<float> beliefs, Span<float> llrs)
    {
        ReadOnlySpan<TVector> source = MemoryMarshal.Cast<float, TVector>(beliefs);
        Span<TVector> target = MemoryMarshal.Cast<float, TVector>(llrs);
        for (int i = 0; i < source.Length; i++)
        {
            target[i] = NegativeLog(source[i]);
        }

        for (int i = MemoryMarshal.Cast<TVector, float>(source).Length; i < beliefs.Length; i++)
        {
            llrs[i] = MapMetric<float, NoSimd<float>>.NegativeLog(beliefs[i]);
        }
    }

    public static TVector Times(TVector left, TVector right) => TSimd.Multiply(left, right);

    public static TVector Plus(TVector left, TVector right) => TSimd.Add(left, right);

    public static TVector Over(TVector left, TVector right) => TSimd.Divide(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Clip(TVector belief) =>
        TSimd.MinBits(TSimd.MaxBits(belief, TSimd.Create(1 / MaxBelief)), TSimd.Create(MaxBelief));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector PassOn(TVector extrinsic)
    {
        extrinsic = TSimd.IfLess(extrinsic, TSimd.Create(1 / NearlyCertain), TSimd.Create(1 / MaxBelief), extrinsic);
        return TSimd.IfLess(TSimd.Create(NearlyCertain), extrinsic, TSimd.Create(MaxBelief), extrinsic);
    }

    public static TVector Pivot(TVector pivot, TVector weight) => TSimd.MaxBits(pivot, weight);

    // Infinity is the mask of the exponent. Scaling by a power of two is then a subtraction of bit patterns.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Normalizer(TVector pivot) =>
        TSimd.SubtractBits(TSimd.And(pivot, TSimd.Create(float.PositiveInfinity)), TSimd.Create(MaxWeight));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Normalize(TVector weight, TVector normalizer) =>
        TSimd.SubtractBits(weight, normalizer, least: 1 / MaxWeight);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector AddUncertainty(TVector sum, TVector belief)
    {
        // The bit pattern of a float is its logarithm, piecewise linear: 2^23 to a doubling, from 127 · 2^23 at 1.
        TVector units = TSimd.Multiply(TSimd.BitPattern(belief), TSimd.Create(16f / (1 << 23)));
        TVector magnitude = TSimd.Abs(TSimd.Subtract(units, TSimd.Create(16 * 127)));
        TVector shortfall = TSimd.Subtract(TSimd.Create(LlrUnits.MostUncertainty), magnitude);
        return TSimd.Add(sum, TSimd.Max(shortfall, TSimd.Create(0)));
    }

    // Clipped. Unlike the framework's vector exp it gives exactly 1 at 0, and rounds alike on every processor.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector PowerOfTwo(TVector exponent)
    {
        // Adding this rounds to a whole number, and leaves that in the low bits as a float's biased exponent.
        TVector rounder = TSimd.Create((3 << 22) + 127);
        exponent = TSimd.Min(TSimd.Max(exponent, TSimd.Create(-MaxExponent)), TSimd.Create(MaxExponent));
        TVector whole = TSimd.Add(exponent, rounder);
        TVector x = TSimd.Multiply(TSimd.Subtract(exponent, TSimd.Subtract(whole, rounder)), TSimd.Create(Ln2));
        TVector series = Term(1, x, Term(2, x, Term(3, x, Term(4, x, Term(5, x, Term(6, x, TSimd.Create(1)))))));
        return TSimd.Multiply(series, TSimd.ShiftLeft(whole, 23));
    }

    // With x = 2^e · m and m between √½ and √2, ln x = e · ln 2 + 2 · artanh((m − 1)/(m + 1)). It is exact at 1.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector NegativeLog(TVector x)
    {
        TVector one = TSimd.Create(1), fromRoot = TSimd.SubtractBits(x, TSimd.Create(0.70710678f));
        TVector e = TSimd.And(fromRoot, TSimd.Create(float.NegativeInfinity)), m = TSimd.SubtractBits(x, e);
        TVector z = TSimd.Divide(TSimd.Subtract(one, m), TSimd.Add(one, m)), square = TSimd.Multiply(z, z);
        TVector series = TSimd.Add(TSimd.Create(2 / 5f), TSimd.Multiply(square, TSimd.Create(2 / 7f)));
        series = TSimd.Add(TSimd.Create(2 / 3f), TSimd.Multiply(square, series));
        series = TSimd.Add(TSimd.Create(2), TSimd.Multiply(square, series));
        TVector ofExponent = TSimd.Multiply(TSimd.BitPattern(e), TSimd.Create(Ln2 / (1 << 23)));
        return TSimd.Subtract(TSimd.Multiply(z, series), ofExponent);
    }

    /// <summary>A step of Horner's rule for the series of e^x.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static TVector Term(int order, TVector x, TVector rest) =>
        TSimd.Add(TSimd.Create(1), TSimd.Multiply(TSimd.Multiply(x, TSimd.Create(1f / order)), rest));
}
