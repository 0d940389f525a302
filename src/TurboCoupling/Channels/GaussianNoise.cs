using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Normal values by the Box–Muller transform, vectorised.</summary>
[SkipLocalsInit]
internal static class GaussianNoise
{
    // A multiple of every vector length, so that the order of the values does not depend on it.
    private const int Pairs = 64;

    // One 64-bit draw makes a pair. The 41 bits of its radius reach to 7.6 standard deviations.
    private const int AngleBits = 23;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Fill(Span<float> values, float deviation, ref Rng rng)
    {
        Span<float> pairs = stackalloc float[2 * Pairs];
        for (; !values.IsEmpty; values = values[Math.Min(values.Length, pairs.Length)..])
        {
            DrawUniform(pairs[..Pairs], pairs[Pairs..], ref rng);
            Transform(MemoryMarshal.Cast<float, Vector<float>>(pairs), deviation);
            pairs[..Math.Min(values.Length, pairs.Length)].CopyTo(values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawUniform(Span<float> aboveZeroToOne, Span<float> quarterAngles, ref Rng rng)
    {
        Rng local = rng;
        for (int i = 0; i < aboveZeroToOne.Length; i++)
        {
            long bits = (long)local.Next();
            aboveZeroToOne[i] = ((bits >>> AngleBits) + 1) * (1f / (1L << (64 - AngleBits)));
            quarterAngles[i] = ((int)bits << (32 - AngleBits)) * (MathF.Tau / 4 / (1L << 32));
        }

        rng = local;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Transform(Span<Vector<float>> pairs, float deviation)
    {
        for (int i = 0, j = pairs.Length / 2; j < pairs.Length; i++, j++)
        {
            // Sines are several times cheaper within ±π/4, so that angle is doubled twice.
            (Vector<float> sin, Vector<float> cos) = Double(Double(Vector.SinCos(pairs[j])));
            Vector<float> radius = Vector.SquareRoot(Vector.Abs(2 * Vector.Log(pairs[i]))) * deviation;
            (pairs[i], pairs[j]) = (radius * sin, radius * cos);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<float> Sin, Vector<float> Cos) Double((Vector<float> Sin, Vector<float> Cos) angle) =>
        (2 * angle.Sin * angle.Cos, (angle.Cos - angle.Sin) * (angle.Cos + angle.Sin));
}
