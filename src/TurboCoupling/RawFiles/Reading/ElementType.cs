using System.Buffers;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Notices that a file without a header holds another type than its format says.</summary>
internal static class ElementType
{
    private const int FewestValues = 8;

    private static readonly SearchValues<byte> TextOfBits = SearchValues.Create("01 ,\t\r\n"u8);

    // The little-endian bytes of a 1, widest first, since a wide integer also looks like several narrow ones.
    private static readonly (string Name, byte[] One)[] Types =
    [
        ("float64", [0, 0, 0, 0, 0, 0, 0xF0, 0x3F]),
        ("int64", [1, 0, 0, 0, 0, 0, 0, 0]),
        ("float32", [0, 0, 0x80, 0x3F]),
        ("int32", [1, 0, 0, 0]),
        ("float16", [0, 0x3C]),
        ("int16", [1, 0]),
    ];

    /// <summary>Says what the file seems to hold instead, if anything.</summary>
    public static string? Doubt(ReadOnlySpan<byte> file, RawFormat format, long frame)
    {
        string? content = format is RawFormat.Text or RawFormat.Npy ? null
            : file.StartsWith(Npy.Signature) ? "a .npy array"
            : file.Length >= FewestValues && !file.ContainsAnyExcept(TextOfBits) ? "text"
            : TypeOfBits(file, frame) is { } type
                ? (format, type) is (RawFormat.F32, "float32") or (RawFormat.I16, "int16") ? null : $"{type} bits"
            : format == RawFormat.F32 && AreDoubles(file) ? "float64 values"
            : null;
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

    // A lone 1 among zeros is an impulse in any type.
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

    // As a float, the upper half of a double of ordinary size is near 1, and the lower half is anything.
    private static bool AreDoubles(ReadOnlySpan<byte> file)
    {
        ReadOnlySpan<float> halves = MemoryMarshal.Cast<byte, float>(file);
        int wild = 0;
        for (int i = 1; i < halves.Length; i += 2)
        {
            if (Math.Abs(halves[i]) is not (0 or (> 0.01f and < 100)))
            {
                return false;
            }

            wild += Math.Abs(halves[i - 1]) is 0 or (> 1e-10f and < 1e10f) or float.PositiveInfinity ? 0 : 1;
        }

        return halves.Length >= 2 * FewestValues && wild > halves.Length / 16;
    }
}
