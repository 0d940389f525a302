using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;

namespace TurboCoupling;

/// <summary>Decides whether the numbers of a file are bits or soft values, and turns the latter into LLRs.</summary>
internal static class ValueMeaning
{
    private const string ForUnsigned =
        "Subtract their middle if they are unsigned soft bits; --soft-format offset subtracts 128.";

    /// <summary>The table as bits or as LLRs. Its values may be overwritten.</summary>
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

        if (TensorPrimitives.IsNaNAny<float>(values))
        {
            int missing = Array.FindIndex(values, float.IsNaN);
            throw BadData.Because(
                $"Index {missing} holds ? or NaN, but the file is not one of bits{FirstNonBit(values, ": ", "is")}.",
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

        // LLRs that are all certain or erased are the output of an erasure channel, and go to its decoder.
        return Array.TrueForAll(values, llr => llr == 0 || float.IsInfinity(llr))
            ? new ReceivedValues(Elements.Signs(values)) { WereSoft = true }
            : new ReceivedValues(values) { WereSoft = true, IsSignStated = sign is not null };
    }

    /// <summary>The values as bits, unless they are to be read as LLRs.</summary>
    private static byte[]? TryBits(NumberTable table, LlrSign? sign, Action<string>? warn)
    {
        if (Elements.TryToBits(table.Values) is not { } bits)
        {
            return null;
        }

        // Unless a stated sign or the format suggests LLRs, these are bits, and a large file is spared the further pass
        // that classifies them. Zeros alone, in a type for soft values, are LLRs that say nothing.
        bool areAllZero = !bits.ContainsAnyExcept((byte)0), isForLlrs = table.Type == NumberType.Llr;
        if (sign is null && !isForLlrs)
        {
            return areAllZero && table.Type == NumberType.Signed ? null : bits;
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

        // Zeros and ones among other whole numbers, none negative, are most likely bits with a typing error. If more
        // than a quarter are no bits they may be unsigned soft bits instead, which only changes the advice.
        bool AreWhole() => Array.TrueForAll(values, float.IsInteger);
        if (table.Type == NumberType.Unsigned
            || (kind == ValueKind.Unsigned && !isDeclared && values.Contains(0) && values.Contains(1) && AreWhole()))
        {
            bool mayBeSoft = values.Count(value => value > Bit.Erased) > values.Length / 4;
            throw BadData.Because(
                $"A bit must be 0, 1 or an erasure, but{FirstNonBit(values, " ", "holds")}.",
                mayBeSoft ? ForUnsigned : null);
        }

        if (kind == ValueKind.Unsigned)
        {
            // Values of which none is negative decode to the zero word. They pass in silence if they look like its LLRs
            // and are declared to be LLRs, with a warning if only one of the two holds, and otherwise not at all.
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

    // Tells the LLRs of the zero word from unsigned soft bits. The former have one peak. The latter have their mean in
    // the middle of their format's range, to within a tolerance that is chosen as 2%, and a peak for each bit value.
    //
    // Two peaks show in the excess kurtosis. It is 0 for a normal distribution, with a standard error of √(24/n), and
    // −2q² for BPSK with a share q of signal in its power (see SignalShare). The test asks for three standard errors
    // below 0, but never for more than −0.5, which is q = ½ or an Es/N0 of −3 dB.
    private static bool IsZeroWord(float[] values)
    {
        var positive = new DescriptiveStatistics(
            values.Where(value => value > 0 && float.IsFinite(value)).Select(value => (double)value));
        bool LiesAround(double middle) =>
            Math.Abs(positive.Mean - middle) < middle / 50 && positive.Maximum <= 2 * middle;
        bool hasTwoPeaks = positive.Count >= SoftValues.FewestForShape
            && positive.Kurtosis < -Math.Min(0.5, 3 * Math.Sqrt(24.0 / positive.Count));

        // This is the zero word as RawWriter stores it in .i8. Its mean of 127 would pass for the middle of a byte.
        bool isSaturated = positive is { Minimum: sbyte.MaxValue, Maximum: sbyte.MaxValue };
        return isSaturated || !(hasTwoPeaks || LiesAround(0.5) || LiesAround(SoftValues.Offset));
    }

    private static void ToLlrs(float[] values, SoftFormat format)
    {
        (string what, float most) = format == SoftFormat.Offset ? ("An offset soft bit", 255) : ("A probability", 1);
        for (int i = 0; i < values.Length; i++)
        {
            float value = values[i];
            if (value < 0 || value > most)
            {
                throw BadData.Because($"{what} must be from 0 to {most}, but index {i} holds {value}.");
            }

            float llr = format == SoftFormat.Offset
                ? value - SoftValues.Offset
                : (float)Math.Log((1.0 - value) / value);
            values[i] = float.IsNaN(value) ? 0 : llr;
        }

        // Among other probabilities, an exact 0 or 1 is most likely the result of rounding. As an infinite LLR it could
        // never be corrected, and a wrong one would lose its frame. So it counts as a little more than the largest
        // finite LLR.
        if (format == SoftFormat.Probability && Array.Exists(values, llr => llr != 0 && float.IsFinite(llr)))
        {
            float largest = values.Where(float.IsFinite).Max(Math.Abs) + 1;
            values.AsSpan().Replace(float.PositiveInfinity, largest);
            values.AsSpan().Replace(float.NegativeInfinity, -largest);
        }
    }

    private static string FirstNonBit(float[] values, string before, string verb) =>
        Array.FindIndex(values, value => value is not (0 or 1 or Bit.Erased or float.NaN)) is >= 0 and int index
            ? Invariant($"{before}index {index} {verb} {values[index]}")
            : "";
}
