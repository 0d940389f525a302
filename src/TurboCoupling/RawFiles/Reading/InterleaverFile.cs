namespace TurboCoupling;

/// <summary>Reads an interleaver from a file of indices. Thread-safe.</summary>
public static class InterleaverFile
{
    /// <summary>
    /// Reads π(0), π(1), … from text or a NumPy array. The indices may count from 0 or from 1, or follow AFF3CT's
    /// layout: the number of interleavers, which must be 1, their length, and the indices from 0.
    /// </summary>
    /// <param name="stream">The file. It is read to its end and left open.</param>
    /// <returns>The interleaver, for codes whose K is the number of indices.</returns>
    /// <exception cref="InvalidDataException">The file holds no permutation; the message names the index.</exception>
    public static Interleaver Read(Stream stream) => Read(stream, length: null, warn: null);

    /// <inheritdoc cref="Read(Stream)"/>
    /// <param name="stream">The file. It is read to its end and left open.</param>
    /// <param name="length">K, if known. It settles whether a first line of 0 is an index or pandas' heading.</param>
    /// <param name="warn">Is told if the file may mean something else than it is read as.</param>
    public static Interleaver Read(Stream stream, int? length, Action<string>? warn)
    {
        NumberTable table = NumberTable.Parse(WholeFile.Read(stream), bitStrings: false);
        Interleaver interleaver = Read(table, length, warn);
        int count = interleaver.Length!.Value;
        if (length is null && table.AmbiguousHeadingLine is int line)
        {
            warn?.Invoke(Invariant($"The interleaver's line {line} is taken for a heading, so K = {count}."));
        }

        if (count > 2 && interleaver.Draw(count, seed: 0).SequenceEqual(Enumerable.Range(0, count)))
        {
            warn?.Invoke("The interleaver's indices are in order, so it interleaves nothing. "
                + "They may be the row numbers of a table whose other cells are empty.");
        }

        return interleaver;
    }

    private static Interleaver Read(NumberTable table, int? length, Action<string>? warn)
    {
        // Of two rows, the first may number the columns, or hold the first half of the indices. In the latter case
        // there are twice as many indices as columns, so some index exceeds the number of columns.
        bool isOneRow = table.Rows == 2 && table.Values.Max() <= table.Columns;
        ReadOnlySpan<float> values = (isOneRow ? table.WithoutColumnNumbers() : table).Values;
        if (HasAff3ctHeader(values))
        {
            return values[0] == 1
                ? FromValues(values[2..], first: 0)
                : throw BadData.Because($"The file holds {values[0]} interleavers for AFF3CT; a code takes one.");
        }

        if (!table.MayHaveHeading || length == values.Length || values.Length == 1)
        {
            return FromValues(values);
        }

        // The first line is 0. It is a heading if K says so, or if the other lines count from 0 by themselves: they
        // have a 0 of their own, and lack the largest index that one more entry would call for.
        int rest = values.Length - 1;
        bool isHeading = length == rest || (values[1..].Contains(0) && !values.Contains(rest));
        Interleaver interleaver = FromValues(isHeading ? values[1..] : values);
        if (length is null)
        {
            warn?.Invoke(isHeading
                ? Invariant($"The interleaver's first line, 0, is taken for a heading, so K = {rest}.")
                : Invariant($"The interleaver's first line, 0, is taken for an index, so K = {values.Length}. ")
                    + Invariant($"If it is a heading, as pandas writes one, K is {rest}."));
        }

        return interleaver;
    }

    private static Interleaver FromValues(ReadOnlySpan<float> values) =>
        FromValues(values, first: values.Contains(0) ? 0 : 1);

    // The first two numbers of a plain permutation can fit this header by chance. But a permutation of n numbers
    // contains n − 1, and a file of n numbers with the header does not, since its indices are below n − 2.
    private static bool HasAff3ctHeader(ReadOnlySpan<float> values) =>
        values is [>= 1 and var count, >= 1 and var length, .. var indices]
        && (double)count * length == indices.Length
        && !values.Contains(values.Length - 1);

    private static Interleaver FromValues(ReadOnlySpan<float> values, int first)
    {
        if (values.Length is 0 or > CoupledCode.MaxBlockLength)
        {
            throw BadData.Because(
                $"An interleaver has 1 to {CoupledCode.MaxBlockLength} indices, not {values.Length}.");
        }

        int last = first + values.Length - 1;
        int[] indices = new int[values.Length], entryOf = new int[values.Length];
        for (int entry = 1; entry <= values.Length; entry++)
        {
            float value = values[entry - 1];
            if (!float.IsInteger(value) || value < first || value > last)
            {
                throw BadData.Because(
                    $"Index {value} (entry {entry} of {values.Length}) is not a whole number from {first} to {last}.");
            }

            int index = indices[entry - 1] = (int)value - first;
            if (entryOf[index] > 0)
            {
                throw BadData.Because(
                    $"Index {value} appears twice, as entries {entryOf[index]} and {entry}.",
                    "An interleaver has each index once.");
            }

            entryOf[index] = entry;
        }

        return Interleaver.FromIndices(indices);
    }
}
