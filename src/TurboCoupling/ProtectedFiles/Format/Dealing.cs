using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Deals a stripe's code symbols out to its packets, one to each packet in every round and in a new order each time.
/// Whichever packets are lost, the erasures then look random and spread evenly along the chain. When the symbols run
/// out, dealing starts again from the first. Immutable.
/// </summary>
internal sealed class Dealing
{
    // The packet that gets each symbol, in the order of dealing. Round r is the entries from r·P to (r + 1)·P − 1.
    private readonly ushort[] _packetOf;
    private readonly int _packets, _codeSymbols;

    public Dealing(StripeHeader header, int codeSymbols)
    {
        (_packets, _codeSymbols) = (header.PacketCount, codeSymbols);
        _packetOf = GC.AllocateUninitializedArray<ushort>(_packets * header.PacketSymbols);
        var rng = new Rng(Rng.Derive(header.Code.Seed, RandomStream.Dealing));
        int[] order = [.. Enumerable.Range(0, _packets)];
        for (int dealt = 0; dealt < _packetOf.Length; dealt += _packets)
        {
            rng.Shuffle<int>(order);
            Invert(order, _packetOf.AsSpan(dealt, _packets));
        }
    }

    /// <summary>
    /// Where the <paramref name="count"/> code symbols from <paramref name="first"/> on were dealt. A symbol that was
    /// dealt more than once appears as often.
    /// </summary>
    public IEnumerable<Run> Find(int first, int count)
    {
        for (int start = first; start < _packetOf.Length; start += _codeSymbols)
        {
            for (int at = start, end = Math.Min(start + count, _packetOf.Length); at < end;)
            {
                int round = at / _packets, length = Math.Min(end, (round + 1) * _packets) - at;
                yield return new Run(at - start, round, _packetOf.AsMemory(at, length));
                at += length;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Invert(ReadOnlySpan<int> order, Span<ushort> packetOf)
    {
        for (int packet = 0; packet < order.Length; packet++)
        {
            packetOf[order[packet]] = (ushort)packet;
        }
    }

    /// <summary>Consecutive code symbols that were dealt in one round.</summary>
    /// <param name="Start">The first of them, counted from the first symbol that was asked for.</param>
    /// <param name="Round">Their place in their packets.</param>
    /// <param name="Packets">The packet of each.</param>
    internal readonly record struct Run(int Start, int Round, ReadOnlyMemory<ushort> Packets);
}
