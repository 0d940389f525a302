namespace TurboCoupling;

/// <summary>Makes some of a block's inputs read the same bits of earlier blocks instead of its own.</summary>
internal static class Inheritance
{
    /// <summary>Renumbers those inputs as inherited bits, and gives their sources for each distance.</summary>
    /// <param name="shape">The block.</param>
    /// <param name="inputs">For each trellis, own bits or zeros, to be changed in place. A zero stays.</param>
    /// <param name="memory">m.</param>
    /// <param name="delayed">For a trellis and a distance from 1 to m, the inputs that come from so far back.</param>
    public static int[][] Delay(BlockShape shape, int[][] inputs, int memory, Func<int, int, int[]> delayed)
    {
        int[][] inherited = new int[memory][];

        // For each own bit, the number under which it was last inherited. A number below the first of the current
        // distance is from an earlier distance, so the bit gets a new one. Inputs that read the same bit share it.
        int[] numbers = new int[shape.OwnBits];
        var sources = new List<int>();
        for (int distance = 1, first = shape.FirstInherited; distance <= memory; distance++)
        {
            for (int trellis = 0; trellis < inputs.Length; trellis++)
            {
                foreach (int step in delayed(trellis, distance))
                {
                    ref int bit = ref inputs[trellis][step];
                    if (bit != shape.Zero && numbers[bit] < first)
                    {
                        numbers[bit] = first + sources.Count;
                        sources.Add(bit);
                    }

                    bit = bit == shape.Zero ? bit : numbers[bit];
                }
            }

            inherited[distance - 1] = [.. sources];
            first += sources.Count;
            sources.Clear();
        }

        return inherited;
    }

    /// <summary>One of so many parts of a list, whose lengths differ by one at most.</summary>
    public static int[] Part(int[] all, int part, int parts) =>
        all[(int)((long)part * all.Length / parts)..(int)((part + 1L) * all.Length / parts)];
}
