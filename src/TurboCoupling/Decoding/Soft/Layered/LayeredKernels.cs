using System.Numerics;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>Makes a component code's kernel for noisy LLRs, or the one that is exact among erasures.</summary>
internal delegate LayeredKernel<T> KernelFactory<T>(RscCode code, bool forErasures)
    where T : unmanaged, IBinaryInteger<T>;

/// <summary>Picks the kernels for an arithmetic and a vector width.</summary>
internal static class LayeredKernels
{
    public static KernelFactory<int> Map(SimdWidth width) => width.Resolve() switch
    {
        SimdWidth.Bits512 => Map<Vector512<int>, Simd512<int>>,
        SimdWidth.Bits256 => Map<Vector256<int>, Simd256<int>>,
        SimdWidth.Bits128 => Map<Vector128<int>, Simd128<int>>,
        _ => Map<int, NoSimd<int>>,
    };

    /// <param name="width">The widest register to use.</param>
    /// <param name="lanes">The lanes of a row, which may be too few to fill it.</param>
    /// <param name="corrected">Whether to add the <see cref="LinearCorrection"/>.</param>
    public static KernelFactory<short> MaxLog(SimdWidth width, int lanes, bool corrected) => width.Resolve() switch
    {
        SimdWidth.Bits512 when lanes == SoftRows.WideLanes => MaxLog<Vector512<short>, Simd512<short>>(corrected),
        SimdWidth.Bits512 or SimdWidth.Bits256 => MaxLog<Vector256<short>, Simd256<short>>(corrected),
        SimdWidth.Bits128 => MaxLog<Vector128<short>, Simd128<short>>(corrected),
        _ => MaxLog<short, NoSimd<short>>(corrected),
    };

    // One lane at a time is slow anyway, and is not worth a kernel for each code.
    private static LayeredKernel<T> Make<T, TVector, TSimd, TMetric>(RscCode code)
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
        where TVector : unmanaged
        where TSimd : ISimd<T, TVector>
        where TMetric : struct, ILlrMetric<TVector> => TrellisShape.Dispatch(
            code, new Maker<T, TVector, TSimd, TMetric>(), compilesLabels: typeof(TVector) != typeof(T));

    private static LayeredKernel<int> Map<TVector, TSimd>(RscCode code, bool forErasures)
        where TVector : unmanaged
        where TSimd : ISimd<int, TVector> => forErasures
        ? Make<int, TVector, TSimd, MapMetric<TVector, TSimd, BestPath>>(code)
        : Make<int, TVector, TSimd, MapMetric<TVector, TSimd, AllPaths>>(code);

    private static KernelFactory<short> MaxLog<TVector, TSimd>(bool corrected)
        where TVector : unmanaged
        where TSimd : ISimd<short, TVector> => (code, forErasures) => corrected && !forErasures
        ? Make<short, TVector, TSimd, MaxLogMetric<TVector, TSimd, LinearCorrection>>(code)
        : Make<short, TVector, TSimd, MaxLogMetric<TVector, TSimd, NoCorrection>>(code);

    private sealed class Maker<T, TVector, TSimd, TMetric> : ITrellisShapeUser<LayeredKernel<T>>
        where T : unmanaged, IBinaryInteger<T>, IMinMaxValue<T>
        where TVector : unmanaged
        where TSimd : ISimd<T, TVector>
        where TMetric : struct, ILlrMetric<TVector>
    {
        public LayeredKernel<T> Use<TShape>(ulong labels)
            where TShape : struct, ITrellisShape => new LayeredKernel<T, TVector, TSimd, TMetric, TShape>(labels);
    }
}
