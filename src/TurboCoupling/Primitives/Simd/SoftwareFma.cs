using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// A fused multiply-add for processors that have none, which gives the same bits several times as fast as the C
/// library does. No result may be subnormal.
/// </summary>
internal static class SoftwareFma
{
    public static bool IsNeeded =>
        System.Runtime.Intrinsics.X86.Sse2.IsSupported && !System.Runtime.Intrinsics.X86.Fma.IsSupported;

    // The product of two floats is an exact double. Rounding the sum to a double first can then only do harm if that
    // moves it to midway between two floats, which happens about once in 2^29 times.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static Vector128<float> MultiplyAdd(Vector128<float> left, Vector128<float> right, Vector128<float> addend)
    {
        Vector128<double> low = Add(
            Vector128.WidenLower(left) * Vector128.WidenLower(right), Vector128.WidenLower(addend), out var lowHarm);
        Vector128<double> high = Add(
            Vector128.WidenUpper(left) * Vector128.WidenUpper(right), Vector128.WidenUpper(addend), out var highHarm);
        return (lowHarm | highHarm) == Vector128<long>.Zero
            ? Vector128.Narrow(low, high)
            : Vector128.FusedMultiplyAdd(left, right, addend);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<double> Add(Vector128<double> product, Vector128<double> addend, out Vector128<long> harm)
    {
        const long DroppedBits = (1 << 29) - 1, Midway = 1 << 28;
        Vector128<double> sum = product + addend;
        Vector128<double> isExact = Vector128.Equals(sum - product, addend) & Vector128.Equals(sum - addend, product);
        Vector128<long> isMidway =
            Vector128.Equals(sum.AsInt64() & Vector128.Create(DroppedBits), Vector128.Create(Midway));
        harm = Vector128.AndNot(isMidway, isExact.AsInt64());
        return sum;
    }
}
