namespace TurboCoupling;

/// <summary>Reads a file that is handled in one piece.</summary>
internal static class WholeFile
{
    public const int MaxLength = 1_000_000_000;

    /// <exception cref="InvalidDataException">The stream holds more than <see cref="MaxLength"/> bytes.</exception>
    public static ArraySegment<byte> Read(Stream stream)
    {
        ArgumentNullException.ThrowIfNull(stream);
        var content = new MemoryStream(RequireLength(stream.CanSeek ? stream.Length - stream.Position : 0));
        byte[] buffer = new byte[1 << 16];
        while (stream.Read(buffer) is > 0 and int count)
        {
            RequireLength(content.Length + count);
            content.Write(buffer, 0, count);
        }

        return new ArraySegment<byte>(content.GetBuffer(), 0, (int)content.Length);
    }

    private static int RequireLength(long length) =>
        length <= MaxLength
            ? (int)Math.Max(0, length)
            : throw BadData.Because($"The file is read whole, so it may hold {MaxLength} bytes at most.");
}
