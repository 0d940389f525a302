using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The checks of the <see cref="OuterParity"/> that a turbo decoder's decisions fail, in the lanes of one
/// <see cref="PacketLlrs"/>.
/// </summary>
/// <remarks>
/// In its error floor a turbo decoder settles on a codeword that differs from the true one in a few bits. It grows
/// quite sure of those, so their LLRs do not give them away. But they lie in failed checks, and with that as a-priori
/// information a second decoding finds the true codeword.
/// </remarks>
internal sealed record OuterSyndrome
{
    // A tiny message has so few checks that a few wrong bits fail a large share of them. Up to so many failures in one
    // lane are allowed whatever the share.
    private const int FewChecks = 6;

    private readonly OuterParity _parity;
    private readonly ReadOnlyMemory<uint> _decisions;
    private readonly int _shift;

    // For each check, a bit for each lane that fails it.
    private readonly byte[] _failedLanes;

    /// <param name="parity">The checks.</param>
    /// <param name="decisions">The message, which must stay as it is while this object is in use.</param>
    /// <param name="byteIndex">The byte of each symbol, from 0 to 3.</param>
    public OuterSyndrome(OuterParity parity, ReadOnlyMemory<uint> decisions, int byteIndex)
    {
        (_parity, _decisions, _shift) = (parity, decisions, PacketLlrs.Lanes * byteIndex);
        _failedLanes = Array.ConvertAll(parity.Syndrome(decisions.Span), sum => (byte)(sum >> _shift));
    }

    /// <summary>
    /// The magnitudes of the a-priori LLR that are tried in turn, until no check fails. The first usually suffices,
    /// while 1 is often too weak to move the decoder. The calibration `SoftRepairTuning` tries each.
    /// </summary>
    public static IReadOnlyList<float> PriorLlrs { get; } = [3, 4, 2, 6];

    /// <summary>The one that <see cref="AddPriors"/> uses.</summary>
    public float PriorLlr { get; init; }

    public bool IsClean => !_failedLanes.AsSpan().ContainsAnyExcept((byte)0);

    /// <summary>
    /// Whether only a few bits are wrong in every lane. A lane in which decoding has stalled fails about half of its
    /// checks, and one in the floor at most two for each wrong bit. The limits lie between the two.
    /// </summary>
    public bool IsFloor =>
        Enumerable.Range(0, PacketLlrs.Lanes).Max(FailedChecks) <= Math.Max(FewChecks, _failedLanes.Length / 3)
        && Enumerable.Range(0, PacketLlrs.Lanes).Average(FailedChecks) <= _failedLanes.Length / 4.0;

    /// <summary>
    /// Adds a-priori LLRs to one lane of the message, from symbol <paramref name="start"/> on. Each of a bit's checks
    /// speaks for its last decision if it holds, and against that if it fails.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddPriors(int lane, int start, Span<float> llrs)
    {
        ReadOnlySpan<uint> decisions = _decisions.Span[start..];
        float prior = PriorLlr;
        for (int i = 0; i < Math.Min(llrs.Length, _parity.Symbols - start); i++)
        {
            var (first, second) = _parity.Checks(start + i);
            int support = Sign(_failedLanes[first], lane)
                + (second < _failedLanes.Length ? Sign(_failedLanes[second], lane) : 0);
            llrs[i] += prior * support * Sign((int)(decisions[i] >> _shift), lane);
        }
    }

    private static int Sign(int bits, int lane) => 1 - (2 * ((bits >> lane) & 1));

    private int FailedChecks(int lane) => _failedLanes.Count(lanes => Sign(lanes, lane) < 0);
}
