using System.Numerics;

namespace TurboCoupling;

/// <summary>A rate-1/2 recursive systematic convolutional code of 2 to 16 states. Immutable.</summary>
/// <remarks>
/// Polynomials are octal with the top bit on the current input, so 13 is 1 + D² + D³. The feed-forward polynomial
/// comes first: "15/13" is the LTE code.
/// </remarks>
public sealed record RscCode
{
    internal const int MaxMemory = 4;

    /// <summary>Makes a code from tap masks, in which bit i is the coefficient of Dⁱ.</summary>
    internal RscCode(int feedForwardTaps, int feedbackTaps)
    {
        FeedForwardTaps = feedForwardTaps;
        FeedbackTaps = feedbackTaps;
        Memory = BitOperations.Log2((uint)(feedForwardTaps | feedbackTaps));

        // Where the feedback is shorter than the register, the cycle begins only once the register has filled.
        int Next(int state) => Branch(state, input: 0) % StateCount;
        int start = Enumerable.Range(0, Memory).Aggregate(1 % StateCount, (state, _) => Next(state));
        FeedbackPeriod = 1;
        for (int state = Next(start); state != start; state = Next(state))
        {
            FeedbackPeriod++;
        }
    }

    /// <summary>The 4-state code (1,5/7) of Qiu, Wu, Graell i Amat and Yuan; the default everywhere.</summary>
    public static RscCode Paper { get; } = new(0b101, 0b111);

    /// <summary>The 8-state code (1,15/13) of LTE.</summary>
    public static RscCode Lte { get; } = new(0b1011, 0b1101);

    /// <summary>SC-BCC's code, whose parity is (side + (1 + D²)·main)/(1 + D + D²).</summary>
    internal static RscCode Braided { get; } = Paper with { SideTaps = 0b01 };

    /// <summary>HSC-BCC's code, whose parity is ((1 + D)·side + (1 + D²)·main)/(1 + D + D²).</summary>
    /// <remarks>Its authors write D + D² for 1 + D, which is the same permuted input a step later.</remarks>
    internal static RscCode HalfBraided { get; } = Paper with { SideTaps = 0b11 };

    /// <summary>The number of delay elements, 1 to 4. A tail takes as many steps.</summary>
    public int Memory { get; }

    /// <summary>The number of trellis states, 2 to 16.</summary>
    public int StateCount => 1 << Memory;

    internal int FeedForwardTaps { get; }

    internal int FeedbackTaps { get; }

    /// <summary>
    /// The taps of a second, <em>side</em> input, which only the braided codes have. A side input of 1 flips just these
    /// bits of the state before the step: the state that they spell in 5/7 puts out these taps over the feedback.
    /// </summary>
    internal int SideTaps { get; private init; }

    /// <summary>A trellis lists each side input as a step of its own before the main one, with a parity of 0.</summary>
    internal int InputsPerStep => SideTaps == 0 ? 1 : 2;

    /// <summary>The polynomials by which input, parity and any side input are multiplied to add up to zero.</summary>
    internal int[] ParityCheck =>
        SideTaps == 0 ? [FeedForwardTaps, FeedbackTaps] : [FeedForwardTaps, FeedbackTaps, SideTaps];

    /// <summary>Two ones make an error event if their distance is a multiple of this.</summary>
    internal int FeedbackPeriod { get; }

