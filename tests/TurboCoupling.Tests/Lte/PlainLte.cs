namespace TurboCoupling.Tests;

/// <summary>3GPP TS 36.212 section 5.1, step by step and with its NULL bits, for comparison.</summary>
internal static class PlainLte
{
    private static readonly int[] ColumnOrder =
    [
        0, 16, 8, 24, 4, 20, 12, 28, 2, 18, 10, 26, 6, 22, 14, 30,
        1, 17, 9, 25, 5, 21, 13, 29, 3, 19, 11, 27, 7, 23, 15, 31,
    ];

    private static readonly int[] PowersOfA = [24, 23, 18, 17, 14, 11, 10, 7, 6, 5, 4, 3, 1, 0];
    private static readonly int[] PowersOfB = [24, 23, 6, 5, 1, 0];

    public static byte[] Encode(byte[] a, LteTransmission transmission, int softBuffer)
    {
        byte[] b = WithCrc(a, PowersOfA);
        int l = b.Length <= 6144 ? 0 : 24, c = (int)Math.Ceiling(b.Length / (6144.0 - l)), total = b.Length + (c * l);
        int plus = LteQpp.Table.First(row => c * row.K >= total).K;
        int minus = c == 1 ? 0 : LteQpp.Table.Last(row => row.K < plus).K;
        int minusCount = c == 1 ? 0 : ((c * plus) - total) / (plus - minus);
        int filler = ((c - minusCount) * plus) + (minusCount * minus) - total;
        int unit = transmission.BitsPerSymbol * transmission.Layers, symbols = transmission.CodeBits / unit;
        var rest = new Queue<byte>([.. new byte[filler], .. b]);
        List<byte> sent = [];
        for (int r = 0; r < c; r++)
        {
            byte[] block = [.. Enumerable.Range(0, (r < minusCount ? minus : plus) - l).Select(_ => rest.Dequeue())];
            block = c == 1 ? block : WithCrc(block, PowersOfB);
            int e = unit * (r <= c - (symbols % c) - 1 ? symbols / c : (int)Math.Ceiling((double)symbols / c));
            sent.AddRange(Match(block, r == 0 ? filler : 0, softBuffer / c, transmission.RedundancyVersion).Take(e));
        }

        return [.. sent];
    }

    private static byte[] WithCrc(byte[] bits, int[] powers)
    {
        byte[] rest = [.. bits, .. new byte[24]];
        for (int i = 0; i < bits.Length; i++)
        {
            foreach (int power in rest[i] == 1 ? powers : [])
            {
                rest[i + 24 - power] ^= 1;
            }
        }

        return [.. bits, .. rest[^24..]];
    }

    private static IEnumerable<byte> Match(byte[] block, int filler, int limit, int version)
    {
        int rows = (int)Math.Ceiling((block.Length + 4) / 32.0), size = 32 * rows;
        byte?[] Interleave(byte[] d, int stream)
        {
            byte?[] y =
                [.. new byte?[size - d.Length], .. d.Select((bit, k) => stream < 2 && k < filler ? null : (byte?)bit)];
            return [.. Enumerable.Range(0, size)
                .Select(k => y[(ColumnOrder[k / rows] + (32 * (k % rows)) + (stream == 2 ? 1 : 0)) % size])];
        }

        byte?[][] v = [.. LteTurboCode.Of(block.Length).Encode(block).Chunk(block.Length + 4).Select(Interleave)];
        byte?[] w = [.. v[0], .. v[1].Zip(v[2]).SelectMany(pair => (byte?[])[pair.First, pair.Second])];
        int ncb = Math.Min(limit, w.Length), k0 = rows * ((2 * (int)Math.Ceiling(ncb / (8.0 * rows)) * version) + 2);
        return Enumerable.InfiniteSequence(k0, 1).Select(j => w[j % ncb]).OfType<byte>();
    }
}
