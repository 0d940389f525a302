using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>LLRs as integers: a unit is a sixteenth of a doubling of the likelihood ratio.</summary>
internal static class LlrUnits
{
    public const float PerLlr = 16 / 0.6931472f;

    /// <summary>The most uncertainty that one bit can have: an LLR of 11.1.</summary>
    public const short MostUncertainty = 256;

    /// <summary>
    /// Converts LLRs, each multiplied by <paramref name="gain"/> and clipped at ±<paramref name="most"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Quantize(ReadOnlySpan<float> llrs, float gain, short most, Span<short> units)
    {
        float scale = gain * PerLlr;
        var limit = new Vector<float>(most);
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= llrs.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector<float> low = new(llrs[i..]), high = new(llrs[(i + Vector<float>.Count)..]);
            Vector.Narrow(Round(low * scale, limit), Round(high * scale, limit)).CopyTo(units[i..]);
        }

        for (; i < llrs.Length; i++)
        {
            units[i] = (short)MathF.Round(Math.Clamp(llrs[i] * scale, -most, most));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    public static void Restore(ReadOnlySpan<short> units, Span<float> llrs)
    {
        int i = 0;
        for (; Vector.IsHardwareAccelerated && i <= llrs.Length - Vector<short>.Count; i += Vector<short>.Count)
        {
            Vector.Widen(new Vector<short>(units[i..]), out Vector<int> low, out Vector<int> high);
            (Vector.ConvertToSingle(low) / PerLlr).CopyTo(llrs[i..]);
            (Vector.ConvertToSingle(high) / PerLlr).CopyTo(llrs[(i + Vector<float>.Count)..]);
        }

        for (; i < llrs.Length; i++)
        {
            llrs[i] = units[i] / PerLlr;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Round(Vector<float> units, Vector<float> limit) =>
        Vector.ConvertToInt32Native(Vector.Round(Vector.ClampNative(units, -limit, limit)));
}
