using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Reads the numbers of a raw file and checks that they make whole frames, whatever they stand for.</summary>
internal static class RawValues
{
    /// <summary>Reads the values, without the padding of a packed file.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format. A NumPy array is accepted in place of text, as it may come by pipe.</param>
    /// <param name="frameLength">The values in a frame, if known.</param>
    /// <param name="zeroPadding">Whether padding other than zeros is an error, since it might be data.</param>
    /// <param name="warn">Is told if the file may mean something else than it is read as.</param>
    public static NumberTable Read(
        Stream stream, RawFormat format, long? frameLength, bool zeroPadding, Action<string>? warn)
    {
        long frame = Require.InRange(frameLength ?? 1, 1, long.MaxValue, "The frame length", nameof(frameLength));

        // A large file of floats is read straight into the array that is returned, which saves a copy of it.
        float[]? floats = format == RawFormat.F32 && BitConverter.IsLittleEndian
            ? LargeFile.TryRead<float>(stream)
            : null;
        ArraySegment<byte> file = floats is null ? ReadBytes(stream) : ArraySegment<byte>.Empty;
        ReadOnlySpan<byte> content = floats is null ? file : MemoryMarshal.AsBytes(floats.AsSpan());
        if (ElementType.Warning(content, format, frame) is { } warning)
        {
            warn?.Invoke(warning);
        }

        NumberTable table = format switch
        {
            RawFormat.Text => NumberTable.Parse(file, bitStrings: true).WithoutColumnNumbers().WithoutIndex(frame),
            RawFormat.Npy => Npy.Read(file),
            RawFormat.F32 => new(floats ?? ReadElements<float>(file)) { Type = NumberType.Signed },
            RawFormat.Packed => new(Unpack(file, frame, zeroPadding)) { Type = NumberType.Unsigned },
            RawFormat.Unpacked => new(ReadElements<byte>(file)) { Type = NumberType.Unsigned },
            RawFormat.I8 => new(ReadElements<sbyte>(file)) { Type = NumberType.Llr },
            RawFormat.I16 => new(ReadElements<short>(file)) { Type = NumberType.Llr },
            _ => throw Require.OutOfRange(nameof(format), $"{format} is not a raw format."),
        };
        RequireFrames(table, frame);

        // Here the rows hold whole frames and so do the columns, and nothing tells which was meant.
        if (frame > 1 && table.Axes is not { Length: > 2 } && table.Columns > frame && table.Rows % frame == 0)
        {
            warn?.Invoke(Invariant(
                $"The table of {table.Rows} × {table.Columns} is read by rows; transpose it if frames are columns."));
        }

        return table;
    }

    private static void RequireFrames(NumberTable table, long frame)
    {
        if (table.Values.Length == 0)
        {
            throw BadData.Because($"The file holds no values{(frame > 1 ? Invariant($"; expected {frame}") : "")}.");
        }

        if (table.Values.Length % frame != 0)
        {
            throw BadData.Because(
                $"Expected {frame} values for a frame of this code, or a multiple, but found {table.Values.Length}.",
                LikelyExcess(table, frame));
        }

        // Frames may fill several of an array's last axes, but not lie across them.
        int[] axes = table.Axes?.Where(axis => axis > 1).ToArray() ?? [];
        if (axes.Length > 2 && table.Columns % frame != 0 && Array.Exists(axes, axis => axis % frame == 0))
        {
            throw BadData.Because(
                $"The array has shape ({string.Join(", ", table.Axes!)}), but frames must lie along its last axis.",
                "Move the axis of the frames there.");
        }

        if (axes.Length <= 2 && table.Columns > 1 && table.Columns % frame != 0 && table.Rows % frame == 0)
        {
            throw BadData.Because(
                $"The table has {table.Rows} rows and {table.Columns} columns, but is read row by row.",
                "Transpose it, or keep only the column of values.");
        }
    }

    /// <summary>Advice for a file with one value too many, in all or in each row, as pandas writes it.</summary>
    private static string? LikelyExcess(NumberTable table, long frame)
    {
        if (table.MayHaveHeading && table.Values.Length % frame == 1)
        {
            return "The first line, 0, may be a heading; pandas leaves it out with header=False.";
        }

        return table.Columns > frame && table.Columns % frame == 1 && table.Values[0] is 0 or 1
            ? "The first column may number the rows; pandas leaves it out with index=False."
            : null;
    }

    private static ArraySegment<byte> ReadBytes(Stream stream) =>
        LargeFile.TryRead<byte>(stream) is { } bytes ? bytes : WholeFile.Read(stream);

    private static float[] ReadElements<T>(ArraySegment<byte> file)
        where T : unmanaged, INumberBase<T>
    {
        (int size, string name) = (Unsafe.SizeOf<T>(), typeof(T) == typeof(float) ? "floats" : "integers");
        return file.Count % size == 0
            ? Elements.ToFloats<T>(file)
            : throw BadData.Because(
                $"The file has {file.Count} bytes, which is no whole number of {size}-byte {name}.");
    }

    private static float[] Unpack(ReadOnlySpan<byte> file, long frame, bool zeroPadding)
    {
        long padding = 8L * file.Length % frame, length = (8L * file.Length) - padding;
        if (length > WholeFile.MaxLength)
        {
            throw BadData.Because($"The file is read whole, so it may hold {WholeFile.MaxLength} bits at most.");
        }

        bool onlyBits = file.Contains((byte)1) && !file.ContainsAnyExcept((byte)0, (byte)1);
        if (onlyBits && frame >= 8 && file.Length % frame == 0)
        {
            throw BadData.Because(
                $"Every byte is 0 or 1, so the bits seem to be one to a byte, not packed.", "Name such a file .u8.");
        }

        if (padding >= 8)
        {
            throw BadData.Because(
                $"Expected {frame} bits ({(frame + 7) / 8} bytes), or a multiple, but found {file.Length} bytes.");
        }

        if (zeroPadding && padding > 0 && (file[^1] & ((1 << (int)padding) - 1)) != 0)
        {
            throw BadData.Because(
                $"The last {padding} bits lie beyond the frames of {frame} and would be lost; padding must be zero.");
        }

        float[] values = new float[length];
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = (file[i >> 3] >> (7 - (i & 7))) & 1;
        }

        return values;
    }
}
