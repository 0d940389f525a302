using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Max-log in 16 bits: beliefs in <see cref="LlrUnits"/>, and the cost of the best path as weight.</summary>
/// <remarks>
/// A step spreads the costs by at most 2 · <see cref="MaxBelief"/> and four steps connect all states, so every sum
/// stays below 26 · <see cref="MaxBelief"/> and plain additions never overflow.
/// </remarks>
internal readonly struct MaxLogMetric<TVector, TSimd> : IMetric<short, TVector>
    where TSimd : ISimd<short, TVector>
{
    private const short MaxBelief = 1024;

    // An LLR of 6.2. Scaled extrinsics level off lower than true ones.
    private const short Settled = 144;

    public static short Unknown => 0;

    public static short CertainZero => MaxBelief;

    public static (short Known, short Others) StateWeights => (0, 4 * MaxBelief);

    public static TVector NoPath => TSimd.Create(short.MaxValue);

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<short> beliefs)
    {
        float scale = gain * LlrUnits.PerLlr;
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= llrs.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector<float> low = new(llrs[i..]), high = new(llrs[(i + Vector<float>.Count)..]);
            Vector.Narrow(Quantize(low * scale), Quantize(high * scale)).CopyTo(beliefs[i..]);
        }

        for (; i < llrs.Length; i++)
        {
            beliefs[i] = (short)MathF.Round(Math.Clamp(llrs[i] * scale, -MaxBelief, MaxBelief));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void ToLlrs(ReadOnlySpan<short> beliefs, Span<float> llrs)
    {
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= llrs.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(beliefs[i..]), out Vector<int> low, out Vector<int> high);
            (Vector.ConvertToSingle(low) / LlrUnits.PerLlr).CopyTo(llrs[i..]);
            (Vector.ConvertToSingle(high) / LlrUnits.PerLlr).CopyTo(llrs[(i + Vector<float>.Count)..]);
        }

        for (; i < llrs.Length; i++)
        {
            llrs[i] = beliefs[i] / LlrUnits.PerLlr;
        }
    }

    public static TVector Times(TVector left, TVector right) => TSimd.Add(left, right);

    public static TVector Plus(TVector left, TVector right) => TSimd.Min(left, right);

    public static TVector Over(TVector left, TVector right) => TSimd.Subtract(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Clip(TVector belief) =>
        TSimd.Min(TSimd.Max(belief, TSimd.Create(-MaxBelief)), TSimd.Create(MaxBelief));

    // Max-log is overconfident, so a quarter is taken off, rounded alike for both signs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector PassOn(TVector extrinsic)
    {
        TVector rounding = TSimd.Add(TSimd.ShiftRight(extrinsic, 15), TSimd.Create(2));
        TVector scaled = TSimd.Subtract(extrinsic, TSimd.ShiftRight(TSimd.Add(extrinsic, rounding), 2));
        return TSimd.IfLess(TSimd.Abs(extrinsic), TSimd.Create(MaxBelief), scaled, extrinsic);
    }

    public static TVector Pivot(TVector pivot, TVector weight) => pivot;

    public static TVector Normalizer(TVector pivot) => pivot;

    public static TVector Normalize(TVector weight, TVector normalizer) => TSimd.Subtract(weight, normalizer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector AddUncertainty(TVector sum, TVector belief) =>
        TSimd.Add(sum, TSimd.Max(TSimd.Subtract(TSimd.Create(Settled), TSimd.Abs(belief)), TSimd.Create(0)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Quantize(Vector<float> units) =>
        Vector.ConvertToInt32Native(Vector.Round(Vector.ClampNative(units, new(-MaxBelief), new(MaxBelief))));
}
