using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>What received values look like.</summary>
internal enum ValueKind
{
    /// <summary>Some are negative, as in the LLRs of any word but the zero word.</summary>
    Signed,

    /// <summary>All are 0.</summary>
    Silence,

    /// <summary>Zeros, ones and the marks of erasures, with as many zeros as a codeword has.</summary>
    Bits,

    /// <summary>The same with few zeros, which may as well be the LLRs of the zero word with some erased.</summary>
    MostlyOnes,

    /// <summary>They lie between 0 and 1, on both sides of a half.</summary>
    Probabilities,

    /// <summary>They are bytes, on both sides of 128.</summary>
    OffsetBytes,

    /// <summary>None is negative, and they are none of the above.</summary>
    Unsigned,
}

/// <summary>What a caller has said of its values.</summary>
internal enum Declaration
{
    /// <summary>Nothing; floats can hold anything.</summary>
    None,

    /// <summary>Their type or a stated sign suggests LLRs, but a user who holds bits might say the same.</summary>
    Signed,

    /// <summary>They are LLRs, whatever they look like.</summary>
    Llrs,
}

/// <summary>
/// Tells LLRs from what is mistaken for them. Values without a negative one all speak for a 0, so a decoder would turn
/// them into the zero word and report a success.
/// </summary>
internal static class SoftValues
{
    /// <summary>The middle of unsigned soft bits.</summary>
    public const int Offset = 128;

    /// <summary>How fewer values are spread says nothing.</summary>
    public const int FewestForShape = 16;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static ValueKind Classify(ReadOnlySpan<float> values)
    {
        (long zeros, long ones, long marks, long belowHalf, long belowOffset) = (0, 0, 0, 0, 0);
        (float largest, bool areWhole) = (0, true);
        foreach (float value in values)
        {
            if (value < 0)
            {
                return ValueKind.Signed;
            }

            zeros += value == 0 ? 1 : 0;
            ones += value == 1 ? 1 : 0;
            marks += value is Bit.Erased or float.NaN ? 1 : 0;
            belowHalf += value < 0.5f ? 1 : 0;
            belowOffset += value < Offset ? 1 : 0;
            largest = value > largest ? value : largest;
            areWhole &= float.IsInteger(value);
        }

        int count = values.Length;
        bool IsFifth(long part) => count >= FewestForShape && 5 * part >= count;
        return zeros == count ? ValueKind.Silence
            : zeros + ones + marks == count
                ? zeros == 0 || ones == 0 ? ValueKind.Unsigned
                    : 2 * zeros >= ones ? ValueKind.Bits
                    : ValueKind.MostlyOnes
            : largest is > 0.5f and <= 1 && IsFifth(belowHalf) ? ValueKind.Probabilities
            : largest <= byte.MaxValue && areWhole && IsFifth(belowOffset - zeros) && IsFifth(count - belowOffset)
                ? ValueKind.OffsetBytes
            : ValueKind.Unsigned;
    }

    /// <summary>Refuses NaN, and values that were passed in place of LLRs.</summary>
    public static ValueKind RequireLlrs(
        ReadOnlySpan<float> llrs, Declaration declared, [CallerArgumentExpression(nameof(llrs))] string name = "")
    {
        if (TensorPrimitives.IsNaNAny(llrs))
        {
            int index = llrs.IndexOf(float.NaN);
            throw Require.Invalid(name, $"An LLR may be any number or infinite, but index {index} holds NaN.");
        }

        ValueKind kind = declared == Declaration.Llrs ? ValueKind.Signed : Classify(llrs);
        string? mistake = kind switch
        {
            ValueKind.Bits => "All values are 0 or 1, like bits",
            ValueKind.MostlyOnes when declared == Declaration.None => "All values are 0 or 1, like bits",
            ValueKind.Probabilities => "All values lie between 0 and 1, like probabilities",
            ValueKind.OffsetBytes => "The values are bytes around 128, like unsigned soft bits",
            _ => null,
        };
        return mistake is null
            ? kind
            : throw Require.Invalid(name, $"{mistake}. An LLR is positive for a 0 and negative for a 1.");
    }

    /// <summary>Adds values times a gain to sums. Certainties that contradict each other leave nothing.</summary>
    public static void Add(ReadOnlySpan<float> values, float gain, Span<float> sums)
    {
        TensorPrimitives.MultiplyAdd(values, gain, sums, sums);
        if (TensorPrimitives.IsNaNAny<float>(sums))
        {
            sums.Replace(float.NaN, 0);
        }
    }
}
