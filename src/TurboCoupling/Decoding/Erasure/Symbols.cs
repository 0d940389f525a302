namespace TurboCoupling;

/// <summary>Symbols of four bytes, each with a flag that says whether it is erased.</summary>
internal readonly record struct Symbols(Memory<uint> Values, Memory<bool> Erased)
{
    public int Length => Values.Length;

    public Symbols Slice(int start, int length) => new(Values.Slice(start, length), Erased.Slice(start, length));

    /// <summary>Takes <paramref name="length"/> symbols from a buffer, which is replaced if it is too short.</summary>
    public static Symbols Reuse(ref Symbols buffer, int length)
    {
        buffer = buffer.Length < length ? new Symbols(new uint[length], new bool[length]) : buffer;
        return buffer[..length];
    }
}
