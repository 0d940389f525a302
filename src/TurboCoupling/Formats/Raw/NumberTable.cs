namespace TurboCoupling;

/// <summary>The numbers of a file in reading order. NaN stands for a value that is marked as missing.</summary>
/// <param name="Values">The numbers, row after row.</param>
/// <param name="Columns">The length of every row, or 0 if the rows differ or the format has none.</param>
internal readonly record struct NumberTable(float[] Values, int Columns = 0)
{
    public int Rows => Columns == 0 ? 0 : Values.Length / Columns;

    /// <summary>Reads a NumPy array, known by its signature, or else text.</summary>
    /// <param name="file">The file's content.</param>
    /// <param name="bitStrings">Whether text made of 0, 1 and ? alone holds one value in each character.</param>
    public static NumberTable Parse(ReadOnlySpan<byte> file, bool bitStrings) =>
        file.StartsWith(Npy.Signature) ? Npy.Read(file) : NumberText.Parse(SavedText.Decode(file), bitStrings);

    /// <summary>Drops the first of two columns if it only numbers the rows, as spreadsheets and pandas do.</summary>
    public NumberTable WithoutRowNumbers() =>
        Columns == 2 && Counts(Rows, stride: 2) ? new([.. Values.Where((_, i) => i % 2 == 1)], 1) : this;

    /// <summary>Drops the first of several rows if it only numbers the columns.</summary>
    public NumberTable WithoutColumnNumbers() =>
        Rows > 1 && Counts(Columns, stride: 1) ? new(Values[Columns..], Columns) : this;

    private bool Counts(int length, int stride)
    {
        float[] values = Values;
        return length > 2 && values[0] is 0 or 1
            && Enumerable.Range(0, length).All(i => values[i * stride] == values[0] + i);
    }
}
