using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace TurboCoupling;

/// <summary>Decides whether the numbers of a file are bits or soft values, and turns the latter into LLRs.</summary>
internal static class ValueMeaning
{
    private const string ForUnsigned =
        "Subtract their middle if they are unsigned soft bits; --soft-format offset subtracts 128.";

    /// <summary>The table's values may be overwritten.</summary>
    /// <exception cref="InvalidDataException">They are not what was stated, or could be either.</exception>
    public static ReceivedValues Of(NumberTable table, LlrSign? sign, SoftFormat? format, Action<string>? warn)
    {
        float[] values = table.Values;
        if (format is null && TryBits(table, sign, warn) is { } bits)
        {
            return new ReceivedValues(bits);
        }

        if (format is SoftFormat.Offset or SoftFormat.Probability)
        {
            ToLlrs(values, format.Value);
        }

        if (TensorPrimitives.IsNaNAny<float>(values) && Array.FindIndex(values, float.IsNaN) is int missing)
        {
            throw BadData.Because(
                $"Index {missing} holds ? or NaN, but the file is not one of bits{NoBit(values, ": ", "is")}.",
                "An LLR must be a number, and is 0 for an erasure.");
        }

        if (format is null)
        {
            RequireLlrs(table, isSignStated: sign is not null, warn);
        }

        if (sign == LlrSign.PositiveIsOne)
        {
            TensorPrimitives.Negate(values, values);
        }

        return Array.TrueForAll(values, llr => llr == 0 || float.IsInfinity(llr))
            ? new ReceivedValues(Elements.Signs(values)) { WereSoft = true }
            : new ReceivedValues(values) { WereSoft = true, IsSignStated = sign is not null };
    }

    private static byte[]? TryBits(NumberTable table, LlrSign? sign, Action<string>? warn)
    {
        if (Elements.TryToBits(table.Values) is not { } bits)
        {
            return null;
        }

        // Most files are plainly bits, and the largest of them should not be read once more.
        bool isSilent = !bits.ContainsAnyExcept((byte)0), isForLlrs = table.Type == NumberType.Llr;
        if (sign is null && !isForLlrs)
        {
            return isSilent && table.Type == NumberType.Signed ? null : bits;
        }

        bool areBits = table.Type == NumberType.Unsigned || SoftValues.Classify(table.Values) == ValueKind.Bits;
        if (areBits && !isForLlrs)
        {
            throw BadData.Because(
                $"The file holds only 0, 1 and erasures, so an LLR sign does not apply.", "Leave it out for bits.");
        }

        if (areBits && sign is null)
        {
            warn?.Invoke("The file holds only 0, 1 and 2, and is read as bits; --soft-format llr overrides that.");
            return bits;
        }

        return null;
    }

    private static void RequireLlrs(NumberTable table, bool isSignStated, Action<string>? warn)
    {
        float[] values = table.Values;
        ValueKind kind = SoftValues.Classify(values);
        bool isDeclared = isSignStated || table.Type == NumberType.Llr;
        if (kind == ValueKind.Probabilities)
        {
            throw BadData.Because(
                $"All values lie between 0 and 1, so they are no LLRs.", "--soft-format probability reads P(1).");
        }

        if (kind == ValueKind.OffsetBytes)
        {
            throw BadData.Because(
                $"The values are bytes around 128, so they are no LLRs.", "--soft-format offset reads such soft bits.");
        }

        // Zeros and ones among other whole numbers are bits with a slip in them.
        bool AreWhole() => Array.TrueForAll(values, float.IsInteger);
        if (table.Type == NumberType.Unsigned
            || (kind == ValueKind.Unsigned && !isDeclared && values.Contains(0) && values.Contains(1) && AreWhole()))
        {
            bool maySoft = values.Count(value => value > Bit.Erased) > values.Length / 4;
            throw BadData.Because(
                $"A bit must be 0, 1 or an erasure, but{NoBit(values, " ", "holds")}.", maySoft ? ForUnsigned : null);
        }

        if (kind == ValueKind.Unsigned)
        {
            const string AllZeros = "No value is negative, so as LLRs they all say 0.";
            bool isZeroWord = IsZeroWord(values);
            if (!isZeroWord && !isDeclared)
            {
                throw BadData.Because($"{AllZeros}", ForUnsigned);
            }

            if (!isZeroWord || !isDeclared)
            {
                warn?.Invoke($"{AllZeros} {ForUnsigned}");
            }
        }

        if (kind == ValueKind.Signed && !isDeclared && Array.TrueForAll(values, value => value is 0 or 1 or -1)
            && values.Contains(0))
        {
            throw BadData.Because(
                $"The file holds only 0, 1 and -1, so either -1 marks erased bits or 0 marks erased LLRs.",
                "Write erased bits as ?, or state the LLR sign.");
        }
    }

    // The LLRs of the zero word form one hump. Unsigned soft bits lie around their format's middle, and if they can be
    // decoded they form two humps, whose kurtosis is below that of a normal distribution.
    private static bool IsZeroWord(float[] values)
    {
        var heard = new DescriptiveStatistics(
            values.Where(value => value > 0 && float.IsFinite(value)).Select(value => (double)value));
        bool LiesAround(double middle) => Math.Abs(heard.Mean - middle) < middle / 50 && heard.Maximum <= 2 * middle;
        bool hasTwoHumps = heard.Count >= SoftValues.FewestForShape
            && heard.Kurtosis < -Math.Min(0.5, 3 * Math.Sqrt(24.0 / heard.Count));
        bool isSaturated = heard is { Minimum: sbyte.MaxValue, Maximum: sbyte.MaxValue };
        return isSaturated || !(hasTwoHumps || LiesAround(0.5) || LiesAround(SoftValues.Offset));
    }

    private static void ToLlrs(float[] values, SoftFormat format)
    {
        (string what, float most) = format == SoftFormat.Offset ? ("An offset soft bit", 255) : ("A probability", 1);
        for (int i = 0; i < values.Length; i++)
        {
            float value = values[i];
            values[i] = float.IsNaN(value) ? 0
                : value < 0 || value > most
                    ? throw BadData.Because($"{what} must be from 0 to {most}, but index {i} holds {value}.")
                : format == SoftFormat.Offset ? value - SoftValues.Offset
                : (float)Math.Log((1.0 - value) / value);
        }

        // Among other probabilities, 0 and 1 are rounded. As certainties, one that is wrong would lose its frame.
        if (format == SoftFormat.Probability && Array.Exists(values, llr => llr != 0 && float.IsFinite(llr)))
        {
            float surest = values.Where(float.IsFinite).Max(Math.Abs) + 1;
            values.AsSpan().Replace(float.PositiveInfinity, surest);
            values.AsSpan().Replace(float.NegativeInfinity, -surest);
        }
    }

    private static string NoBit(float[] values, string before, string verb) =>
        Array.FindIndex(values, value => value is not (0 or 1 or Bit.Erased or float.NaN)) is >= 0 and int index
            ? Invariant($"{before}index {index} {verb} {values[index]}")
            : "";
}