    /// <summary>Reads a code written as <c>5/7</c>, <c>(1,5/7)</c> or <c>lte</c>.</summary>
    /// <param name="code">The feed-forward and the feedback polynomial in octal, with a slash between.</param>
    /// <returns>The code.</returns>
    /// <exception cref="ArgumentException">The text names no recursive code of 2 to 16 states.</exception>
    public static RscCode Parse(string code)
    {
        ArgumentNullException.ThrowIfNull(code);
        string text = code.Replace(" ", "", StringComparison.Ordinal);
        if (text.Equals("lte", StringComparison.OrdinalIgnoreCase))
        {
            return Lte;
        }

        text = text is ['(', .. var inner, ')'] ? inner : text;
        text = text is ['1', ',', .. var ratio] ? ratio : text;
        if (text.Split('/') is not [{ Length: > 0 } feedForward, { Length: > 0 } feedback])
        {
            throw Require.Invalid(
                nameof(code), $"'{code}' is not a code; write feed-forward/feedback in octal, such as 5/7, or lte.");
        }

        var parsed = new RscCode(ParseTaps(feedForward, code), ParseTaps(feedback, code));
        if (!IsRecursive(parsed.FeedForwardTaps, parsed.FeedbackTaps))
        {
            throw Require.Invalid(
                nameof(code),
                $"'{code}' is not recursive; the feedback needs a delay and must differ from the feed-forward.");
        }

        return parsed;
    }

    /// <summary>Encodes from state 0.</summary>
    /// <param name="input">The bits to encode, one to a byte.</param>
    /// <param name="parity">Receives one parity bit for each input bit.</param>
    /// <param name="tail">
    /// Receives the 2·<see cref="Memory"/> bits that return the encoder to state 0, input and parity in turn.
    /// Leave it empty for an open trellis.
    /// </param>
    /// <exception cref="ArgumentException">A length is wrong, or an input is not 0 or 1.</exception>
    public void Encode(ReadOnlySpan<byte> input, Span<byte> parity, Span<byte> tail = default)
    {
        Bit.RequireBits(input);
        Require.Length(parity.Length, input.Length, "parity bits", nameof(parity));
        Require.Length(tail.Length, tail.IsEmpty ? 0 : 2 * Memory, "tail bits", nameof(tail));
        RscEncoder.For(this).Encode(input, parity, tail);
    }

    /// <summary>The code as <see cref="Parse"/> reads it, both polynomials at one width: <c>15/13</c>.</summary>
    /// <returns>The two octal polynomials.</returns>
    public override string ToString() => $"{ToOctal(FeedForwardTaps)}/{ToOctal(FeedbackTaps)}";

    /// <summary>
    /// The input (bit 1) and parity (bit 0) on a branch. Bit i of a branch is the value that entered the shift
    /// register i steps ago, so it leaves state <c>branch &gt;&gt; 1</c> and enters <c>branch % StateCount</c>.
    /// </summary>
    internal int Label(int branch) =>
        ((int.PopCount(branch & FeedbackTaps) & 1) << 1) | (int.PopCount(branch & FeedForwardTaps) & 1);

    /// <summary>The branch taken from <paramref name="state"/> on <paramref name="input"/>.</summary>
    internal int Branch(int state, int input) => (state << 1) | (input ^ (Label(state << 1) >> 1));

    /// <summary>True if the feedback has a delay and does not cancel against the feed-forward.</summary>
    internal static bool IsRecursive(int feedForwardTaps, int feedbackTaps) =>
        feedbackTaps != 1 && feedbackTaps != feedForwardTaps;

    private static int ParseTaps(string octal, string code)
    {
        int value = 0;
        foreach (char digit in octal)
        {
            if (digit is < '0' or > '7')
            {
                throw Require.Invalid(
                    nameof(code), $"'{code}' has '{digit}', but octal polynomials use the digits 0 to 7.");
            }

            value = (value * 8) + (digit - '0');
            if (value >= 2 << MaxMemory)
            {
                throw Require.Invalid(
                    nameof(code), $"'{code}' has over 16 states; the largest polynomial is 37 (octal).");
            }
        }

        return value > 0
            ? Reverse(value, int.Log2(value) + 1)
            : throw Require.Invalid(
                nameof(code), $"'{code}' has a zero polynomial; each must be from 1 to 37 (octal).");
    }

    internal static int Reverse(int bits, int width)
    {
        int reversed = 0;
        for (int i = 0; i < width; i++)
        {
            reversed = (reversed << 1) | ((bits >> i) & 1);
        }

        return reversed;
    }

    private string ToOctal(int taps) => Convert.ToString(Reverse(taps, Memory + 1), 8);
}
