using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.Runtime.CompilerServices.MethodImplOptions;

namespace TurboCoupling;

/// <summary>
/// One axis of a square constellation, whose levels are ±1, ±3, …: Gray mapping and demapping, a value to a SIMD lane.
/// Lanes never mix, so the results do not depend on the vector width.
/// </summary>
/// <remarks>
/// An <c>order</c> says which bits make <c>count</c> values: first the bit that is each value's sign, then each value's
/// next bit, and so on; see <see cref="SymbolOrder"/>. Spans of values hold <see cref="Chunk"/> floats, all finite.
/// </remarks>
[SkipLocalsInit]
internal static unsafe class Pam
{
    /// <summary>The most values in a call: a multiple of every vector length, and one fill of noise.</summary>
    public const int Chunk = 256;

    /// <summary>
    /// The level of a label whose first bit is its highest. In 3GPP TS 36.211, section 7.1, three bits give
    /// ±(4 − ±(2 − ±1)), where a 1 stands for minus.
    /// </summary>
    public static int Level(int label, int bits) => bits == 0
        ? 0
        : (1 - (2 * ((label >> (bits - 1)) & 1))) * ((1 << (bits - 1)) - Level(label, bits - 1));

    /// <summary>
    /// Finds the levels. A position past the end of the bits takes one of <paramref name="padding"/>.
    /// </summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Map(ReadOnlySpan<byte> bits, int padding, ReadOnlySpan<int> order, int count, Span<float> levels)
    {
        Span<Vector<float>> vectors = Vectors(levels, count);
        int* gathered = stackalloc int[Chunk];
        var minus = (Vector<int>*)gathered;

        // The formula of Level is evaluated from the inside out, so the last bit comes first. A bit that is shifted
        // into the sign bit of a float negates it by an XOR.
        vectors.Clear();
        for (var middle = Vector<float>.One; !order.IsEmpty; order = order[..^count], middle += middle)
        {
            Gather(bits, padding, order[^count..], gathered);
            for (int i = 0; i < vectors.Length; i++)
            {
                vectors[i] = Vector.AsVectorSingle(minus[i] << 31) ^ (middle - vectors[i]);
            }
        }
    }

    /// <summary>Finds the LLRs of values that are a gain times a level, plus noise of variance 1.</summary>
    [MethodImpl(AggressiveOptimization | NoInlining)]
    public static void Demap(
        Span<float> values, Span<float> gains, ReadOnlySpan<int> order, int count, Span<float> llrs)
    {
        Span<Vector<float>> received = Vectors(values, count);
        int bits = order.Length / count, row = received.Length * Vector<float>.Count;
        float* rows = stackalloc float[bits * row];
        Demapper.Run(received, Vectors(gains, count), bits, new Span<Vector<float>>(rows, bits * received.Length));
        for (int bit = 0; bit < bits; bit++)
        {
            Scatter(rows + (bit * row), order.Slice(bit * count, count), llrs);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public static Span<Vector<float>> Vectors(Span<float> values, int count)
    {
        Debug.Assert(values.Length == Chunk && count is > 0 and <= Chunk, "The last vector may reach past the count.");
        return MemoryMarshal.Cast<float, Vector<float>>(values)[..(((count - 1) / Vector<float>.Count) + 1)];
    }

    // Only a block's last chunk has positions past its end. So all positions are checked at once with vectors, and if
    // they pass, bits are moved four at a time without further checks. That halves the cost of the bit interleaver.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Gather(ReadOnlySpan<byte> bits, int padding, ReadOnlySpan<int> positions, int* target)
    {
        int i = 0, inRange = InRangeByFours(positions, bits.Length);
        fixed (byte* source = bits)
        fixed (uint* from = MemoryMarshal.Cast<int, uint>(positions))
        {
            for (uint* p = from; i < inRange; i += 4, p += 4, target += 4)
            {
                target[0] = source[p[0]];
                target[1] = source[p[1]];
                target[2] = source[p[2]];
                target[3] = source[p[3]];
            }
        }

        foreach (int position in positions[i..])
        {
            *target++ = position < bits.Length ? bits[position] : padding >> (position - bits.Length);
        }
    }

    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Scatter(float* source, ReadOnlySpan<int> positions, Span<float> llrs)
    {
        int i = 0, inRange = InRangeByFours(positions, llrs.Length);
        fixed (float* target = llrs)
        fixed (uint* to = MemoryMarshal.Cast<int, uint>(positions))
        {
            for (uint* p = to; i < inRange; i += 4, p += 4, source += 4)
            {
                target[p[0]] = source[0];
                target[p[1]] = source[1];
                target[p[2]] = source[2];
                target[p[3]] = source[3];
            }
        }

        for (; i < positions.Length; i++, source++)
        {
            if (positions[i] < llrs.Length)
            {
                llrs[positions[i]] = *source;
            }
        }
    }

    /// <summary>How many positions, a multiple of four, are known to be in range.</summary>
    [MethodImpl(AggressiveInlining)]
    private static int InRangeByFours(ReadOnlySpan<int> positions, int length)
    {
        ReadOnlySpan<Vector<uint>> vectors = MemoryMarshal.Cast<int, Vector<uint>>(positions);
        Vector<uint> most = Vector<uint>.Zero;
        foreach (Vector<uint> vector in vectors)
        {
            most = Vector.Max(most, vector);
        }

        return Vector.LessThanAll(most, new Vector<uint>((uint)length)) ? vectors.Length * Vector<uint>.Count : 0;
    }
}
