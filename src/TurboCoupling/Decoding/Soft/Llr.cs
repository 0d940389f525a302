using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Turns LLRs into bits.</summary>
internal static class Llr
{
    /// <summary>Writes 1 for each negative LLR and 0 for the rest.</summary>
    /// <returns>The least magnitude.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static float Decide(ReadOnlySpan<float> llrs, Span<byte> bits)
    {
        ReadOnlySpan<Vector<float>> vectors =
            Vector.IsHardwareAccelerated ? MemoryMarshal.Cast<float, Vector<float>>(llrs) : [];
        var weakest = new Vector<float>(float.MaxValue);
        int done = 0;
        for (; vectors is [var a, var b, var c, var d, ..]; vectors = vectors[4..], done += Vector<byte>.Count)
        {
            Vector<sbyte> negative = Vector.Narrow(AreNegative(a, b), AreNegative(c, d));
            Vector.AsVectorByte(-negative).CopyTo(bits[done..]);
            weakest = Vector.MinNative(weakest, Vector.MinNative(Weaker(a, b), Weaker(c, d)));
        }

        float least = float.MaxValue;
        for (int lane = 0; lane < Vector<float>.Count; lane++)
        {
            least = Math.Min(least, weakest[lane]);
        }

        for (; done < llrs.Length; done++)
        {
            bits[done] = llrs[done] < 0 ? (byte)1 : (byte)0;
            least = float.MinNative(least, Math.Abs(llrs[done]));
        }

        return least;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> AreNegative(Vector<float> low, Vector<float> high) =>
        Vector.Narrow(Vector.LessThan(low, Vector<float>.Zero), Vector.LessThan(high, Vector<float>.Zero));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Weaker(Vector<float> left, Vector<float> right) =>
        Vector.MinNative(Vector.Abs(left), Vector.Abs(right));
}
