using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Exact MAP on likelihood ratios P(1)/P(0), which needs no exp or log between the channel and the result.</summary>
/// <remarks>
/// Beliefs lie within 2^±44 (an LLR of 30.5) and state weights within 2^±37, so no product leaves the normal range of
/// a float. Weights are normalised by powers of two, which rounds nothing: an erased bit keeps a ratio of exactly 1.
/// </remarks>
internal readonly struct MapMetric<TVector, TSimd> : IMetric<float, TVector>
    where TSimd : ISimd<float, TVector>
{
    private const float MaxBelief = 1L << 44, MaxWeight = 1L << 36;

    // Clipped certainty leaks a little with every bit that it is inferred from. Beyond an LLR of 20.8 it is restored.
    private const float NearlyCertain = 1 << 30;

    public static float Unknown => 1;

    public static float CertainZero => 1 / MaxBelief;

    public static (float Known, float Others) StateWeights => (MaxWeight, 1 / MaxWeight);

    public static TVector NoPath => TSimd.Create(0);

    public static void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<float> beliefs)
    {
        TensorPrimitives.Multiply(llrs, -gain, beliefs);
        TensorPrimitives.Exp(beliefs, beliefs);
        TensorPrimitives.Clamp(beliefs, 1 / MaxBelief, MaxBelief, beliefs);
    }

    public static void ToLlrs(ReadOnlySpan<float> beliefs, Span<float> llrs)
    {
        TensorPrimitives.Log(beliefs, llrs);
        TensorPrimitives.Subtract(0f, llrs, llrs);
    }

    public static TVector Times(TVector left, TVector right) => TSimd.Multiply(left, right);

    public static TVector Plus(TVector left, TVector right) => TSimd.Add(left, right);

    public static TVector Over(TVector left, TVector right) => TSimd.Divide(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Clip(TVector belief) =>
        TSimd.Min(TSimd.Max(belief, TSimd.Create(1 / MaxBelief)), TSimd.Create(MaxBelief));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector PassOn(TVector extrinsic)
    {
        extrinsic = TSimd.IfLess(extrinsic, TSimd.Create(1 / NearlyCertain), TSimd.Create(1 / MaxBelief), extrinsic);
        return TSimd.IfLess(TSimd.Create(NearlyCertain), extrinsic, TSimd.Create(MaxBelief), extrinsic);
    }

    public static TVector Pivot(TVector pivot, TVector weight) => TSimd.Max(pivot, weight);

    // Infinity is the mask of the exponent, and the inverted exponent of 2^e is that of 2^(1−e).
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Normalizer(TVector pivot) =>
        TSimd.Multiply(TSimd.AndNot(TSimd.Create(float.PositiveInfinity), pivot), TSimd.Create(MaxWeight / 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Normalize(TVector weight, TVector normalizer) =>
        TSimd.Max(TSimd.Multiply(weight, normalizer), TSimd.Create(1 / MaxWeight));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector AddDoubt(TVector sum, TVector belief)
    {
        // The bit pattern of a float is its logarithm, piecewise linear: 2^23 to a doubling, from 127 · 2^23 at 1.
        TVector units = TSimd.Multiply(TSimd.BitPattern(belief), TSimd.Create(16f / (1 << 23)));
        TVector magnitude = TSimd.Abs(TSimd.Subtract(units, TSimd.Create(16 * 127)));
        return TSimd.Add(sum, TSimd.Max(TSimd.Subtract(TSimd.Create(LlrUnits.Settled), magnitude), TSimd.Create(0)));
    }
}
