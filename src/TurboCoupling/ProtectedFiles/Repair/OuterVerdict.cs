using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// What the <see cref="OuterParity"/> says of a turbo decoder's decisions in the lanes of a <see cref="ByteEvidence"/>.
/// </summary>
/// <remarks>
/// An error floor is a few light codewords, of which a turbo decoder grows quite sure, so its LLRs do not find them.
/// But their bits lie in failed checks, and with that as a prior it finds the true codeword.
/// </remarks>
internal sealed record OuterVerdict
{
    // So many failed checks count as a floor however few checks there are.
    private const int FewParities = 6;

    // The LLR that a check gives to each of its bits, for the decision if it holds and against it otherwise.
    private static readonly float[] Strengths = [3, 4, 2, 6];

    private readonly OuterParity _parity;
    private readonly ReadOnlyMemory<uint> _decisions;
    private readonly int _shift;

    // For each check the lanes that fail it.
    private readonly byte[] _fails;

    /// <param name="parity">The checks.</param>
    /// <param name="decisions">The message, which must stay as it is while the verdict is in use.</param>
    /// <param name="place">The byte of each symbol, from 0 to 3.</param>
    public OuterVerdict(OuterParity parity, ReadOnlyMemory<uint> decisions, int place)
    {
        (_parity, _decisions, _shift) = (parity, decisions, ByteEvidence.Lanes * place);
        _fails = Array.ConvertAll(parity.Syndrome(decisions.Span), sum => (byte)(sum >> _shift));
    }

    /// <summary>How often decoding with the checks as a prior is worth trying.</summary>
    public static int Attempts => Strengths.Length;

    /// <summary>Which of those attempts <see cref="AddPriors"/> serves.</summary>
    public int Attempt { get; init; }

    public bool IsClean => !_fails.AsSpan().ContainsAnyExcept((byte)0);

    /// <summary>Whether every lane is nearly right. One that is not fails about half of its checks.</summary>
    public bool IsFloor =>
        Enumerable.Range(0, ByteEvidence.Lanes).Max(Failed) <= Math.Max(FewParities, _fails.Length / 3)
        && Enumerable.Range(0, ByteEvidence.Lanes).Average(Failed) <= _fails.Length / 4.0;

    /// <summary>Adds to the LLRs of one lane of the message, from symbol <paramref name="start"/> on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPriors(int lane, int start, Span<float> llrs)
    {
        ReadOnlySpan<uint> decisions = _decisions.Span[start..];
        float strength = Strengths[Attempt];
        for (int i = 0; i < Math.Min(llrs.Length, _parity.Symbols - start); i++)
        {
            var (first, second) = _parity.Checks(start + i);
            int support = Sign(_fails[first], lane) + (second < _fails.Length ? Sign(_fails[second], lane) : 0);
            llrs[i] += strength * support * Sign((int)(decisions[i] >> _shift), lane);
        }
    }

    private static int Sign(int bits, int lane) => 1 - (2 * ((bits >> lane) & 1));

    private int Failed(int lane) => _fails.Count(lanes => Sign(lanes, lane) < 0);
}
