using System.Diagnostics.CodeAnalysis;

namespace TurboCoupling;

/// <summary>
/// Reads bits and LLRs as MATLAB, NumPy and GNU Radio save them. A file holds whole frames, one after another. It is
/// read whole, up to 1 GB, and its stream is left open. Thread-safe.
/// </summary>
public static class RawReader
{
    internal const string ReleasedDefaults = "Released with these defaults; the longer overload has none.";

    /// <summary>Reads information bits.</summary>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="frameLength">The bits in a frame. If null, any number is read, padding included.</param>
    /// <returns>Bits, one to a byte.</returns>
    /// <exception cref="InvalidDataException">The file is malformed, or has other values or a wrong length.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = ReleasedDefaults)]
    public static byte[] ReadBits(Stream stream, RawFormat format, long? frameLength = null) =>
        ReadBits(stream, format, frameLength, warn: null);

    /// <inheritdoc cref="ReadBits(Stream, RawFormat, long?)"/>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="frameLength">The bits in a frame, if known.</param>
    /// <param name="warn">Is told if the file may mean something else than it is read as.</param>
    public static byte[] ReadBits(Stream stream, RawFormat format, long? frameLength, Action<string>? warn) =>
        ReadBits(stream, format, frameLength, warn, out _);

    /// <inheritdoc cref="ReadBits(Stream, RawFormat, long?)"/>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="frameLength">The bits in a frame, if known.</param>
    /// <param name="warn">Is told if the file may mean something else than it is read as.</param>
    /// <param name="shape">Receives the shape, as <see cref="ReceivedValues.Shape"/> describes it.</param>
    public static byte[] ReadBits(
        Stream stream, RawFormat format, long? frameLength, Action<string>? warn, out IReadOnlyList<int>? shape)
    {
        NumberTable table = RawValues.Read(stream, format, frameLength, zeroPadding: true, warn);
        (float[] values, shape) = (table.Values, table.Shape(frameLength ?? 1));

        // RawWriter stores bits in .i8 and .i16 as the largest LLRs that fit.
        float most = format == RawFormat.I8 ? sbyte.MaxValue : short.MaxValue;
        if (table.Type == NumberType.Llr && !values.ContainsAnyExcept(most, -most))
        {
            return Elements.Signs(values);
        }

        if (Elements.TryToBits(values) is { } bits && !bits.Contains(Bit.Erased))
        {
            return bits;
        }

        int index = Array.FindIndex(values, value => value is not (0 or 1));
        throw BadData.Because($"A bit must be 0 or 1, but index {index} holds {Describe(values[index])}.");
    }

    /// <summary>
    /// Reads what came out of a channel. A file of 0, 1 and erasures (<c>?</c>, 2 or NaN) holds bits, and so does one
    /// whose LLRs are all zero or infinite. Any other holds LLRs, and is refused if it looks like
    /// probabilities or unsigned soft bits. Floats that are all zero are LLRs that say nothing.
    /// </summary>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="frameLength">The values in a frame. If null, any number is read, padding included.</param>
    /// <param name="llrSign">Declares that the file holds LLRs, and their sign. By default positive means 0.</param>
    /// <returns>Bits or LLRs.</returns>
    /// <exception cref="InvalidDataException">The file is malformed or ambiguous, or has a wrong length.</exception>
    [SuppressMessage("ApiDesign", "RS0027", Justification = ReleasedDefaults)]
    public static ReceivedValues ReadReceived(
        Stream stream, RawFormat format, long? frameLength = null, LlrSign? llrSign = null) =>
        ReadReceived(stream, format, frameLength, llrSign, warn: null);

    /// <inheritdoc cref="ReadReceived(Stream, RawFormat, long?, LlrSign?)"/>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="frameLength">The values in a frame, if known.</param>
    /// <param name="llrSign">Declares that the file holds LLRs, and their sign.</param>
    /// <param name="warn">Is told if the file may mean something else than it is read as.</param>
    public static ReceivedValues ReadReceived(
        Stream stream, RawFormat format, long? frameLength, LlrSign? llrSign, Action<string>? warn) =>
        ReadReceived(stream, format, frameLength, llrSign, warn, softFormat: null);

    /// <inheritdoc cref="ReadReceived(Stream, RawFormat, long?, LlrSign?)"/>
    /// <param name="stream">The file.</param>
    /// <param name="format">Its format.</param>
    /// <param name="frameLength">The values in a frame, if known.</param>
    /// <param name="llrSign">Declares that the file holds soft values, and their sign.</param>
    /// <param name="warn">Is told if the file may mean something else than it is read as.</param>
    /// <param name="softFormat">Declares what the values stand for, whatever they look like.</param>
    public static ReceivedValues ReadReceived(
        Stream stream,
        RawFormat format,
        long? frameLength,
        LlrSign? llrSign,
        Action<string>? warn,
        SoftFormat? softFormat)
    {
        if (softFormat is not (null or SoftFormat.Llr or SoftFormat.Offset or SoftFormat.Probability))
        {
            throw Require.OutOfRange(nameof(softFormat), $"{softFormat} is not a soft format.");
        }

        if (softFormat is not null && format == RawFormat.Packed)
        {
            throw Require.Invalid(nameof(softFormat), $"Packed bits are no soft values.");
        }

        NumberTable table = RawValues.Read(stream, format, frameLength, zeroPadding: false, warn);
        ReceivedValues received = ValueMeaning.Of(table, llrSign, softFormat, warn);
        received.Shape = table.Shape(frameLength ?? 1);
        return received;
    }

    private static string Describe(float value) => float.IsNaN(value) ? "an erasure or NaN" : Invariant($"{value}");
}
