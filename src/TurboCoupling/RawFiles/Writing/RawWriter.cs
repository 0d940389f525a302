using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>Writes bits and LLRs for MATLAB, NumPy and GNU Radio. Streams are left open. Thread-safe.</summary>
public static class RawWriter
{
    // The buffer has room for one more value beyond its length, so that formatting a value never has to check.
    private const int BufferLength = 1 << 16, LongestValue = 32, MaxAxes = 64;

    // The steps in an LLR of 1, which are part of the file formats. A byte thus resolves 1/8 and reaches ±15.9, an
    // error probability of about 1e-7. A short resolves 1/256 and reaches ±128.
    private const float StepsInByte = 8, StepsInShort = 256;

    /// <returns>The number of bytes written.</returns>
    private delegate int Formatter<T>(T value, Span<byte> target);

    /// <summary>Writes bits. Floats hold them as 0 and 1 or, once any is erased, as LLRs of ±∞ and 0.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="bits">0, 1 or <see cref="Bit.Erased"/>, one to a byte.</param>
    /// <exception cref="ArgumentException">A value is no bit, or an erasure that the format cannot hold.</exception>
    public static void WriteBits(Stream stream, RawFormat format, ReadOnlySpan<byte> bits) =>
        WriteBits(stream, format, bits, ErasureMark.QuestionMark);

