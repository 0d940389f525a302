using System.Numerics;
using System.Runtime.CompilerServices;
using static System.Runtime.CompilerServices.MethodImplOptions;
using static TurboCoupling.VectorMath;

namespace TurboCoupling;

/// <summary>
/// The exact LLRs of <see cref="Pam"/> values that are a gain times a level, plus noise of variance 1.
/// </summary>
/// <remarks>
/// For a value y and a gain g, level x has the likelihood e^(−(y − gx)²/2). The LLR of a bit is the logarithm of a
/// ratio: the sum of the likelihoods of the levels whose label has a 0 there, over the sum of the others. With two
/// levels that is 2gy.
/// </remarks>
[SkipLocalsInit]
internal static class Demapper
{
    // A term that is 2^−40 of another adds nothing to a float, so smaller ones are raised to that. This keeps even a
    // product of three clear of the subnormal numbers, which are slow.
    private const float Negligible = -40;

    /// <summary>Writes a row of LLRs for each of a value's bits.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Run(Span<Vector<float>> values, Span<Vector<float>> gains, int bits, Span<Vector<float>> llrs)
    {
        if (bits > 2)
        {
            OfManyLevels(values, gains, bits, llrs);
        }
        else if (bits == 2)
        {
            OfFourLevels(values, gains, llrs, llrs[values.Length..]);
        }
        else
        {
            for (int i = 0; i < values.Length; i++)
            {
                llrs[i] = values[i] * (gains[i] + gains[i]);
            }
        }
    }

    // For the levels ±1 and ±3 the sums have a closed form, which takes less than half the time. With u = 2g·|y| and
    // t = 4g², the LLR of the sign is ±(u + ln((1 + e^(u−t)) / (1 + e^(−u−t)))), and the LLR of the bit that tells the
    // inner levels from the outer ones is t − u − ln(1 − e^−u + e^−2u).
    //
    // Only the exponentials e^−|u−t| and e^−u are computed, which cannot overflow. The others follow from them: for
    // u > t, ln(1 + e^(u−t)) is u − t + ln(1 + e^−|u−t|), and e^(−u−t) is e^−2u divided by e^−|u−t|. Otherwise it is
    // their product.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void OfFourLevels(
        Span<Vector<float>> values, Span<Vector<float>> gains, Span<Vector<float>> signs, Span<Vector<float>> inner)
    {
        // The exponentials get a loop of their own, and wait in the rows of the results. A single loop would be too
        // long for the processor to overlap one iteration with the next.
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> twice = gains[i] + gains[i], u = twice * Vector.Abs(values[i]);
            signs[i] = ExpOfMinus(Vector.Abs(u - (twice * twice)));
            inner[i] = ExpOfMinus(u);
        }

        Vector<float> one = Vector<float>.One;
        for (int i = 0; i < values.Length; i++)
        {
            Vector<float> twice = gains[i] + gains[i], u = twice * Vector.Abs(values[i]), excess = u - (twice * twice);
            Vector<float> near = signs[i], square = inner[i] * inner[i];
            Vector<int> isOuter = Vector.GreaterThan(excess, Vector<float>.Zero);
            Vector<float> far = Vector.ConditionalSelect(isOuter, square / near, square * near);
            Vector<float> size = u + (Vector.AsVectorSingle(isOuter) & excess) + LogNearOne(one + near, one + far);
            signs[i] = size ^ (values[i] & new Vector<float>(float.NegativeZero));
            inner[i] = LogNearOne(one, one - inner[i] + square) - excess;
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void OfManyLevels(
        Span<Vector<float>> values, Span<Vector<float>> gains, int bits, Span<Vector<float>> llrs)
    {
        // A row for each label, and two for sums.
        int n = values.Length;
        Span<Likelihood> rows = stackalloc Likelihood[((1 << bits) + 2) * n];
        for (int label = 0; label < 1 << bits; label++)
        {
            FindLikelihoods(values, gains, Pam.Level(label, bits), rows.Slice(label * n, n));
        }

        // The first half of the labels starts with a 0 and the second with a 1, so the sums of the halves give the LLR
        // of the first bit. Adding one half to the other then leaves a row for each label of the remaining bits.
        for (int half = n << (bits - 1); half >= n; half /= 2, llrs = llrs[n..])
        {
            Span<Likelihood> zero = rows[..half], one = rows.Slice(half, half);
            LogRatio(Total(zero, rows[^n..]), Total(one, rows[^(2 * n)..^n]), llrs[..n]);
            Add(zero, one, half > n ? zero : []);
        }
    }

    /// <summary>e^−x for x ≥ 0, but no less than is negligible.</summary>
    [MethodImpl(AggressiveInlining)]
    private static Vector<float> ExpOfMinus(Vector<float> x)
    {
        Vector<float> log2 = Vector.MaxNative(x * (-1 / Ln2), new Vector<float>(Negligible));
        Vector<float> whole = Vector.Round(log2);
        return ScaleB(Exp2NearZero(log2 - whole), whole);
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void FindLikelihoods(
        Span<Vector<float>> values, Span<Vector<float>> gains, float level, Span<Likelihood> row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            Vector<float> noise = values[i] - (gains[i] * level), log2 = noise * noise * (-0.5f / Ln2);
            Vector<float> exponent = Vector.Round(log2);
            row[i] = new Likelihood(Exp2NearZero(log2 - exponent), exponent);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static Span<Likelihood> Total(Span<Likelihood> rows, Span<Likelihood> scratch)
    {
        Span<Likelihood> total = rows[..scratch.Length];
        for (int next = scratch.Length; next < rows.Length; next += scratch.Length, total = scratch)
        {
            Add(total, rows[next..], scratch);
        }

        return total;
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Add(Span<Likelihood> left, Span<Likelihood> right, Span<Likelihood> sum)
    {
        for (int i = 0; i < sum.Length; i++)
        {
            Vector<float> exponent = Vector.MaxNative(left[i].Exponent, right[i].Exponent);
            sum[i] = new Likelihood(left[i].Over(exponent) + right[i].Over(exponent), exponent);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void LogRatio(Span<Likelihood> zero, Span<Likelihood> one, Span<Vector<float>> llrs)
    {
        for (int i = 0; i < llrs.Length; i++)
        {
            llrs[i] = ((zero[i].Exponent - one[i].Exponent) * Ln2) + Log(zero[i].Factor / one[i].Factor);
        }
    }

    /// <summary>
    /// A likelihood as Factor · 2^Exponent. A plain float would underflow for a level that is far from the value. With
    /// the whole exponent kept apart, large LLRs are exact too, and a level still takes only one exponential.
    /// </summary>
    private readonly record struct Likelihood(Vector<float> Factor, Vector<float> Exponent)
    {
        /// <summary>The factor that goes with an exponent no smaller than its own.</summary>
        [MethodImpl(AggressiveInlining)]
        public Vector<float> Over(Vector<float> exponent) =>
            ScaleB(Factor, Vector.MaxNative(Exponent - exponent, new Vector<float>(Negligible)));
    }
}
