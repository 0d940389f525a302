using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Converts the elements of a whole file, on all cores if they are many.</summary>
internal static class Elements
{
    private const int ChunkLength = 1 << 19;

    /// <summary>Calls <paramref name="work"/> with the start and length of pieces that cover a length.</summary>
    public static void InChunks(int length, Action<int, int> work) => AllCores.For(
        (int)((length + ChunkLength - 1L) / ChunkLength),
        chunk => work(chunk * ChunkLength, Math.Min(ChunkLength, length - (chunk * ChunkLength))));

    /// <summary>Reads binary numbers. It may reorder the bytes of <paramref name="file"/>.</summary>
    public static float[] ToFloats<T>(ArraySegment<byte> file, bool bigEndian = false)
        where T : unmanaged, INumberBase<T>
    {
        int size = Unsafe.SizeOf<T>();
        float[] values = GC.AllocateUninitializedArray<float>(file.Count / size);
        InChunks(values.Length, (start, length) =>
        {
            Span<byte> bytes = file.AsSpan(start * size, length * size);
            for (int i = 0; bigEndian == BitConverter.IsLittleEndian && i < bytes.Length; i += size)
            {
                bytes.Slice(i, size).Reverse();
            }

            Convert<T>(MemoryMarshal.Cast<byte, T>(bytes), values.AsSpan(start, length));
        });
        return values;
    }

    /// <summary>The values as bits if all are 0, 1 or an erasure (2 or NaN); otherwise null.</summary>
    public static byte[]? TryToBits(float[] values)
    {
        // LLRs give themselves away at once.
        const int Glance = 64;
        if (!TryConvert(values.AsSpan(0, Math.Min(Glance, values.Length)), stackalloc byte[Glance]))
        {
            return null;
        }

        byte[] bits = GC.AllocateUninitializedArray<byte>(values.Length);
        bool areBits = true;
        InChunks(values.Length, (start, length) =>
        {
            if (!TryConvert(values.AsSpan(start, length), bits.AsSpan(start)))
            {
                areBits = false;
            }
        });
        return areBits ? bits : null;
    }

    /// <summary>Gives 0, 1 and an erasure the three meanings.</summary>
    public static float[] FromBits(ReadOnlySpan<byte> bits, params ReadOnlySpan<float> meanings)
    {
        float[] values = GC.AllocateUninitializedArray<float>(bits.Length);
        FromBits(bits, meanings, values);
        return values;
    }

    /// <summary>Gives 0, 1 and an erasure the three meanings, in room that the caller has.</summary>
    public static void FromBits(ReadOnlySpan<byte> bits, ReadOnlySpan<float> meanings, Span<float> values)
    {
        for (int i = 0; i < bits.Length; i++)
        {
            values[i] = meanings[bits[i]];
        }
    }

    /// <summary>The values times a factor. Zeros stay, even if it is infinite.</summary>
    public static float[] Scale(ReadOnlySpan<float> values, float factor)
    {
        float[] scaled = new float[values.Length];
        for (int i = 0; i < scaled.Length; i++)
        {
            scaled[i] = values[i] == 0 ? 0 : values[i] * factor;
        }

        return scaled;
    }

    /// <summary>The bits that LLRs stand for, with an erasure for 0.</summary>
    public static byte[] Signs(ReadOnlySpan<float> llrs)
    {
        byte[] bits = new byte[llrs.Length];
        for (int i = 0; i < bits.Length; i++)
        {
            bits[i] = (byte)((llrs[i] < 0 ? 1 : 0) + (Bit.Erased * (llrs[i] == 0 ? 1 : 0)));
        }

        return bits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Convert<T>(ReadOnlySpan<T> source, Span<float> values)
        where T : unmanaged, INumberBase<T>
    {
        if (typeof(T) == typeof(float))
        {
            MemoryMarshal.Cast<T, float>(source).CopyTo(values);
            return;
        }

        for (int i = 0; i < source.Length; i++)
        {
            values[i] = float.CreateTruncating(source[i]);
        }
    }

    /// <summary>Whether all values are bits or erasures. It has no branches, which random bits would defeat.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryConvert(ReadOnlySpan<float> values, Span<byte> bits)
    {
        int others = 0;
        for (int i = 0; i < values.Length; i++)
        {
            float value = values[i];
            int one = value == 1 ? 1 : 0, erased = (value == Bit.Erased ? 1 : 0) | (float.IsNaN(value) ? 1 : 0);
            bits[i] = (byte)(one + (Bit.Erased * erased));
            others |= 1 ^ (one | erased | (value == 0 ? 1 : 0));
        }

        return others == 0;
    }
}