    /// <inheritdoc cref="WriteBits(Stream, RawFormat, ReadOnlySpan{byte})"/>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="bits">0, 1 or <see cref="Bit.Erased"/>, one to a byte.</param>
    /// <param name="mark">What stands for an erasure in text.</param>
    /// <param name="shape">
    /// The axes of a NumPy array. One may be −1, and takes the rest. By default there is one.
    /// </param>
    public static void WriteBits(
        Stream stream, RawFormat format, ReadOnlySpan<byte> bits, ErasureMark mark, IReadOnlyList<int>? shape = null)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Bit.RequireBitsOrErasures(bits);
        switch (format)
        {
            case RawFormat.Text:
                WriteBitLines(stream, bits, mark);
                break;
            case RawFormat.Npy:
                Npy.WriteHeader(stream, "|u1", Axes(shape, bits.Length));
                stream.Write(bits);
                break;
            case RawFormat.F32 when !bits.Contains(Bit.Erased):
                Write(stream, bits, (bit, target) => FormatFloat(bit, target));
                break;
            case RawFormat.F32 or RawFormat.I8 or RawFormat.I16:
                WriteLlrs(stream, format, Elements.FromBits(bits, float.PositiveInfinity, float.NegativeInfinity, -0f));
                break;
            case RawFormat.Packed when !bits.Contains(Bit.Erased):
                byte[] packed = new byte[(bits.Length + 7L) / 8];
                PackedBits.Pack(bits, packed);
                stream.Write(packed);
                break;
            case RawFormat.Unpacked:
                stream.Write(bits);
                break;
            default:
                throw Require.Invalid(
                    nameof(format), $"Packed bits cannot hold erasures; use .txt, .csv, .npy, .f32 or .u8.");
        }
    }

    /// <summary>Writes LLRs, in text with the digits that read back to the same float.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="format">Text, NumPy, floats or signed integers.</param>
    /// <param name="llrs">The LLRs; positive means 0.</param>
    /// <param name="llrSign">The sign that they are to have in the file.</param>
    /// <exception cref="ArgumentException">The format holds only bits.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = RawReader.ReleasedDefaults)]
    public static void WriteLlrs(
        Stream stream, RawFormat format, ReadOnlySpan<float> llrs, LlrSign llrSign = default) =>
        WriteLlrs(stream, format, llrs, llrSign, shape: null);

    /// <inheritdoc cref="WriteLlrs(Stream, RawFormat, ReadOnlySpan{float}, LlrSign)"/>
    /// <param name="stream">The file.</param>
    /// <param name="format">Text, NumPy, floats or signed integers.</param>
    /// <param name="llrs">The LLRs; positive means 0.</param>
    /// <param name="llrSign">The sign that they are to have in the file.</param>
    /// <param name="shape">
    /// The axes of a NumPy array. One may be −1, and takes the rest. By default there is one.
    /// </param>
    public static void WriteLlrs(
        Stream stream, RawFormat format, ReadOnlySpan<float> llrs, LlrSign llrSign, IReadOnlyList<int>? shape)
    {
        ArgumentNullException.ThrowIfNull(stream);
        llrs = llrSign == LlrSign.PositiveIsOne ? Array.ConvertAll(llrs.ToArray(), llr => -llr) : llrs;
        if (format == RawFormat.Npy)
        {
            Npy.WriteHeader(stream, "<f4", Axes(shape, llrs.Length));
        }

        Write(stream, llrs, format switch
        {
            RawFormat.Text => FormatLine,
            RawFormat.Npy or RawFormat.F32 => FormatFloat,
            RawFormat.I8 => FormatSignedByte,
            RawFormat.I16 => FormatShort,
            _ => throw Require.Invalid(
                nameof(format), $"A file of bits cannot hold LLRs; use .txt, .csv, .npy, .f32, .i8 or .i16."),
        });
    }

    private static int[] Axes(IReadOnlyList<int>? shape, int length)
    {
        shape ??= [-1];
        double given = shape.Where(axis => axis != -1).Aggregate(1.0, (product, axis) => product * Math.Max(0, axis));
        int open = shape.Count(axis => axis == -1);
        bool fits = open == 0 ? given == length : open == 1 && length % given == 0;
        return shape.Count <= MaxAxes && given > 0 && fits
            ? [.. shape.Select(axis => axis == -1 ? (int)(length / given) : axis)]
            : throw Require.Invalid(nameof(shape), $"{length} values do not have shape ({string.Join(", ", shape)}).");
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Write<T>(Stream stream, ReadOnlySpan<T> values, Formatter<T> format)
    {
        Span<byte> buffer = new byte[BufferLength + LongestValue];
        int used = 0;
        foreach (T value in values)
        {
            used += format(value, buffer[used..]);
            if (used >= BufferLength)
            {
                stream.Write(buffer[..used]);
                used = 0;
            }
        }

        stream.Write(buffer[..used]);
        stream.Flush();
    }

    private static void WriteBitLines(Stream stream, ReadOnlySpan<byte> bits, ErasureMark mark) =>
        Write(stream, bits, [MethodImpl(MethodImplOptions.AggressiveOptimization)] (bit, target) =>
        {
            if (mark == ErasureMark.NaN && bit == Bit.Erased)
            {
                return Copy("NaN\n"u8, target);
            }

            (target[0], target[1]) = ("01?"u8[bit], (byte)'\n');
            return 2;
        });

    private static int FormatLine(float llr, Span<byte> target)
    {
        if (float.IsInfinity(llr))
        {
            return Copy(llr > 0 ? "Inf\n"u8 : "-Inf\n"u8, target);
        }

        llr.TryFormat(target, out int length, provider: CultureInfo.InvariantCulture);
        target[length] = (byte)'\n';
        return length + 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FormatFloat(float value, Span<byte> target)
    {
        BinaryPrimitives.WriteSingleLittleEndian(target, value);
        return sizeof(float);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FormatSignedByte(float llr, Span<byte> target)
    {
        target[0] = (byte)(int)Math.Clamp(MathF.Round(llr * StepsInByte), -sbyte.MaxValue, sbyte.MaxValue);
        return 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static int FormatShort(float llr, Span<byte> target)
    {
        float steps = Math.Clamp(MathF.Round(llr * StepsInShort), -short.MaxValue, short.MaxValue);
        BinaryPrimitives.WriteInt16LittleEndian(target, (short)steps);
        return sizeof(short);
    }

    private static int Copy(ReadOnlySpan<byte> text, Span<byte> target)
    {
        text.CopyTo(target);
        return text.Length;
    }
}
