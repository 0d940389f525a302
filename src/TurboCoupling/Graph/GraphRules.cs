namespace TurboCoupling;

/// <summary>What a <see cref="CodeGraph"/> must keep to, since the decoders follow its numbers unchecked.</summary>
internal static class GraphRules
{
    /// <summary>
    /// The most inputs of one block at which a bit may stand. A decoder's work grows with the square of that number.
    /// </summary>
    public const int MaxPositions = 32;

    /// <param name="graph">The graph.</param>
    /// <param name="isSerial">Whether a trellis may read the parities of those before it in its block.</param>
    /// <exception cref="ArgumentException">A rule is broken; the message names it.</exception>
    public static void Check(CodeGraph graph, bool isSerial = false)
    {
        BlockShape shape = graph.Shape;
        RequireDistinct(shape, graph.SentParities, shape.Information, shape.OwnBits, "The sent checks");
        int[] readers = new int[shape.OwnBits], positions = CountPositions(graph, isSerial);
        for (int distance = 1, tails = shape.Trellises[0].FirstTail; distance <= graph.Memory; distance++)
        {
            RequireDistinct(shape, graph.Sources(distance), 0, tails, Invariant($"The bits shared at {distance}"));
            foreach (int bit in graph.Sources(distance))
            {
                Require.InRange(++readers[bit], 0, MaxPositions, "The number of blocks that read a bit", nameof(graph));
            }
        }

        if (positions.AsSpan(shape.FirstInherited).IndexOf(0) is >= 0 and int unread)
        {
            throw Require.Invalid(nameof(graph), $"No trellis reads inherited bit {shape.FirstInherited + unread}.");
        }
    }

    private static int[] CountPositions(CodeGraph graph, bool isSerial)
    {
        BlockShape shape = graph.Shape;
        int[] positions = new int[graph.BitCount];
        for (int trellis = 0; trellis < shape.Trellises.Length; trellis++)
        {
            Require.Length(graph.Inputs(trellis).Length, shape.Trellises[trellis].Length, "inputs", nameof(graph));
            int unreadable = isSerial ? shape.Trellises[trellis].FirstParity : shape.Information;
            foreach (int bit in graph.Inputs(trellis))
            {
                if ((uint)bit >= graph.BitCount || (bit >= unreadable && bit < shape.Zero))
                {
                    throw Require.Invalid(nameof(graph), $"Input {bit} is no information, zero or inherited bit.");
                }

                positions[bit] += bit == shape.Zero ? 0 : 1;
                Require.InRange(positions[bit], 0, MaxPositions, "The number of inputs that read a bit", nameof(graph));
            }
        }

        return positions;
    }

    private static void RequireDistinct(BlockShape shape, ReadOnlySpan<int> bits, int first, int end, string what)
    {
        var seen = new HashSet<int>(bits.Length);
        foreach (int bit in bits)
        {
            if (bit < first || bit >= end || !seen.Add(bit))
            {
                throw Require.Invalid("graph", $"{what} must differ and be from {first} to {end - 1}, unlike {bit}.");
            }

            foreach (Trellis trellis in shape.Trellises)
            {
                int step = bit - trellis.FirstParity;
                if (trellis.Code.SideTaps != 0 && (uint)step < trellis.Length && step % 2 == 0)
                {
                    throw Require.Invalid("graph", $"{what} include {bit}, but a side input has no parity.");
                }
            }
        }
    }
}
