using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>
/// Which of a block's bits go where in its symbols, in the order that <see cref="Pam"/> reads. Thread-safe.
/// </summary>
/// <remarks>
/// Bit b of a symbol is bit b/2 of its I value if b is even, and of its Q value otherwise. For each chunk of symbols
/// the table holds the first bits of all I values, those of all Q values, then their second bits, and so on. Positions
/// past the block's end fill its last symbol.
/// </remarks>
internal static class SymbolOrder
{
    // The cache of tables is emptied when it holds more than this. The limits are choices that bound its memory.
    private const int MostTables = 64, MostPositions = 1 << 25;

    private static readonly ConcurrentDictionary<(int, int, bool), Table> Tables = new();

    // The table that was used last. It spares most look-ups, which allocate until the JIT has optimised the dictionary.
    private static volatile Table? _latest;

    public static int[] For(int length, Modulation modulation, bool interleaved)
    {
        (int, int, bool) key = (length, modulation.BitsPerSymbol, interleaved);
        Table? table = _latest;
        if (table?.Key != key && !Tables.TryGetValue(key, out table))
        {
            if (Tables.Count >= MostTables || Tables.Values.Sum(one => (long)one.Order.Length) > MostPositions)
            {
                Tables.Clear();
            }

            int[] order = Arrange(length, modulation, interleaved ? BitInterleaver(length) : null);
            Tables[key] = table = new Table(key, order);
        }

        _latest = table;
        return table!.Order;
    }

    /// <summary>
    /// The bit that is sent in each place. As in a standard it depends on the length alone, so frames stay independent
    /// and all seeds measure the same link.
    /// </summary>
    public static int[] BitInterleaver(int length) => new Rng(length).Permutation(length);

    private static int[] Arrange(int length, Modulation modulation, int[]? interleaver)
    {
        int size = modulation.BitsPerSymbol, symbols = (int)modulation.SymbolsFor(length);
        int[] order = new int[symbols * size];
        for (int first = 0, next = 0; first < symbols; first += modulation.SymbolsPerChunk)
        {
            int end = Math.Min(symbols, first + modulation.SymbolsPerChunk);
            for (int bit = 0; bit < size; bit++)
            {
                for (int place = (first * size) + bit; place < end * size; place += size)
                {
                    order[next++] = interleaver is not null && place < length ? interleaver[place] : place;
                }
            }
        }

        return order;
    }

    private sealed record Table((int, int, bool) Key, int[] Order);
}
