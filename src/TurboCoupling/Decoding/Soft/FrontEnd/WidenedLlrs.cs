using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>8-bit LLRs as floats, in borrowed memory.</summary>
internal readonly ref struct WidenedLlrs
{
    private readonly float[] _borrowed;

    public WidenedLlrs(ReadOnlySpan<sbyte> llrs)
    {
        _borrowed = ArrayPool<float>.Shared.Rent(llrs.Length);
        Span<float> values = _borrowed.AsSpan(0, llrs.Length);
        Widen(llrs, values);
        Values = values;
    }

    public ReadOnlySpan<float> Values { get; }

    public void Dispose() => ArrayPool<float>.Shared.Return(_borrowed);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Widen(ReadOnlySpan<sbyte> llrs, Span<float> values)
    {
        int i = 0, n = Vector<float>.Count;
        for (; Vector.IsHardwareAccelerated && i <= llrs.Length - (4 * n); i += 4 * n)
        {
            Vector.Widen(new Vector<sbyte>(llrs[i..]), out Vector<short> low, out Vector<short> high);
            Vector.ConvertToSingle(Vector.WidenLower(low)).CopyTo(values[i..]);
            Vector.ConvertToSingle(Vector.WidenUpper(low)).CopyTo(values[(i + n)..]);
            Vector.ConvertToSingle(Vector.WidenLower(high)).CopyTo(values[(i + (2 * n))..]);
            Vector.ConvertToSingle(Vector.WidenUpper(high)).CopyTo(values[(i + (3 * n))..]);
        }

        for (; i < llrs.Length; i++)
        {
            values[i] = llrs[i];
        }
    }
}
