using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;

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
        if (format == RawFormat.I8 && !values.ContainsAnyExcept(sbyte.MaxValue, -sbyte.MaxValue))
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
    /// whose LLRs are all zero or infinite. Any other holds LLRs.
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
        Stream stream, RawFormat format, long? frameLength, LlrSign? llrSign, Action<string>? warn)
    {
        NumberTable table = RawValues.Read(stream, format, frameLength, zeroPadding: false, warn);
        (float[] values, int[]? shape) = (table.Values, table.Shape(frameLength ?? 1));
        if (Elements.TryToBits(values) is { } bits && !IsErasedWord(values, format))
        {
            return llrSign is null
                ? new(bits) { Shape = shape, MayBeSilence = table.IsFloating && !bits.ContainsAnyExcept((byte)0) }
                : throw BadData.Because($"The file holds only 0, 1 and erasures, so an LLR sign does not apply.");
        }

        RequireLlrs(values, format, declared: llrSign is not null || format == RawFormat.I8);
        if (llrSign == LlrSign.PositiveIsOne)
        {
            TensorPrimitives.Negate(values, values);
        }

        return Array.TrueForAll(values, llr => llr == 0 || float.IsInfinity(llr))
            ? new ReceivedValues(Elements.Signs(values)) { Shape = shape }
            : new ReceivedValues(values) { Shape = shape, IsSignStated = llrSign is not null };
    }

    private static bool IsBitOrErasure(float value) => value is 0 or 1 or Bit.Erased or float.NaN;

    // RawWriter gives an erasure in floats the LLR −0, so that a word of nothing else differs from the zero word.
    private static bool IsErasedWord(float[] values, RawFormat format) => format is RawFormat.F32 or RawFormat.I8
        && Array.TrueForAll(values, value => value == 0 && (format == RawFormat.I8 || float.IsNegative(value)));

    private static void RequireLlrs(float[] values, RawFormat format, bool declared)
    {
        int other = Array.FindIndex(values, value => !IsBitOrErasure(value));
        if (TensorPrimitives.IsNaNAny<float>(values) && Array.FindIndex(values, float.IsNaN) is int missing)
        {
            throw BadData.Because(
                $"Index {missing} holds ? or NaN, but the file is not one of bits: index {other} is {values[other]}.",
                "An LLR must be a number, and is 0 for an erasure.");
        }

        // Real LLRs take both signs. Zeros and ones among whole numbers that do not are bits with a slip in them.
        bool unsure = !declared && other >= 0 && values.All(value => value >= -1 && float.IsInteger(value))
            && values.Contains(0);
        if (format == RawFormat.Unpacked || (unsure && values.Contains(1) && !values.Contains(-1)))
        {
            throw BadData.Because($"A bit must be 0, 1 or an erasure, but index {other} holds {values[other]}.");
        }

        if (unsure && values.All(value => value is 0 or 1 or -1))
        {
            throw BadData.Because(
                $"The file holds only 0, 1 and -1, so either -1 marks erased bits or 0 marks erased LLRs.",
                "Write erased bits as ?, or state the LLR sign.");
        }
    }

    private static string Describe(float value) => float.IsNaN(value) ? "an erasure or NaN" : Invariant($"{value}");
}
