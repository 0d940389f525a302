namespace TurboCoupling;

/// <summary>Reads the interleaver back from a graph.</summary>
internal static class GraphPermutation
{
    /// <summary>
    /// For each step of the second trellis, a step of the first that reads the same bit of some block.
    /// </summary>
    /// <remarks>
    /// Where the two do not read the same bits, this is still a permutation of the second one's steps.
    /// </remarks>
    public static int[] Of(CodeGraph graph)
    {
        // The steps of each trellis are sorted by the bit that they read, so that steps of equal rank read the same
        // bit. One long holds the whole key: the bit's number in its own block, how far back that block is, and the
        // step. The widths suit the largest memory, 1000, and the longest trellis, of 2²³ steps.
        const int StepBits = 23, DistanceBits = 10;
        long[] keys = Array.ConvertAll(graph.Origins(), origin => ((long)origin.Bit << DistanceBits) + origin.Delay);

        int[] StepsByBit(int trellis, int length)
        {
            ReadOnlySpan<int> inputs = graph.Inputs(trellis);
            long[] steps = new long[length];
            for (int step = 0; step < length; step++)
            {
                steps[step] = ((step < inputs.Length ? keys[inputs[step]] : 0) << StepBits) + step;
            }

            Array.Sort(steps);
            return Array.ConvertAll(steps, key => (int)(key & ((1 << StepBits) - 1)));
        }

        int[] permutation = new int[graph.Inputs(1).Length];
        Permute.Scatter<int>(StepsByBit(0, permutation.Length), StepsByBit(1, permutation.Length), permutation);
        return permutation;
    }
}
