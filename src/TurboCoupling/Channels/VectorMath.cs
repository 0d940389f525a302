using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// Functions as short series, good to a few units in the last place. Unlike the framework's they are inlined and round
/// alike on every processor, so a seed gives the same values everywhere.
/// </summary>
internal static class VectorMath
{
    public const float Ln2 = 0.69314718f;

    private const int MantissaBits = 23;

    /// <inheritdoc cref="Singles{TVector, TSimd}.Log"/>
    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Log(Vector<float> x) => Vector<float>.Count switch
    {
        16 => Log<Vector512<int>, Simd512<int>>(x),
        8 => Log<Vector256<int>, Simd256<int>>(x),
        _ => Log<Vector128<int>, Simd128<int>>(x),
    };

    /// <summary>ln(a/b) for a ratio from ½ to 2, with one division.</summary>
    /// <remarks>
    /// It is 2·artanh z = 2z + 2z³/3 + 2z⁵/5 + … for z = (a − b)/(a + b). Here |z| ≤ ⅓, so the first term left out,
    /// 2z¹³/13, is below 1e-7.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static Vector<float> LogNearOne(Vector<float> a, Vector<float> b)
    {
        Vector<float> z = (a - b) / (a + b), square = z * z, rest = Cubic(square, 2 / 5f, 2 / 7f, 2 / 9f, 2 / 11f);
        return z * (new Vector<float>(2) + (square * (new Vector<float>(2 / 3f) + (square * rest))));
    }

    /// <summary>2^x for |x| ≤ ½, by Taylor's series. The first term left out is at most 1.2e-7.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<float> Exp2NearZero(Vector<float> x)
    {
        const float C2 = Ln2 * Ln2 / 2, C3 = C2 * Ln2 / 3, C4 = C3 * Ln2 / 4, C5 = C4 * Ln2 / 5, C6 = C5 * Ln2 / 6;
        Vector<float> square = x * x;
        return Vector<float>.One + (x * Ln2) + (square * (new Vector<float>(C2) + (x * Cubic(x, C3, C4, C5, C6))));
    }

    /// <summary>x · 2^n for whole n, by adding n to the exponent bits. The result must be a normal number.</summary>
    [MethodImpl(AggressiveInlining)]
    public static Vector<float> ScaleB(Vector<float> x, Vector<float> n) =>
        Vector.AsVectorSingle(Vector.AsVectorInt32(x) + (Vector.ConvertToInt32Native(n) << MantissaBits));

    [MethodImpl(AggressiveInlining)]
    private static Vector<float> Cubic(Vector<float> x, float c0, float c1, float c2, float c3) =>
        new Vector<float>(c0) + (x * (new Vector<float>(c1) + (x * (new Vector<float>(c2) + (x * c3)))));

    [MethodImpl(AggressiveInlining)]
    private static Vector<float> Log<TVector, TSimd>(Vector<float> x)
        where TSimd : ISimd<int, TVector> => Unsafe.BitCast<TVector, Vector<float>>(
            new Singles<TVector, TSimd>(Unsafe.BitCast<Vector<float>, TVector>(x)).Log().Bits);
}
