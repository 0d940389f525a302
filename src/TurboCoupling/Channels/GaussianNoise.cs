using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>Normal values by the Box–Muller transform, vectorised. A seed gives the same ones everywhere.</summary>
/// <remarks>
/// The transform makes two independent normal values r·sin θ and r·cos θ from a uniform angle θ and the radius
/// r = √(−2 ln u) of a uniform u. All is done in place: a span is filled with random words, of which the first half
/// become radii and the second half are angles.
/// </remarks>
[SkipLocalsInit]
internal static class GaussianNoise
{
    // The pairs that are made at a time. It is a multiple of every vector length, so that the order of the values does
    // not depend on the processor.
    private const int Pairs = 128;

    // A pair takes two random words of 32 bits. The smallest u decides how far the tails reach, so u gets 31 bits of
    // its own word and these low bits of the angle's. With 41 bits, r reaches √(2 · 41 · ln 2) = 7.5 standard
    // deviations.
    private const int LentBits = 10;

    public static void Fill(Span<float> values, float deviation, ref Rng rng)
    {
        switch (SimdWidth.Best.Resolve())
        {
            case SimdWidth.Bits512: Fill<Vector512<int>, Simd512<int>>(values, deviation, ref rng); break;
            case SimdWidth.Bits256: Fill<Vector256<int>, Simd256<int>>(values, deviation, ref rng); break;
            case SimdWidth.Bits128: Fill<Vector128<int>, Simd128<int>>(values, deviation, ref rng); break;
            default: Fill<int, NoSimd<int>>(values, deviation, ref rng); break;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Fill<TVector, TSimd>(Span<float> values, float deviation, ref Rng rng)
        where TVector : unmanaged
        where TSimd : ISimd<int, TVector>
    {
        Span<float> last = stackalloc float[2 * Pairs];
        for (; !values.IsEmpty; values = values[Math.Min(values.Length, last.Length)..])
        {
            Span<float> pairs = values.Length < last.Length ? last : values[..last.Length];
            Span<TVector> words = MemoryMarshal.Cast<float, TVector>(pairs);
            rng.Fill(MemoryMarshal.Cast<float, ulong>(pairs));
            FindRadii<TVector, TSimd>(words[..(words.Length / 2)], words[(words.Length / 2)..], deviation);
            Rotate<TVector, TSimd>(words[..(words.Length / 2)], words[(words.Length / 2)..]);
            if (values.Length < last.Length)
            {
                last[..values.Length].CopyTo(values);
            }
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void FindRadii<TVector, TSimd>(Span<TVector> radii, ReadOnlySpan<TVector> angles, float deviation)
        where TSimd : ISimd<int, TVector>
    {
        for (int i = 0; i < radii.Length; i++)
        {
            TVector lent = TSimd.And(angles[i], TSimd.Create((1 << LentBits) - 1));
            var whole = Singles<TVector, TSimd>.Of(
                TSimd.And(TSimd.ShiftRight(radii[i], 1), TSimd.Create(int.MaxValue)));
            var fraction = Singles<TVector, TSimd>.Of(TSimd.Add(lent, TSimd.Create(1))) * (1f / (1 << LentBits));
            radii[i] = ((((whole + fraction) * (1f / (1L << 31))).Log() * -2).SquareRoot() * deviation).Bits;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Rotate<TVector, TSimd>(Span<TVector> radii, Span<TVector> angles)
        where TSimd : ISimd<int, TVector>
    {
        for (int i = 0; i < radii.Length; i++)
        {
            // Taylor's series gives the sine of a quarter of the angle, which lies within ±π/4; the first term left out
            // is at most 3e-7 there. The double-angle formulas are then applied twice.
            var x = Singles<TVector, TSimd>.Of(TSimd.ShiftRight(angles[i], LentBits));
            x *= MathF.Tau / 4 / (1 << (32 - LentBits));
            Singles<TVector, TSimd> sin = x * (x * x).Cubic(1, -1 / 6f, 1 / 120f, -1 / 5040f);
            Singles<TVector, TSimd> cos = (1 - (sin * sin)).SquareRoot(), radius = new(radii[i]);
            (sin, cos) = (2 * sin * cos, (cos - sin) * (cos + sin));
            (sin, cos) = (2 * sin * cos, (cos - sin) * (cos + sin));
            (radii[i], angles[i]) = ((radius * sin).Bits, (radius * cos).Bits);
        }
    }
}
