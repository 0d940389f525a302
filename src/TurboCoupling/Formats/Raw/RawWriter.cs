using System.Globalization;
using System.Text;

namespace TurboCoupling;

/// <summary>Writes bits and LLRs for MATLAB, NumPy and GNU Radio. Streams are left open. Thread-safe.</summary>
public static class RawWriter
{
    private const int BufferLength = 1 << 16;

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
    public static void WriteBits(Stream stream, RawFormat format, ReadOnlySpan<byte> bits, ErasureMark mark)
    {
        ArgumentNullException.ThrowIfNull(stream);
        Bit.RequireBitsOrErasures(bits);
        switch (format)
        {
            case RawFormat.Text:
                string[] words = ["0", "1", mark == ErasureMark.NaN ? "NaN" : "?"];
                WriteLines(stream, bits, (writer, bit) => writer.Write(words[bit]));
                break;
            case RawFormat.Npy:
                Npy.WriteHeader(stream, "|u1", bits.Length);
                stream.Write(bits);
                break;
            case RawFormat.F32:
                float[] meanings =
                    bits.Contains(Bit.Erased) ? [float.PositiveInfinity, float.NegativeInfinity, -0f] : [0, 1];
                WriteFloats(stream, Array.ConvertAll(bits.ToArray(), bit => meanings[bit]));
                break;
            case RawFormat.Packed when !bits.Contains(Bit.Erased):
                stream.Write(Pack(bits));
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
    /// <param name="format">Text, NumPy or floats.</param>
    /// <param name="llrs">The LLRs; positive means 0.</param>
    /// <param name="llrSign">The sign that they are to have in the file.</param>
    /// <exception cref="ArgumentException">The format holds only bits.</exception>
    public static void WriteLlrs(Stream stream, RawFormat format, ReadOnlySpan<float> llrs, LlrSign llrSign = default)
    {
        ArgumentNullException.ThrowIfNull(stream);
        llrs = llrSign == LlrSign.PositiveIsOne ? Array.ConvertAll(llrs.ToArray(), llr => -llr) : llrs;
        switch (format)
        {
            case RawFormat.Text:
                WriteLines(stream, llrs, (writer, llr) => writer.Write(
                    float.IsInfinity(llr) ? (llr > 0 ? "Inf" : "-Inf") : llr.ToString(CultureInfo.InvariantCulture)));
                break;
            case RawFormat.Npy:
                Npy.WriteHeader(stream, "<f4", llrs.Length);
                WriteFloats(stream, llrs);
                break;
            case RawFormat.F32:
                WriteFloats(stream, llrs);
                break;
            default:
                throw Require.Invalid(
                    nameof(format), $"A file of bits cannot hold LLRs; use .txt, .csv, .npy or .f32.");
        }
    }

    private static void WriteLines<T>(Stream stream, ReadOnlySpan<T> values, Action<TextWriter, T> write)
    {
        using var writer = new StreamWriter(stream, Encoding.ASCII, BufferLength, leaveOpen: true);
        foreach (T value in values)
        {
            write(writer, value);
            writer.Write('\n');
        }
    }

    private static void WriteFloats(Stream stream, ReadOnlySpan<float> values)
    {
        using var writer = new BinaryWriter(new BufferedStream(stream, BufferLength), Encoding.ASCII, leaveOpen: true);
        foreach (float value in values)
        {
            writer.Write(value);
        }
    }

    private static byte[] Pack(ReadOnlySpan<byte> bits)
    {
        byte[] bytes = new byte[(bits.Length + 7L) / 8];
        for (int i = 0; i < bits.Length; i++)
        {
            bytes[i / 8] |= (byte)(bits[i] << (7 - (i % 8)));
        }

        return bytes;
    }
}
