namespace TurboCoupling;

/// <summary>What the way in which numbers are stored says of their meaning.</summary>
internal enum NumberType
{
    /// <summary>Nothing: they are whole numbers in text, or wide integers.</summary>
    Whole,

    /// <summary>They cannot be negative, and so are no LLRs.</summary>
    Unsigned,

    /// <summary>
    /// They are floats, decimals or narrow integers, as soft values are. Zeros alone are silence then.
    /// </summary>
    Signed,

    /// <summary>The format is one for LLRs.</summary>
    Llr,
}

/// <summary>The numbers of a file in reading order. NaN stands for a value that is marked as missing.</summary>
/// <param name="Values">The numbers, row after row.</param>
/// <param name="Columns">The length of every row, or 0 if the rows differ or the format has none.</param>
internal readonly record struct NumberTable(float[] Values, int Columns = 0)
{
    public int Rows => Columns == 0 ? 0 : Values.Length / Columns;

    /// <summary>Whether it is a column of text that starts with a bare 0, as pandas heads an unnamed one.</summary>
    public bool MayHaveHeading { get; init; }

    /// <summary>The number of a line that was skipped as a second heading, but may be a damaged row.</summary>
    public int? DoubtfulHeading { get; init; }

    public NumberType Type { get; init; }

    /// <summary>The axes of a NumPy array.</summary>
    public int[]? Axes { get; init; }

    /// <summary>Reads a NumPy array, known by its signature, or else text.</summary>
    /// <param name="file">The file's content.</param>
    /// <param name="bitStrings">Whether text made of 0, 1 and ? alone holds one value in each character.</param>
    public static NumberTable Parse(ArraySegment<byte> file, bool bitStrings) => file.AsSpan().StartsWith(Npy.Signature)
        ? Npy.Read(file)
        : PlainNumbers.TryParse(file) ?? ParseText(SavedText.Decode(file), bitStrings);

    /// <summary>The <see cref="ReceivedValues.Shape"/> of whole frames.</summary>
    public int[]? Shape(long frame)
    {
        if (Axes is not { Length: > 1 })
        {
            return null;
        }

        // A column is a vector too, and a frame may span several axes, as the three streams of LTE do.
        int along = Axes[^1] % frame == 0 ? Axes.Length - 1 : Array.FindLastIndex(Axes, axis => axis > 1);
        if (Axes[along] % frame == 0)
        {
            return [.. Axes.Select((axis, i) => i == along ? -1 : axis)];
        }

        int leading = Axes.Length - 1;
        for (long trailing = Axes[leading]; leading > 0 && trailing % frame != 0;)
        {
            trailing *= Axes[--leading];
        }

        return leading > 0 ? [.. Axes[..leading], -1] : [(int)(Values.Length / frame), -1];
    }

    /// <summary>Drops the first of two columns if it only numbers the rows, as spreadsheets and pandas do.</summary>
    public NumberTable WithoutRowNumbers() =>
        Columns == 2 && Counts(Rows, stride: 2) ? WithoutFirstColumn() : this;

    /// <summary>Drops a first column that numbers the rows, if it stands before whole frames.</summary>
    public NumberTable WithoutIndex(long frame) =>
        Columns > frame && Columns % frame == 1 && Counts(Rows, stride: Columns) ? WithoutFirstColumn() : this;

    public NumberTable WithoutFirstColumn()
    {
        int columns = Columns;
        return new([.. Values.Where((_, i) => i % columns > 0)], columns - 1) { Type = Type };
    }

    /// <summary>Drops the first of several rows if it only numbers the columns.</summary>
    public NumberTable WithoutColumnNumbers() =>
        Rows > 1 && Counts(Columns, stride: 1) ? new(Values[Columns..], Columns) { Type = Type } : this;

    private static NumberTable ParseText(string text, bool bitStrings) =>
        OctaveArray.TryParse(text) ?? NumberText.Parse(text, bitStrings);

    private bool Counts(int length, int stride)
    {
        float[] values = Values;
        return length > 2 && values[0] is 0 or 1
            && Enumerable.Range(0, length).All(i => values[i * stride] == values[0] + i);
    }
}
