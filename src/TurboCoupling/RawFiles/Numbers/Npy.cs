using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;

namespace TurboCoupling;

/// <summary>NumPy's .npy format, versions 1 to 3, for arrays of real numbers.</summary>
internal static partial class Npy
{
    // NumPy pads the header with spaces, so that the elements start at a multiple of this many bytes.
    private const int Alignment = 64;

    private delegate float[] ElementReader(ArraySegment<byte> elements, bool bigEndian);

    public static ReadOnlySpan<byte> Signature => [0x93, (byte)'N', (byte)'U', (byte)'M', (byte)'P', (byte)'Y'];

    /// <summary>Reads an array in the order of its indices. Its rows lie along the last axis longer than 1.</summary>
    public static NumberTable Read(ArraySegment<byte> file)
    {
        string header = ReadHeader(ref file);
        Match field = TypeField().Match(header);
        string type = field.Groups["type"].Value;
        long[] axes = ReadShape(header);
        ElementReader read = ReaderOf(type);

        // The digit of a type such as f4 is the size of an element. A damaged shape could overflow any fixed width.
        BigInteger bytes = axes.Aggregate(new BigInteger(type[1] - '0'), (product, axis) => product * axis);
        if (bytes != file.Count)
        {
            throw BadData.Because($"The .npy header promises {bytes} bytes, but {file.Count} follow it.");
        }

        float[] values = read(file, bigEndian: field.Groups["order"].Value == ">");
        if (values.Length == 0)
        {
            return new NumberTable(values);
        }

        int[] lengths = Array.ConvertAll(axes, axis => (int)axis);
        int columns = lengths.LastOrDefault(length => length > 1, 1);
        return new NumberTable(FortranOrder().IsMatch(header) ? Transpose(values, lengths) : values, columns)
        {
            Axes = lengths,
            Type = type switch
            {
                ['u' or 'b', ..] => NumberType.Unsigned,
                "i4" or "i8" => NumberType.Whole,
                _ => NumberType.Signed,
            },
        };
    }

    /// <summary>Writes the header of an array whose elements follow, in the order of their indices.</summary>
    public static void WriteHeader(Stream stream, string type, int[] axes)
    {
        string shape = string.Join(", ", axes) + (axes.Length == 1 ? "," : "");
        string fields = $"{{'descr': '{type}', 'fortran_order': False, 'shape': ({shape}), }}";
        int start = Signature.Length + 4, end = (start + fields.Length + Alignment) / Alignment * Alignment;
        byte[] header = Encoding.ASCII.GetBytes(fields.PadRight(end - start - 1) + "\n");
        stream.Write([.. Signature, 1, 0, (byte)header.Length, (byte)(header.Length >> 8), .. header]);
    }

    /// <summary>Reorders values whose first index runs fastest, so that the last does.</summary>
    private static float[] Transpose(float[] stored, int[] axes)
    {
        float[] values = new float[stored.Length];
        for (int i = 0; i < values.Length; i++)
        {
            (int rest, int place) = (i, 0);
            foreach (int axis in axes)
            {
                (rest, int index) = Math.DivRem(rest, axis);
                place = (place * axis) + index;
            }

            values[place] = stored[i];
        }

        return values;
    }

    private static string ReadHeader(ref ArraySegment<byte> rest)
    {
        ReadOnlySpan<byte> file = rest;
        if (!file.StartsWith(Signature))
        {
            throw BadData.Because($"This is not a .npy file; numpy.save writes one, but savez and tofile do not.");
        }

        // Two bytes of version follow the signature, and then the length of the header: two bytes in version 1, and
        // four in the later ones. A file that ends before that is given a length which cannot fit.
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

        rest = rest[(start + (int)length)..];
        return Encoding.Latin1.GetString(file.Slice(start, (int)length));
    }

    private static long[] ReadShape(string header) => ShapeField().Match(header) is { Success: true } shape
        ? [.. shape.Groups["axis"].Captures.Select(axis => long.Parse(axis.Value, CultureInfo.InvariantCulture))]
        : throw BadData.Because($"The .npy header gives no shape.");

    private static ElementReader ReaderOf(string type) => type switch
    {
        "b1" or "u1" => Elements.ToFloats<byte>,
        "i1" => Elements.ToFloats<sbyte>,
        "u2" => Elements.ToFloats<ushort>,
        "i2" => Elements.ToFloats<short>,
        "u4" => Elements.ToFloats<uint>,
        "i4" => Elements.ToFloats<int>,
        "u8" => Elements.ToFloats<ulong>,
        "i8" => Elements.ToFloats<long>,
        "f2" => Elements.ToFloats<Half>,
        "f4" => Elements.ToFloats<float>,
        "f8" => Elements.ToFloats<double>,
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
