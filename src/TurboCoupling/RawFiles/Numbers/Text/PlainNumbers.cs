using System.Buffers;
using System.Globalization;

namespace TurboCoupling;

/// <summary>
/// Reads text that a program wrote, with nothing but numbers in it, on all cores. It gives what
/// <see cref="NumberText"/> would, and leaves everything doubtful to that.
/// </summary>
internal static class PlainNumbers
{
    private const int PieceLength = 1 << 18;

    private static readonly SearchValues<byte> Characters = SearchValues.Create("0123456789+-.eE, \t\r\n"u8);
    private static readonly SearchValues<byte> Gaps = SearchValues.Create(", \t\r\n"u8);

    public static NumberTable? TryParse(ArraySegment<byte> file)
    {
        // A first number with a decimal point rules out bit strings, a heading of 0 and pandas' row of numbers.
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
        AllCores.For(pieces.Count, i => columns[i] = ReadLines(pieces[i], values[i] = []));
        if (columns.Distinct().Except([0]).ToArray() is not [int width])
        {
            return null;
        }

        float[] all = GC.AllocateUninitializedArray<float>(values.Sum(piece => piece.Count));
        for (int i = 0, done = 0; i < values.Length; done += values[i++].Count)
        {
            values[i].CopyTo(all, done);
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
