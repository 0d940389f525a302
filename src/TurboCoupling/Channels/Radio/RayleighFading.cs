using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Draws |h| for a circular Gaussian h with E|h|² = 1. A receiver that knows h turns its phase back, which leaves the
/// noise as it was, so the phase need not be drawn.
/// </summary>
internal static class RayleighFading
{
    /// <summary>
    /// Writes <paramref name="scale"/> · |h| of a link's next symbols into a chunk of <see cref="Pam"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Fill(Span<float> gains, int symbols, int coherence, float scale, Noise noise)
    {
        (long first, long used) = Math.DivRem(noise.FadedSymbols, coherence);
        noise.FadedSymbols += symbols;
        int fades = (int)((used + symbols - 1) / coherence) + 1;
        Draw(gains, fades, noise.FadeSeed, first, scale);

        // Each fade is repeated for its symbols, in place. Going backwards, none is overwritten before it is read.
        for (int fade = fades - 1, end = symbols; coherence > 1 && fade >= 0; fade--)
        {
            int start = (int)Math.Max(0, ((long)fade * coherence) - used);
            gains[start..end].Fill(gains[fade]);
            end = start;
        }
    }

    // |h|² is exponentially distributed, so it is minus the logarithm of a uniform number. That is made from 31 random
    // bits with the lowest set, so that it is never 0.
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Draw(Span<float> gains, int count, long seed, long first, float scale)
    {
        Span<Vector<float>> vectors = Pam.Vectors(gains, count);
        Span<int> words = MemoryMarshal.Cast<float, int>(gains)[..count];
        for (int i = 0; i < words.Length; i++)
        {
            words[i] = (int)Rng.Derive(seed, first + i);
        }

        foreach (ref Vector<float> vector in vectors)
        {
            Vector<float> uniform = Vector.ConvertToSingle((Vector.AsVectorInt32(vector) >>> 1) | Vector<int>.One);
            vector = Vector.SquareRoot(-VectorMath.Log(uniform * (1f / (1L << 31)))) * scale;
        }
    }
}
