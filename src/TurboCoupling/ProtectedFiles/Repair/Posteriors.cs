using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The a-posteriori LLRs of a message in the lanes of a <see cref="PacketLlrs"/>, a byte each.</summary>
internal sealed class Posteriors
{
    /// <summary>LLRs are stored in quarters, so that a signed byte reaches ±31.75.</summary>
    public const float StepsPerLlr = 4;

    private sbyte[] _values = [];
    private int _length;

    public void Resize(int length)
    {
        // The last vector of decisions may read past the end.
        int room = (PacketLlrs.Lanes * length) + Vector<sbyte>.Count;
        (_length, _values) = (length, _values.Length < room ? new sbyte[room] : _values);
    }

    public Span<sbyte> Lane(int lane) => _values.AsSpan(lane * _length, _length);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Store(int lane, int start, ReadOnlySpan<float> llrs)
    {
        Span<sbyte> target = Lane(lane).Slice(start, llrs.Length);
        int i = 0;
        for (int step = Vector<float>.Count; i <= llrs.Length - (4 * step); i += 4 * step)
        {
            Vector<short> low = Vector.Narrow(Quantize(llrs[i..]), Quantize(llrs[(i + step)..]));
            Vector<short> high = Vector.Narrow(Quantize(llrs[(i + (2 * step))..]), Quantize(llrs[(i + (3 * step))..]));
            Vector.Narrow(low, high).CopyTo(target[i..]);
        }

        for (; i < llrs.Length; i++)
        {
            target[i] = (sbyte)MathF.Round(Math.Clamp(llrs[i] * StepsPerLlr, -sbyte.MaxValue, sbyte.MaxValue));
        }
    }

    /// <summary>Puts the hard decisions into one byte, from 0 to 3, of each symbol.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Decide(Span<uint> symbols, int byteIndex)
    {
        byte[] bytes = new byte[Vector<byte>.Count];
        for (int start = 0; start < _length; start += bytes.Length)
        {
            int count = Math.Min(bytes.Length, _length - start);
            Vector<byte> bits = default;
            for (int lane = 0; lane < PacketLlrs.Lanes; lane++)
            {
                Vector<sbyte> negative = Vector.LessThan(new(_values, (lane * _length) + start), Vector<sbyte>.Zero);
                bits |= Vector.AsVectorByte(negative) & new Vector<byte>((byte)(1 << lane));
            }

            bits.CopyTo(bytes);
            for (int i = 0, shift = PacketLlrs.Lanes * byteIndex; i < count; i++)
            {
                symbols[start + i] = (symbols[start + i] & ~(0xFFu << shift)) | ((uint)bytes[i] << shift);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Quantize(ReadOnlySpan<float> llrs)
    {
        var limit = new Vector<float>(sbyte.MaxValue);
        Vector<float> steps = Vector.ClampNative(new Vector<float>(llrs) * StepsPerLlr, -limit, limit);
        return Vector.ConvertToInt32Native(Vector.Round(steps));
    }
}
