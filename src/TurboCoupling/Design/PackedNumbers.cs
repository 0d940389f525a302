namespace TurboCoupling;

/// <summary>A list of bit numbers as Base64, each in the same number of bytes, the lowest byte first.</summary>
internal static class PackedNumbers
{
    /// <summary>The fewest bytes that hold every number below <paramref name="count"/>.</summary>
    public static int BytesFor(int count) => (int.Log2(count - 1) / 8) + 1;

    public static string Pack(ReadOnlySpan<int> numbers, int width)
    {
        byte[] bytes = new byte[numbers.Length * width];
        for (int i = 0; i < bytes.Length; i++)
        {
            bytes[i] = (byte)(numbers[i / width] >> (8 * (i % width)));
        }

        return Convert.ToBase64String(bytes);
    }

    /// <exception cref="FormatException">The text is no Base64, or ends inside a number.</exception>
    public static int[] Unpack(string text, int width)
    {
        byte[] bytes = Convert.FromBase64String(text);
        if (bytes.Length % width != 0)
        {
            throw new FormatException(Invariant($"A list of {bytes.Length} bytes holds no numbers of {width} each."));
        }

        int[] numbers = new int[bytes.Length / width];
        for (int i = 0; i < bytes.Length; i++)
        {
            numbers[i / width] |= bytes[i] << (8 * (i % width));
        }

        return numbers;
    }
}
