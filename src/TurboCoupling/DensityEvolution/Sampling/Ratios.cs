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

    // Certainty is clipped to a finite ratio, so a bit that a decoder infers from several certain bits comes out a
    // little less certain than they are, and the loss would add up over the iterations. An extrinsic beyond this ratio,
    // an LLR of 20.8, is therefore taken as certain. It is wrong with a probability below 1e-9, which no population is
    // large enough to show.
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

    /// <summary>Combines independent observations of the same bits: their ratios multiply, as their LLRs add.</summary>
    public static void Combine(ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> result) =>
        Combine(left, right, result, restoredBeyond: SoftBcjr.MostRatio);

    /// <summary>The same for a decoder's extrinsics, of which the nearly certain ones count as certain.</summary>
    public static void CombineExtrinsic(
        ReadOnlySpan<float> ratios, ReadOnlySpan<float> extrinsics, Span<float> result) =>
        Combine(ratios, extrinsics, result, restoredBeyond: NearlyCertain);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Combine(
        ReadOnlySpan<float> left, ReadOnlySpan<float> right, Span<float> result, float restoredBeyond)
    {
        Span<Vector<float>> combined = MemoryMarshal.Cast<float, Vector<float>>(result);
        ReadOnlySpan<Vector<float>> first = MemoryMarshal.Cast<float, Vector<float>>(left)[..combined.Length];
        ReadOnlySpan<Vector<float>> second = MemoryMarshal.Cast<float, Vector<float>>(right)[..combined.Length];
        Vector<float> least = new(CertainZero), most = new(SoftBcjr.MostRatio);
        Vector<float> low = new(1 / restoredBeyond), high = new(restoredBeyond);
        for (int i = 0; i < combined.Length; i++)
        {
            Vector<float> ratio = Vector.ConditionalSelect(Vector.LessThan(second[i], low), least, second[i]);
            ratio = Vector.ConditionalSelect(Vector.GreaterThan(ratio, high), most, ratio);
            combined[i] = Vector.ClampNative(first[i] * ratio, least, most);
        }
    }
}
