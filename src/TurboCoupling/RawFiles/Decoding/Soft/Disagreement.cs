using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>How far soft values contradict a word.</summary>
/// <param name="Wrong">The number of values whose sign speaks for the other bit.</param>
/// <param name="Known">The number of values other than 0.</param>
/// <param name="Penalty">
/// The sum of the wrong values' magnitudes, with the largest float for an infinite one. For true LLRs this is the
/// word's negative log-likelihood, up to a constant: of two words, the one with the lower penalty is the likelier, and
/// the difference is their log-likelihood ratio.
/// </param>
internal readonly record struct Disagreement(int Wrong, int Known, double Penalty)
{
    /// <summary>Compares the values, or with <paramref name="negate"/> their negatives, with a word.</summary>
    /// <remarks>
    /// It takes four values at a time whatever the processor offers, so that the sum rounds alike on every machine.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static Disagreement Of(ReadOnlySpan<float> values, ReadOnlySpan<byte> word, bool negate)
    {
        ReadOnlySpan<Vector128<float>> fours = MemoryMarshal.Cast<float, Vector128<float>>(values);
        ReadOnlySpan<uint> bits = MemoryMarshal.Cast<byte, uint>(word);
        Vector128<float> zero = default, flip = Vector128.Create(negate ? 0f : -0f);
        Vector128<int> wrongs = default, zeros = default;
        Vector128<double> sums = default;
        for (int i = 0; i < fours.Length; i++)
        {
            // Each bit of the word is moved to the sign bit of a float. After the XORs a value is positive if it
            // contradicts its bit. A comparison gives −1 where it holds, so subtracting it counts.
            Vector128<ushort> narrow = Vector128.WidenLower(Vector128.CreateScalar(bits[i]).AsByte());
            Vector128<float> against = fours[i] ^ (Vector128.WidenLower(narrow) << 31).AsSingle() ^ flip;
            against = Vector128.MinNative(Vector128.MaxNative(against, zero), Vector128.Create(float.MaxValue));
            wrongs -= Vector128.GreaterThan(against, zero).AsInt32();
            zeros -= Vector128.Equals(fours[i], zero).AsInt32();
            sums += Vector128.WidenLower(against) + Vector128.WidenUpper(against);
        }

        var (wrong, known, penalty) = (Vector128.Sum(wrongs), values.Length - Vector128.Sum(zeros), sums[0] + sums[1]);
        for (int i = 4 * fours.Length; i < values.Length; i++)
        {
            float against = Math.Clamp(word[i] == 1 != negate ? values[i] : -values[i], 0, float.MaxValue);
            wrong += against > 0 ? 1 : 0;
            known -= values[i] == 0 ? 1 : 0;
            penalty += against;
        }

        return new Disagreement(wrong, known, penalty);
    }
}
