using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Checks LLRs and turns them into bits.</summary>
internal static class Llr
{
    /// <summary>Refuses NaN, and bits that were passed in place of LLRs and would all decode to 0.</summary>
    public static void RequireValid(ReadOnlySpan<float> llrs, [CallerArgumentExpression(nameof(llrs))] string name = "")
    {
        if (TensorPrimitives.IsNaNAny(llrs))
        {
            throw Require.Invalid(name, $"An LLR may be any number or infinite, but index {llrs.IndexOf(float.NaN)} holds NaN.");
        }

        if (!llrs.ContainsAnyExcept(0f, 1f) && llrs.Contains(0f) && llrs.Contains(1f))
        {
            throw Require.Invalid(
                name, $"All values are 0 or 1, so they look like bits, not LLRs. Pass a positive LLR for 0 and a negative one for 1.");
        }
    }

    /// <summary>Writes 1 for each negative LLR and 0 for the rest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Decide(ReadOnlySpan<float> llrs, Span<byte> bits)
    {
        int i = 0, n = Vector<float>.Count;
        for (; Vector.IsHardwareAccelerated && i <= llrs.Length - (4 * n); i += 4 * n)
        {
            Vector<short> low = Vector.Narrow(IsNegative(llrs[i..]), IsNegative(llrs[(i + n)..]));
            Vector<short> high = Vector.Narrow(IsNegative(llrs[(i + (2 * n))..]), IsNegative(llrs[(i + (3 * n))..]));
            Vector.AsVectorByte(-Vector.Narrow(low, high)).CopyTo(bits[i..]);
        }

        for (; i < llrs.Length; i++)
        {
            bits[i] = llrs[i] < 0 ? (byte)1 : (byte)0;
        }
    }

    private static Vector<int> IsNegative(ReadOnlySpan<float> llrs) => Vector.LessThan(new Vector<float>(llrs), Vector<float>.Zero);
}
