using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Max-log in 16 bits, with a linear term for what it drops: two paths of nearly equal cost weigh more than the better
/// one. That wins back most of the 0.2 dB that max-log loses on a chain, but it needs LLRs on their true scale.
/// </summary>
/// <remarks>Costs stay below 26 · <see cref="MaxBelief"/>, as in plain max-log, so the sum of two fits too.</remarks>
internal readonly struct LinearLogMetric<TVector, TSimd> : IMetric<short, TVector>
    where TSimd : ISimd<short, TVector>
{
    // An LLR of 26. The corrections wear certainty down a little, so beyond an LLR of 17.3 it is restored.
    private const short MaxBelief = 600, NearlyCertain = 400;

    // About ln 2, which is what two equal paths gain.
    private const short Correction = 17;

    // An LLR of 10.
    private const short Settled = 230;

    public static short Unknown => 0;

    public static short CertainZero => MaxBelief;

    public static (short Known, short Others) StateWeights => (0, 4 * MaxBelief);

    public static TVector NoPath => TSimd.Create(short.MaxValue / 2);

    public static void FromLlrs(ReadOnlySpan<float> llrs, float gain, Span<short> beliefs) =>
        LlrUnits.Quantize(llrs, gain, MaxBelief, beliefs);

    public static void ToLlrs(ReadOnlySpan<short> beliefs, Span<float> llrs) => LlrUnits.Restore(beliefs, llrs);

    public static TVector Times(TVector left, TVector right) => TSimd.Add(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Plus(TVector left, TVector right) => TSimd.Min(
        TSimd.Min(left, right), TSimd.Subtract(TSimd.ShiftRight(TSimd.Add(left, right), 1), TSimd.Create(Correction)));

    public static TVector Over(TVector left, TVector right) => TSimd.Subtract(left, right);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector Clip(TVector belief) =>
        TSimd.Min(TSimd.Max(belief, TSimd.Create(-MaxBelief)), TSimd.Create(MaxBelief));

    // A little overconfidence remains, so a sixteenth is taken off, rounded alike for both signs.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector PassOn(TVector extrinsic)
    {
        TVector rounding = TSimd.Add(TSimd.ShiftRight(extrinsic, 15), TSimd.Create(8));
        TVector scaled = TSimd.Subtract(extrinsic, TSimd.ShiftRight(TSimd.Add(extrinsic, rounding), 4));
        TVector certain = Clip(TSimd.Add(extrinsic, extrinsic));
        return TSimd.IfLess(TSimd.Abs(extrinsic), TSimd.Create(NearlyCertain), scaled, certain);
    }

    public static TVector Pivot(TVector pivot, TVector weight) => pivot;

    public static TVector Normalizer(TVector pivot) => pivot;

    public static TVector Normalize(TVector weight, TVector normalizer) => TSimd.Subtract(weight, normalizer);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static TVector AddUncertainty(TVector sum, TVector belief) =>
        TSimd.Add(sum, TSimd.Max(TSimd.Subtract(TSimd.Create(Settled), TSimd.Abs(belief)), TSimd.Create(0)));
}
