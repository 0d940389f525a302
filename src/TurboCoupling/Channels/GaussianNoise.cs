using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Standard normal values by the Box–Muller transform, vectorised.</summary>
[SkipLocalsInit]
internal static class GaussianNoise
{
    private const int Pairs = 256;

    // One 64-bit draw makes a pair. The 41 bits of its radius reach to 7.6 standard deviations.
    private const int AngleBits = 23;

    public static void Fill(Span<float> values, ref Rng rng)
    {
        Span<float> radii = stackalloc float[Pairs], angles = stackalloc float[Pairs], pairs = stackalloc float[2 * Pairs];
        for (; !values.IsEmpty; values = values[Math.Min(values.Length, pairs.Length)..])
        {
            int count = Math.Min(Pairs, (values.Length + 1) / 2);
            Span<float> radius = radii[..count], sines = pairs[..count], cosines = pairs.Slice(count, count);
            DrawUniform(radius, angles, ref rng);
            TensorPrimitives.Log(radius, radius);
            TensorPrimitives.Multiply(radius, -2, radius);
            TensorPrimitives.Sqrt(radius, radius);
            TensorPrimitives.SinCos(angles[..count], sines, cosines);
            TensorPrimitives.Multiply(sines, radius, sines);
            TensorPrimitives.Multiply(cosines, radius, cosines);
            pairs[..Math.Min(values.Length, 2 * count)].CopyTo(values);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DrawUniform(Span<float> aboveZeroToOne, Span<float> angles, ref Rng rng)
    {
        Rng local = rng;
        for (int i = 0; i < aboveZeroToOne.Length; i++)
        {
            ulong bits = local.Next();
            aboveZeroToOne[i] = ((long)(bits >> AngleBits) + 0.5f) * (1f / (1L << (64 - AngleBits)));
            angles[i] = ((int)bits & ((1 << AngleBits) - 1)) * (MathF.Tau / (1 << AngleBits));
        }

        rng = local;
    }
}
