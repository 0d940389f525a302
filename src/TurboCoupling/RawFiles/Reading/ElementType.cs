using System.Buffers;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Notices that a file without a header holds another type than its format says.</summary>
internal static class ElementType
{
    // A shorter file gets no warning, since it could fit a pattern by chance. The number is a choice.
    private const int FewestValues = 8;

    private static readonly SearchValues<byte> TextOfBits = SearchValues.Create("01 ,\t\r\n"u8);

    // The little-endian bytes of the number 1 in each type. The widest come first, since a wide integer that is 0 or 1
    // also reads as several narrow ones that are.
    private static readonly (string Name, byte[] One)[] Types =
    [
        ("float64", [0, 0, 0, 0, 0, 0, 0xF0, 0x3F]),
        ("int64", [1, 0, 0, 0, 0, 0, 0, 0]),
        ("float32", [0, 0, 0x80, 0x3F]),
        ("int32", [1, 0, 0, 0]),
        ("float16", [0, 0x3C]),
        ("int16", [1, 0]),
    ];

    /// <summary>A warning that says what the file seems to hold instead; null if it fits its format.</summary>
    public static string? Warning(ReadOnlySpan<byte> file, RawFormat format, long frame)
    {
        string? content = OtherContent(file, format, frame);
        string meaning = format switch
        {
            RawFormat.Packed => "eight bits to a byte",
            RawFormat.Unpacked => "one bit to a byte",
            RawFormat.I8 => "a signed byte for each LLR",
            RawFormat.I16 => "a 16-bit integer for each LLR",
            _ => "float32",
        };
        return content is null
            ? null
            : $"The file seems to hold {content}, but its ending means {meaning}. Convert it, or use .npy or .txt.";
    }

    private static string? OtherContent(ReadOnlySpan<byte> file, RawFormat format, long frame)
    {
        if (format is RawFormat.Text or RawFormat.Npy)
        {
            return null;
        }

        if (file.StartsWith(Npy.Signature))
        {
            return "a .npy array";
        }

        if (file.Length >= FewestValues && !file.ContainsAnyExcept(TextOfBits))
        {
            return "text";
        }

        if (TypeOfBits(file, frame) is { } type)
        {
            return (format, type) is (RawFormat.F32, "float32") or (RawFormat.I16, "int16") ? null : $"{type} bits";
        }

        return format == RawFormat.F32 && AreDoubles(file) ? "float64 values" : null;
    }

    /// <summary>The type, in either byte order, in which the file is whole frames of zeros and ones; if any.</summary>
    private static string? TypeOfBits(ReadOnlySpan<byte> file, long frame)
    {
        foreach ((string name, byte[] one) in Types)
        {
            bool isWhole = file.Length % one.Length == 0 && file.Length / one.Length % frame == 0;
            if (isWhole && file.Length >= FewestValues * one.Length
                && (AreBits(file, one) || AreBits(file, [.. Enumerable.Reverse(one)])))
            {
                return name;
            }
        }

        return null;
    }

    // Whether every element is 0 or 1, and some are 1. An integer type needs two ones: a single byte of 1 among zeros
    // is also what an impulse looks like with one bit to a byte, and that is a common test input.
    private static bool AreBits(ReadOnlySpan<byte> file, ReadOnlySpan<byte> one)
    {
        int ones = 0;
        for (; !file.IsEmpty; file = file[one.Length..])
        {
            if (file.StartsWith(one))
            {
                ones++;
            }
            else if (file[..one.Length].ContainsAnyExcept((byte)0))
            {
                return false;
            }
        }

        return ones > (one.Contains((byte)1) ? 1 : 0);
    }

    // Doubles that are read as floats show a pattern. The upper half of a double holds its exponent, of which a float
    // sees only the top 8 of 11 bits. So it reads as roughly the eighth root of the double, which is between 0.01 and
    // 100 for any ordinary value. The lower half holds the last bits of the mantissa, which make a random exponent:
    // three quarters of such floats lie outside 1e-10 to 1e10, where no real LLR does. An eighth of them is taken as
    // enough.
    private static bool AreDoubles(ReadOnlySpan<byte> file)
    {
        ReadOnlySpan<float> halves = MemoryMarshal.Cast<byte, float>(file);
        int implausible = 0;
        for (int i = 1; i < halves.Length; i += 2)
        {
            if (Math.Abs(halves[i]) is not (0 or (> 0.01f and < 100)))
            {
                return false;
            }

            implausible += Math.Abs(halves[i - 1]) is 0 or (> 1e-10f and < 1e10f) or float.PositiveInfinity ? 0 : 1;
        }

        return halves.Length >= 2 * FewestValues && implausible > halves.Length / 16;
    }
}
