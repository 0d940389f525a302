namespace TurboCoupling;

/// <summary>Checks the lengths of arguments that hold frames one after another.</summary>
internal static class WholeFrames
{
    /// <summary>The frames in so many values, which must be one or more whole ones.</summary>
    public static int Count(int length, long frameLength, string name) =>
        length > 0 && frameLength > 0 && length % frameLength == 0
            ? (int)(length / frameLength)
            : throw Require.Invalid(name, $"Expected whole frames of {frameLength} values, but got {length} values.");

    /// <summary>The values in so many frames, which must be few enough to be held in one piece.</summary>
    public static int TotalLength(int frames, long frameLength, string name) =>
        (int)Require.InRange(frames * frameLength, 0, WholeFile.MaxLength, "The number of bits in all frames", name);

    /// <summary>Refuses two transmissions with different numbers of frames.</summary>
    public static void RequireSameCount(int first, int other)
    {
        if (first != other)
        {
            throw Require.Invalid(
                "received", $"Transmissions must hold the same frames, but one has {first} and another {other}.");
        }
    }
}
