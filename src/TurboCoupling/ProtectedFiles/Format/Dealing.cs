using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Deals a stripe's code symbols out to its packets, one to each packet in every round and in a new order each time.
/// Whichever packets are lost, the erasures then look random and spread evenly along the chain. When the symbols run
/// out, dealing starts again from the first. Immutable.
/// </summary>
internal sealed class Dealing
{
    // The packet that gets each symbol dealt.
    private readonly ushort[] _takers;
    private readonly int _packets, _codeSymbols;

    public Dealing(StripeHeader header, int codeSymbols)
    {
        (_packets, _codeSymbols) = (header.PacketCount, codeSymbols);
        _takers = GC.AllocateUninitializedArray<ushort>(_packets * header.PacketSymbols);
        var rng = new Rng(Rng.Derive(header.Code.Seed, RandomStream.Dealing));
        int[] order = [.. Enumerable.Range(0, _packets)];
        for (int dealt = 0; dealt < _takers.Length; dealt += _packets)
        {
            rng.Shuffle<int>(order);
            Invert(order, _takers.AsSpan(dealt, _packets));
        }
    }

    /// <summary>Every place to which the <paramref name="count"/> code symbols from one on were dealt.</summary>
    public IEnumerable<Hand> Find(int first, int count)
    {
        for (int start = first; start < _takers.Length; start += _codeSymbols)
        {
            for (int at = start, end = Math.Min(start + count, _takers.Length); at < end;)
            {
                int round = at / _packets, length = Math.Min(end, (round + 1) * _packets) - at;
                yield return new Hand(at - start, round, _takers.AsMemory(at, length));
                at += length;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Invert(ReadOnlySpan<int> order, Span<ushort> takers)
    {
        for (int packet = 0; packet < order.Length; packet++)
        {
            takers[order[packet]] = (ushort)packet;
        }
    }

    /// <summary>Consecutive code symbols that were dealt in one round.</summary>
    /// <param name="Start">The first, counted from the first that was asked for.</param>
    /// <param name="Round">Their place in their packets.</param>
    /// <param name="Packets">The packet of each.</param>
    internal readonly record struct Hand(int Start, int Round, ReadOnlyMemory<ushort> Packets);
}
