using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static TurboCoupling.VectorMath;

namespace TurboCoupling;

/// <summary>Normal values by the Box–Muller transform, vectorised. A seed gives the same ones everywhere.</summary>
[SkipLocalsInit]
internal static class GaussianNoise
{
    // A multiple of every vector length, so that the order of the values does not depend on it.
    private const int Pairs = 128;

    // A pair takes two random words. The angle's word lends these bits to the radius, whose 41 bits then reach to 7.5
    // standard deviations.
    private const int LentBits = 10;

    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Fill(Span<float> values, float deviation, ref Rng rng)
    {
        Span<float> pairs = stackalloc float[2 * Pairs];
        Span<Vector<float>> words = MemoryMarshal.Cast<float, Vector<float>>(pairs);
        for (; !values.IsEmpty; values = values[Math.Min(values.Length, pairs.Length)..])
        {
            rng.Fill(MemoryMarshal.Cast<float, ulong>(pairs));
            FindRadii(words[..(words.Length / 2)], words[(words.Length / 2)..], deviation);
            Rotate(words[..(words.Length / 2)], words[(words.Length / 2)..]);
            pairs[..Math.Min(values.Length, pairs.Length)].CopyTo(values);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void FindRadii(Span<Vector<float>> radii, ReadOnlySpan<Vector<float>> angles, float deviation)
    {
        for (int i = 0; i < radii.Length; i++)
        {
            Vector<int> lent = Vector.AsVectorInt32(angles[i]) & new Vector<int>((1 << LentBits) - 1);
            Vector<float> whole = Vector.ConvertToSingle(Vector.AsVectorInt32(radii[i]) >>> 1);
            Vector<float> fraction = Vector.ConvertToSingle(lent + Vector<int>.One) * (1f / (1 << LentBits));
            radii[i] = Vector.SquareRoot(Log((whole + fraction) * (1f / (1L << 31))) * -2) * deviation;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Rotate(Span<Vector<float>> radii, Span<Vector<float>> angles)
    {
        for (int i = 0; i < radii.Length; i++)
        {
            // The series converges fast for a quarter of the angle, within ±π/4, which is then doubled twice.
            Vector<float> x = Vector.ConvertToSingle(Vector.AsVectorInt32(angles[i]) >> LentBits);
            x *= MathF.Tau / 4 / (1 << (32 - LentBits));
            Vector<float> sin = x * Cubic(x * x, 1, -1 / 6f, 1 / 120f, -1 / 5040f);
            (sin, Vector<float> cos) = Double(Double((sin, Vector.SquareRoot(Vector<float>.One - (sin * sin)))));
            (radii[i], angles[i]) = (radii[i] * sin, radii[i] * cos);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static (Vector<float> Sin, Vector<float> Cos) Double((Vector<float> Sin, Vector<float> Cos) angle) =>
        (2 * angle.Sin * angle.Cos, (angle.Cos - angle.Sin) * (angle.Cos + angle.Sin));
}
