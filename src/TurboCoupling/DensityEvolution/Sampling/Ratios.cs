using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Arithmetic on samples, which are likelihood ratios P(1)/P(0) as <see cref="SoftBcjr"/> takes them.
/// </summary>
/// <remarks>Spans hold whole <see cref="SoftRows"/>, and a result may overwrite an operand.</remarks>
internal static class Ratios
{
    /// <summary>The ratios of the LLRs 0 and +∞.</summary>
    public const float Unknown = 1, CertainZero = 1 / SoftBcjr.MostRatio;

    // Clipped certainty leaks a little with every bit that it is inferred from. Beyond an LLR of 20.8 it is restored.
    private const float NearlyCertain = 1 << 30;

    /// <summary>Turns LLRs into their ratios, in place.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void FromLlrs(Span<float> llrs)
    {
        var most = new Vector<float>(MathF.ILogB(SoftBcjr.MostRatio));
        foreach (ref Vector<float> value in MemoryMarshal.Cast<float, Vector<float>>(llrs))
        {
            Vector<float> exponent = Vector.ClampNative(value * (-1 / VectorMath.Ln2), -most, most);
            Vector<float> whole = Vector.Round(exponent);
            value = VectorMath.ScaleB(VectorMath.Exp2NearZero(exponent - whole), whole);
        }
    }

    /// <summary>Joins independent evidence: the sum of its LLRs.</summary>
    public static void Join(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> result) =>
        Join(left, right, result, restoredBeyond: SoftBcjr.MostRatio);

    /// <summary>Joins evidence with a decoder's extrinsics.</summary>
    public static void JoinExtrinsic(ReadOnlySpan<float> ratios, ReadOnlySpan<float> extrinsics, Span<float> result) =>
        Join(ratios, extrinsics, result, restoredBeyond: NearlyCertain);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Join(
        ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> result, float restoredBeyond)
    {
        Span<Vector<float>> joined = MemoryMarshal.Cast<float, Vector<float>>(result);
        ReadOnlySpan<Vector<float>> first = MemoryMarshal.Cast<float, Vector<float>>(left)[..joined.Length];
        ReadOnlySpan<Vector<float>> second = MemoryMarshal.Cast<float, Vector<float>>(right)[..joined.Length];
        Vector<float> least = new(CertainZero), most = new(SoftBcjr.MostRatio);
        Vector<float> low = new(1 / restoredBeyond), high = new(restoredBeyond);
        for (int i = 0; i < joined.Length; i++)
        {
            Vector<float> ratio = Vector.ConditionalSelect(Vector.LessThan(second[i], low), least, second[i]);
            ratio = Vector.ConditionalSelect(Vector.GreaterThan(ratio, high), most, ratio);
            joined[i] = Vector.ClampNative(first[i] * ratio, least, most);
        }
    }
}
