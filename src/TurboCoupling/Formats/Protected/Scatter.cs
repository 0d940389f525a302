namespace TurboCoupling;

/// <summary>
/// Deals a span's code symbols out to its packets, one to each packet in every round and in a new order each time.
/// Whichever packets are lost, the erasures then look random and spread evenly along the chain. When the symbols run
/// out, dealing starts again from the first.
/// </summary>
internal sealed class Scatter(SpanHeader header, int codeSymbols)
{
    private readonly int[] _order = [.. Enumerable.Range(0, header.PacketCount)];
    private readonly int[] _symbols = new int[header.PacketCount];
    private Rng _rng = new(Rng.Derive(header.Code.Seed, RandomStream.Scatter));
    private int _dealt;

    /// <summary>For each packet, the index of the code symbol that it carries next.</summary>
    public ReadOnlySpan<int> NextRound()
    {
        _rng.Shuffle<int>(_order);
        for (int packet = 0; packet < _order.Length; packet++)
        {
            int slot = _dealt + _order[packet];
            _symbols[packet] = slot < codeSymbols ? slot : slot % codeSymbols;
        }

        _dealt += _order.Length;
        return _symbols;
    }
}
