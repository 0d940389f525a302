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
        int[] own = [.. Enumerable.Range(0, graph.BitCount)];
        for (int distance = 1; distance <= graph.Memory; distance++)
        {
            graph.Sources(distance).CopyTo(own.AsSpan(graph.Inherited(distance)));
        }

        int[] StepsByBit(int trellis, int length)
        {
            int[] inputs = graph.Inputs(trellis).ToArray();
            (int, int) Key(int step) => step < inputs.Length ? (own[inputs[step]], inputs[step]) : default;
            return [.. Enumerable.Range(0, length).OrderBy(Key)];
        }

        int[] permutation = new int[graph.Inputs(1).Length];
        Permute.Scatter<int>(StepsByBit(0, permutation.Length), StepsByBit(1, permutation.Length), permutation);
        return permutation;
    }
}
