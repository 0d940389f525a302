using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Picks the <see cref="Beliefs{T}"/> for an algorithm and a vector width.</summary>
internal static class Arithmetic
{
    public static Beliefs<float> Map(SimdWidth width) => width.Resolve() switch
    {
        SimdWidth.Bits512 => Map<Vector512<float>, Simd512<float>>(),
        SimdWidth.Bits256 => Map<Vector256<float>, Simd256<float>>(),
        SimdWidth.Bits128 => Map<Vector128<float>, Simd128<float>>(),
        _ => Map<float, NoSimd<float>>(),
    };

    /// <param name="width">The widest register to use.</param>
    /// <param name="lanes">The lanes of a row, which may be too few to fill it.</param>
    /// <param name="corrected">Whether to take the <see cref="LinearLogMetric{TVector, TSimd}"/>.</param>
    public static Beliefs<short> MaxLog(SimdWidth width, int lanes, bool corrected) => width.Resolve() switch
    {
        SimdWidth.Bits512 when lanes == SoftRows.WideLanes => MaxLog<Vector512<short>, Simd512<short>>(corrected),
        SimdWidth.Bits512 or SimdWidth.Bits256 => MaxLog<Vector256<short>, Simd256<short>>(corrected),
        SimdWidth.Bits128 => MaxLog<Vector128<short>, Simd128<short>>(corrected),
        _ => MaxLog<short, NoSimd<short>>(corrected),
    };

    /// <summary>Whether max-log adds its linear correction: on a chain, if the scale of the LLRs is stated.</summary>
    public static bool IsCorrected(CodeGraph graph, DecoderOptions options) =>
        graph.IsCoupled && options.LlrScale is not null;

    private static Beliefs<float, TVector, MapMetric<TVector, TSimd>> Map<TVector, TSimd>()
        where TVector : unmanaged
        where TSimd : ISimd<float, TVector> => new();

    private static Beliefs<short> MaxLog<TVector, TSimd>(bool corrected)
        where TVector : unmanaged
        where TSimd : ISimd<short, TVector> => corrected
        ? new Beliefs<short, TVector, LinearLogMetric<TVector, TSimd>>()
        : new Beliefs<short, TVector, MaxLogMetric<TVector, TSimd>>();
}
