using System.Numerics;

namespace TurboCoupling;

/// <summary>
/// The rate-1/3 component code, which knows nothing of coupling. Its word has <see cref="WordLength"/> positions:
/// K inputs, K upper parities, K lower parities, the upper tail and the lower tail. A tail is input and parity in turn.
/// </summary>
internal sealed class TurboCode(RscCode upper, RscCode lower, int[] permutation, bool hasTails)
{
    private readonly RscEncoder _upperEncoder = RscEncoder.For(upper), _lowerEncoder = RscEncoder.For(lower);

    public RscCode Upper => upper;

    public RscCode Lower => lower;

    /// <summary>At step i the lower encoder takes input <c>Permutation[i]</c>.</summary>
    public ReadOnlySpan<int> Permutation => permutation;

    public bool HasTails => hasTails;

    /// <summary>K.</summary>
    public int InputLength => permutation.Length;

    public int UpperSteps => InputLength + (hasTails ? upper.Memory : 0);

    public int LowerSteps => InputLength + (hasTails ? lower.Memory : 0);

    /// <summary>The steps of the longer trellis.</summary>
    public int MaxSteps => Math.Max(UpperSteps, LowerSteps);

    /// <summary>The states of the larger trellis.</summary>
    public int MaxStates => Math.Max(upper.StateCount, lower.StateCount);

    public int UpperParityStart => InputLength;

    public int LowerParityStart => 2 * InputLength;

    public int UpperTailStart => 3 * InputLength;

    public int LowerTailStart => UpperTailStart + (hasTails ? 2 * upper.Memory : 0);

    public int WordLength => LowerTailStart + (hasTails ? 2 * lower.Memory : 0);

    /// <summary>
    /// The tail positions that close stream 0 (input), 1 (upper parity) or 2 (lower parity). Dealing them out in turn
    /// is the order of LTE, carried over to any memory.
    /// </summary>
    public IEnumerable<int> TailOfStream(int stream)
    {
        for (int position = UpperTailStart + stream; position < WordLength; position += 3)
        {
            yield return position;
        }
    }

    /// <summary>Fills in the parities and tails of a word whose inputs are set, using K values of scratch.</summary>
    public void Encode<T>(Span<T> word, Span<T> scratch)
        where T : unmanaged, IBinaryInteger<T>
    {
        int k = InputLength;
        _upperEncoder.Encode(word[..k], word.Slice(UpperParityStart, k), word[UpperTailStart..LowerTailStart]);
        Permute.Gather(word[..k], permutation, scratch);
        _lowerEncoder.Encode(scratch[..k], word.Slice(LowerParityStart, k), word[LowerTailStart..WordLength]);
    }
}
