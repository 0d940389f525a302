using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The symbols of a stripe's intact packets, laid out round by round so that putting them back in the order of the
/// codeword stays in the cache. Thread-safe between calls of <see cref="Take"/>.
/// </summary>
internal sealed class ErasureEvidence
{
    // A cache line of each round is written at a time.
    private const int PacketsAtOnce = 16;

    private static readonly uint[] Zeros = new uint[StripeHeader.MaxPacketSymbols];

    private uint[] _rounds = [];
    private bool[] _isLost = [];

    /// <summary>Takes the symbols of each packet; null for those that are lost.</summary>
    public void Take(StripeCode code, uint[]?[] packets)
    {
        int length = packets.Length * code.PacketSymbols;
        _rounds = _rounds.Length < length ? GC.AllocateUninitializedArray<uint>(length) : _rounds;
        _isLost = Array.ConvertAll(packets, packet => packet is null);
        Transpose(packets, code.PacketSymbols);
    }

    /// <summary>Collects the symbols that were dealt in some hands. Erased ones are zero.</summary>
    public void Gather(IEnumerable<Dealing.Hand> hands, Symbols target)
    {
        target.Values.Span.Clear();
        target.Erased.Span.Fill(true);
        foreach (Dealing.Hand hand in hands)
        {
            Gather(hand, target[hand.Start..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Transpose(uint[]?[] packets, int rounds)
    {
        uint[][] sources = Array.ConvertAll(packets, packet => packet ?? Zeros);
        for (int first = 0; first < sources.Length; first += PacketsAtOnce)
        {
            ReadOnlySpan<uint[]> some = sources.AsSpan(first, Math.Min(PacketsAtOnce, sources.Length - first));
            for (int round = 0; round < rounds; round++)
            {
                Span<uint> line = _rounds.AsSpan((round * sources.Length) + first, some.Length);
                for (int i = 0; i < some.Length; i++)
                {
                    line[i] = some[i][round];
                }
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Gather(Dealing.Hand hand, Symbols target)
    {
        ReadOnlySpan<ushort> packets = hand.Packets.Span;
        ReadOnlySpan<bool> isLost = _isLost;
        ReadOnlySpan<uint> round = _rounds.AsSpan(hand.Round * isLost.Length, isLost.Length);
        Span<uint> values = target.Values.Span[..packets.Length];
        Span<bool> erased = target.Erased.Span[..packets.Length];
        for (int i = 0; i < packets.Length; i++)
        {
            values[i] |= round[packets[i]];
            erased[i] &= isLost[packets[i]];
        }
    }
}
