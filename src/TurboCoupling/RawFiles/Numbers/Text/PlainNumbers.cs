using System.Buffers;
using System.Globalization;

namespace TurboCoupling;

/// <summary>
/// The fast path for large files of text: reads ASCII that holds nothing but numbers, on all cores. It gives what
/// <see cref="NumberText"/> would, and returns null for any text that needs the rules of that parser.
/// </summary>
internal static class PlainNumbers
{
    // The bytes that a thread parses at a time, extended to the end of a line. It is a choice between the overhead for
    // each piece and an even load.
    private const int PieceLength = 1 << 18;

    private static readonly SearchValues<byte> Characters = SearchValues.Create("0123456789+-.eE, \t\r\n"u8);
    private static readonly SearchValues<byte> Gaps = SearchValues.Create(", \t\r\n"u8);

    public static NumberTable? TryParse(ArraySegment<byte> file)
    {
        // If the first number has a decimal point, the text is no string of bits, and does not start with a heading of
        // 0 or with the column numbers of pandas. If a comma follows that number, commas are separators. Commas in any
        // other text might be decimal ones.
        ReadOnlySpan<byte> text = file;
        int first = text.IndexOfAny(Gaps);
        if (first < 0 || !text[..first].Contains((byte)'.') || text.ContainsAnyExcept(Characters)
            || (text[first] != ',' && text.Contains((byte)',')))
        {
            return null;
        }

        List<ArraySegment<byte>> pieces = [];
        for (ArraySegment<byte> rest = file; rest.Count > 0; rest = rest[pieces[^1].Count..])
        {
            int end = rest.Count > PieceLength ? rest.AsSpan(PieceLength).IndexOf((byte)'\n') : -1;
            pieces.Add(end < 0 ? rest : rest[..(PieceLength + end + 1)]);
        }

        var values = new List<float>[pieces.Count];
        int?[] columns = new int?[pieces.Count];
        AllCores.For(pieces.Count, i =>
        {
            values[i] = [];
            columns[i] = ReadLines(pieces[i], values[i]);
        });

        // All pieces must have been read, and all that are not blank must agree on the number of columns.
        if (columns.Distinct().Except([0]).ToArray() is not [int width])
        {
            return null;
        }

        float[] all = GC.AllocateUninitializedArray<float>(values.Sum(piece => piece.Count));
        int done = 0;
        foreach (List<float> piece in values)
        {
            piece.CopyTo(all, done);
            done += piece.Count;
        }

        return new NumberTable(all, width) { Type = NumberType.Signed }.WithoutRowNumbers();
    }

    /// <returns>The numbers in a line, or 0 for none; null if that varies, or if something is no number.</returns>
    private static int? ReadLines(ReadOnlySpan<byte> text, List<float> values)
    {
        int? columns = null;
        for (int inLine = 0; !text.IsEmpty;)
        {
            int length = text.IndexOfAny(Gaps) is >= 0 and int gap ? gap : text.Length;
            if (length > 0)
            {
                if (!float.TryParse(text[..length], NumberStyles.Float, CultureInfo.InvariantCulture, out float value))
                {
                    return null;
                }

                values.Add(value);
                inLine++;
            }

            if (inLine > 0 && (length + 1 >= text.Length || text[length] is (byte)'\r' or (byte)'\n'))
            {
                if ((columns ??= inLine) != inLine)
                {
                    return null;
                }

                inLine = 0;
            }

            text = text[Math.Min(length + 1, text.Length)..];
        }

        return columns ?? 0;
    }
}
