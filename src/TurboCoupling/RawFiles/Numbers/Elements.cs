using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Converts the elements of a whole file, on all cores if they are many.</summary>
internal static class Elements
{
    // A choice: long enough that a chunk repays handing it to a thread, short enough that a large file has many.
    private const int ChunkLength = 1 << 19;

    /// <summary>Calls <paramref name="work"/> with the start and length of pieces that cover a length.</summary>
    public static void InChunks(int length, Action<int, int> work) => AllCores.For(
        (int)((length + ChunkLength - 1L) / ChunkLength),
        chunk => work(chunk * ChunkLength, Math.Min(ChunkLength, length - (chunk * ChunkLength))));

    /// <summary>
    /// Reads binary numbers. If their byte order is not the machine's, it is reversed in <paramref name="file"/>
    /// itself.
    /// </summary>
    public static float[] ToFloats<T>(ArraySegment<byte> file, bool bigEndian = false)
        where T : unmanaged, INumberBase<T>
    {
        int size = Unsafe.SizeOf<T>();
        bool mustSwap = bigEndian == BitConverter.IsLittleEndian;
        float[] values = GC.AllocateUninitializedArray<float>(file.Count / size);
        InChunks(values.Length, (start, length) =>
        {
            Span<byte> bytes = file.AsSpan(start * size, length * size);
            for (int i = 0; mustSwap && i < bytes.Length; i += size)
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
        // A file of LLRs nearly always has some other value among its first few, so those are tried before an array for
        // the whole file is allocated.
        const int FirstValues = 64;
        if (!TryConvert(values.AsSpan(0, Math.Min(FirstValues, values.Length)), stackalloc byte[FirstValues]))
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

    /// <summary>Replaces 0, 1 and an erasure by the first, second and third of <paramref name="meanings"/>.</summary>
    public static float[] FromBits(ReadOnlySpan<byte> bits, params ReadOnlySpan<float> meanings)
    {
        float[] values = GC.AllocateUninitializedArray<float>(bits.Length);
        FromBits(bits, meanings, values);
        return values;
    }

    /// <summary>The same, into <paramref name="values"/>.</summary>
    public static void FromBits(ReadOnlySpan<byte> bits, ReadOnlySpan<float> meanings, Span<float> values)
    {
        for (int i = 0; i < bits.Length; i++)
        {
            values[i] = meanings[bits[i]];
        }
    }

    /// <summary>The values times a factor. A zero stays zero even if the factor is infinite.</summary>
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
        Signs(llrs, bits);
        return bits;
    }

    /// <summary>The same, into the start of <paramref name="bits"/>.</summary>
    public static void Signs(ReadOnlySpan<float> llrs, Span<byte> bits)
    {
        for (int i = 0; i < llrs.Length; i++)
        {
            bits[i] = (byte)((llrs[i] < 0 ? 1 : 0) + (Bit.Erased * (llrs[i] == 0 ? 1 : 0)));
        }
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

    /// <summary>Converts values to bits, and tells whether all of them were 0, 1 or an erasure (2 or NaN).</summary>
    /// <remarks>
    /// The loop uses arithmetic in place of branches, which on random bits would be mispredicted half of the time.
    /// </remarks>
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
