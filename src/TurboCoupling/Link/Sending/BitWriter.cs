using System.Buffers;
using System.Buffers.Binary;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Gathers bits into bytes, the first in the top bit. Not thread-safe.</summary>
internal sealed class BitWriter(IBufferWriter<byte> output)
{
    // The bits that do not fill a byte yet are the lowest so many of these.
    private uint _pending;
    private int _count;

    /// <summary>Appends the first so many bits of some bytes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(ReadOnlySpan<byte> bytes, int bits)
    {
        Span<byte> room = _count + bits < 8 ? [] : output.GetSpan((_count + bits) / 8);
        int written = 0;
        for (; bits >= 32; bits -= 32, written += 4)
        {
            ulong joined = ((ulong)_pending << 32) | BinaryPrimitives.ReadUInt32BigEndian(bytes[written..]);
            BinaryPrimitives.WriteUInt32BigEndian(room[written..], (uint)(joined >> _count));
            _pending = (uint)joined;
        }

        for (int read = written; bits > 0; bits -= 8)
        {
            int taken = Math.Min(bits, 8);
            (_pending, _count) = ((_pending << taken) | (uint)(bytes[read++] >> (8 - taken)), _count + taken);
            if (_count >= 8)
            {
                room[written++] = (byte)(_pending >> (_count -= 8));
            }
        }

        output.Advance(written);
    }

    /// <summary>Fills the last byte with zeros.</summary>
    public void Complete() => Write([0], (8 - _count) % 8);
}
