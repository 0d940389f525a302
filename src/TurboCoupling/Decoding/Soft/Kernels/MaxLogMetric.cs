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

    public static void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<short> beliefs) =>
        LlrUnits.Quantize(llrs, gain, MaxBelief, beliefs);

    public static void ToLlrs(ReadOnlySpan<short> beliefs, Span<float> llrs) => LlrUnits.Restore(beliefs, llrs);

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
}
