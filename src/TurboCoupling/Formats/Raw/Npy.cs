using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace TurboCoupling;

/// <summary>NumPy's .npy format, versions 1 to 3, for arrays of real numbers.</summary>
internal static partial class Npy
{
    private const int Alignment = 64;

    private delegate float ElementReader(ReadOnlySpan<byte> littleEndian);

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads an array with at most two axes longer than 1, in the order of its indices.</summary>
    public static NumberTable Read(ReadOnlySpan<byte> file)
    {
        string header = ReadHeader(ref file);
        Match type = TypeField().Match(header);
        var (rows, columns) = ReadShape(header);
        ElementReader read = ReaderOf(type.Groups["type"].Value);
        int size = type.Groups["type"].Value[1] - '0';
        if ((Int128)rows * columns * size != file.Length)
        {
            throw BadData.Because(
                $"The .npy header promises {(Int128)rows * columns * size} bytes, but {file.Length} follow it.");
        }

        bool bigEndian = type.Groups["order"].Value == ">", byColumns = FortranOrder().IsMatch(header);
        float[] values = new float[rows * columns];
        Span<byte> element = stackalloc byte[size];
        for (int i = 0; i < values.Length; i++)
        {
            file.Slice(i * size, size).CopyTo(element);
            if (bigEndian)
            {
                element.Reverse();
            }

            values[byColumns ? (i % rows * columns) + (i / rows) : i] = read(element);
        }

        return new NumberTable(values, values.Length == 0 ? 0 : (int)columns);
    }

    /// <summary>Writes the header of a one-dimensional array whose elements follow.</summary>
    public static void WriteHeader(Stream stream, string type, int length)
    {
        string fields = Invariant($"{{'descr': '{type}', 'fortran_order': False, 'shape': ({length},), }}");
        string header = fields.PadRight((2 * Alignment) - Signature.Length - 5) + "\n";
        stream.Write([.. Signature, 1, 0, (byte)header.Length, 0, .. Encoding.ASCII.GetBytes(header)]);
    }

    private static string ReadHeader(ref ReadOnlySpan<byte> file)
    {
        if (!file.StartsWith(Signature))
        {
            throw BadData.Because($"This is not a .npy file; numpy.save writes one, but savez and tofile do not.");
        }

        var (start, length) = file[Signature.Length..] switch
        {
            [1, _, _, _, ..] => (10, BinaryPrimitives.ReadUInt16LittleEndian(file[8..])),
            [2 or 3, _, _, _, _, _, ..] => (12, BinaryPrimitives.ReadUInt32LittleEndian(file[8..])),
            [> 3 and var version, ..] => throw BadData.Because($"The .npy version is {version}; 1 to 3 can be read."),
            _ => (0, uint.MaxValue),
        };
        if (length > file.Length - start)
        {
            throw BadData.Because($"The .npy file ends inside its header.");
        }

        string header = Encoding.Latin1.GetString(file.Slice(start, (int)length));
        file = file[(start + (int)length)..];
        return header;
    }

    private static (long Rows, long Columns) ReadShape(string header)
    {
        Match shape = ShapeField().Match(header);
        CaptureCollection lengths = shape.Groups["axis"].Captures;
        long[] axes = [.. lengths.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))];
        return axes.Where(axis => axis != 1).ToArray() switch
        {
            _ when !shape.Success => throw BadData.Because($"The .npy header gives no shape."),
            [] => (1, 1),
            [long length] => (1, length),
            [long rows, long columns] => (rows, columns),
            _ => throw BadData.Because($"The array has shape ({string.Join(", ", axes)}); save one or two dimensions."),
        };
    }

    private static ElementReader ReaderOf(string type) => type switch
    {
        "b1" or "u1" => bytes => bytes[0],
        "i1" => bytes => (sbyte)bytes[0],
        "u2" => bytes => BinaryPrimitives.ReadUInt16LittleEndian(bytes),
        "i2" => bytes => BinaryPrimitives.ReadInt16LittleEndian(bytes),
        "u4" => bytes => BinaryPrimitives.ReadUInt32LittleEndian(bytes),
        "i4" => bytes => BinaryPrimitives.ReadInt32LittleEndian(bytes),
        "u8" => bytes => BinaryPrimitives.ReadUInt64LittleEndian(bytes),
        "i8" => bytes => BinaryPrimitives.ReadInt64LittleEndian(bytes),
        "f2" => bytes => (float)BinaryPrimitives.ReadHalfLittleEndian(bytes),
        "f4" => BinaryPrimitives.ReadSingleLittleEndian,
        "f8" => bytes => (float)BinaryPrimitives.ReadDoubleLittleEndian(bytes),
        _ => throw BadData.Because(
            $"The array's type is '{(type.Length == 0 ? "structured" : type)}'.",
            "Save bool, integers or floats of up to 64 bits."),
    };

    [GeneratedRegex("""['"]descr['"]\s*:\s*['"](?<order>[<>|=]?)(?<type>\w{1,8})""")]
    private static partial Regex TypeField();

    [GeneratedRegex("""['"]fortran_order['"]\s*:\s*True""")]
    private static partial Regex FortranOrder();

    [GeneratedRegex("""['"]shape['"]\s*:\s*\((?>\s*(?<axis>[0-9]{1,18})L?\s*(,|(?=\)))){0,64}\s*\)""")]
    private static partial Regex ShapeField();
}
