namespace TurboCoupling;

/// <summary>The numbers of a file in reading order. NaN stands for a value that is marked as missing.</summary>
/// <param name="Values">The numbers, row after row.</param>
/// <param name="Columns">The length of every row, or 0 if the rows differ or the format has none.</param>
internal readonly record struct NumberTable(float[] Values, int Columns = 0)
{
    public int Rows => Columns == 0 ? 0 : Values.Length / Columns;

    /// <summary>
    /// Whether this is one column of text whose first line is a bare 0. That may be a value, or the heading that pandas
    /// gives to a column without a name.
    /// </summary>
    public bool MayHaveHeading { get; init; }

    /// <summary>The number of a line that was skipped as a second heading, but may be a damaged row.</summary>
    public int? AmbiguousHeadingLine { get; init; }

    public NumberType Type { get; init; }

    /// <summary>The axes of a NumPy array.</summary>
    public int[]? Axes { get; init; }

    /// <summary>Reads a NumPy array, known by its signature, or else text.</summary>
    /// <param name="file">The file's content.</param>
    /// <param name="bitStrings">Whether text made of 0, 1 and ? alone holds one value in each character.</param>
    public static NumberTable Parse(ArraySegment<byte> file, bool bitStrings) => file.AsSpan().StartsWith(Npy.Signature)
        ? Npy.Read(file)
        : PlainNumbers.TryParse(file) ?? ParseText(SavedText.Decode(file), bitStrings);

    /// <summary>
    /// The array's shape with −1 for the axis along which its frames lie, as in <see cref="ReceivedValues.Shape"/>.
    /// Frames of another length, such as the decoded ones, can then be written in the same arrangement.
    /// </summary>
    public int[]? Shape(long frame)
    {
        if (Axes is not { Length: > 1 })
        {
            return null;
        }

        // Frames usually lie along the last axis. In a column vector that has length 1, so the last longer one counts.
        int along = Axes[^1] % frame == 0 ? Axes.Length - 1 : Array.FindLastIndex(Axes, axis => axis > 1);
        if (Axes[along] % frame == 0)
        {
            return [.. Axes.Select((axis, i) => i == along ? -1 : axis)];
        }

        // A frame may also span several of the last axes, as the three streams of LTE do. Those are merged into one. If
        // it takes all axes to make whole frames, the result has a row for each frame.
        int leading = Axes.Length - 1;
        long trailing = Axes[leading];
        while (leading > 0 && trailing % frame != 0)
        {
            leading--;
            trailing *= Axes[leading];
        }

        return leading > 0 ? [.. Axes[..leading], -1] : [(int)(Values.Length / frame), -1];
    }

    /// <summary>Drops the first of two columns if it only numbers the rows, as spreadsheets and pandas do.</summary>
    public NumberTable WithoutRowNumbers() =>
        Columns == 2 && IsNumbering(Rows, stride: 2) ? WithoutFirstColumn() : this;

    /// <summary>Drops a first column that numbers the rows, if it stands before whole frames.</summary>
    public NumberTable WithoutIndex(long frame) =>
        Columns > frame && Columns % frame == 1 && IsNumbering(Rows, stride: Columns) ? WithoutFirstColumn() : this;

    public NumberTable WithoutFirstColumn()
    {
        int columns = Columns;
        return new([.. Values.Where((_, i) => i % columns > 0)], columns - 1) { Type = Type };
    }

    /// <summary>Drops the first of several rows if it only numbers the columns.</summary>
    public NumberTable WithoutColumnNumbers() =>
        Rows > 1 && IsNumbering(Columns, stride: 1) ? new(Values[Columns..], Columns) { Type = Type } : this;

    private static NumberTable ParseText(string text, bool bitStrings) =>
        OctaveArray.TryParse(text) ?? NumberText.Parse(text, bitStrings);

    /// <summary>
    /// Whether so many values, a stride apart, count up from 0 or 1. It takes at least three, since 0, 1 and 1, 2 are
    /// common among bits and erasures.
    /// </summary>
    private bool IsNumbering(int length, int stride)
    {
        float[] values = Values;
        return length > 2 && values[0] is 0 or 1
            && Enumerable.Range(0, length).All(i => values[i * stride] == values[0] + i);
    }
}
