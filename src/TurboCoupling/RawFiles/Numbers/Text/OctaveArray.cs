using System.Text.RegularExpressions;

namespace TurboCoupling;

/// <summary>
/// Reads an array of integers or booleans as Octave's <c>save</c> writes it: its sizes, then its columns in turn.
/// </summary>
internal static partial class OctaveArray
{
    /// <summary>The array, or null if the text is of another kind.</summary>
    public static NumberTable? TryParse(string text)
    {
        if (Dimensions().Match(text) is not { Success: true } match)
        {
            return null;
        }

        if (text.AsSpan().Count("# name:") > 1)
        {
            throw BadData.Because($"The file holds several of Octave's variables.", "Save only one.");
        }

        Group line = match.Groups["sizes"];
        float[] sizes = [.. NumberText.Parse(line.Value, bitStrings: false).Values.Where(size => size != 1)];
        float[] values = NumberText.Parse(text.Remove(line.Index, line.Length), bitStrings: false).Values;
        if (sizes.Length > 2 || sizes.Aggregate(1f, (product, size) => product * size) != values.Length)
        {
            throw BadData.Because(
                $"Expected a vector or matrix, but Octave's sizes are {line.Value.Trim()} for {values.Length} values.");
        }

        if (sizes is not [> 0 and var height, > 0 and var width])
        {
            return new NumberTable(values);
        }

        // Octave lists a matrix column by column, and a table holds it row by row.
        int rows = (int)height, columns = (int)width;
        return new NumberTable([.. values.Select((_, i) => values[(i % columns * rows) + (i / columns)])], columns);
    }

    [GeneratedRegex(@"# ndims: [0-9]+ *\n+(?<sizes>[ 0-9]+)\n")]
    private static partial Regex Dimensions();
}
