using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>The bits that one instruction of a kernel works on. Every width gives the same results.</summary>
internal enum SimdWidth
{
    /// <summary>The widest that the machine accelerates.</summary>
    Best,
    Scalar,
    Bits128,
    Bits256,
    Bits512,
}

internal static class SimdWidthExtensions
{
    public static SimdWidth Resolve(this SimdWidth width) =>
        width != SimdWidth.Best ? width
        : Vector512.IsHardwareAccelerated ? SimdWidth.Bits512
        : Vector256.IsHardwareAccelerated ? SimdWidth.Bits256
        : Vector128.IsHardwareAccelerated ? SimdWidth.Bits128
        : SimdWidth.Scalar;
}
