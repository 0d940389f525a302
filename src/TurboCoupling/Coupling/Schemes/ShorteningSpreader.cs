namespace TurboCoupling;

/// <summary>
/// Moves the shortened inputs of each trellis to even distances, and away from the parities that are sent. What is
/// known of a trellis then varies less along it, so a wave needs fewer iterations and stalls less often.
/// </summary>
internal static class ShorteningSpreader
{
    /// <summary>The graph and its interleaver after that move. All other inputs keep their order.</summary>
    public static (CodeGraph Graph, int[] Permutation) Spread(CodeGraph graph, int[] permutation)
    {
        int[][] orders = [Order(graph, 0), Order(graph, 1)];
        int[][] inputs = [.. orders.Select((order, i) => Array.ConvertAll(order, step => graph.Inputs(i)[step]))];
        int[] movedTo = new int[permutation.Length];
        Permute.Scatter<int>([.. Enumerable.Range(0, movedTo.Length)], orders[0], movedTo);
        return (graph.WithInputs(inputs), Array.ConvertAll(orders[1], step => movedTo[permutation[step]]));
    }

    /// <summary>For each step of a trellis, the step whose input it takes over.</summary>
    private static int[] Order(CodeGraph graph, int index)
    {
        Trellis trellis = graph.Shape.Trellises[index];
        int[] steps = [.. Enumerable.Range(0, trellis.Length)];
        ILookup<bool, int> byShortening = steps.ToLookup(step => graph.Inputs(index)[step] == graph.Shape.Zero);
        Queue<int> zeros = new(byShortening[true]), others = new(byShortening[false]);

        // The zeros go to steps whose parity is punctured, and that of both neighbours too. If those are too few, any
        // punctured step will do, and failing that any step.
        HashSet<int> sent = [.. graph.SentParities];
        bool IsSent(int step) => sent.Contains(trellis.FirstParity + ((step + steps.Length) % steps.Length));
        int[] punctured = Array.FindAll(steps, step => !IsSent(step));
        int[] apart = Array.FindAll(punctured, step => !IsSent(step - 1) && !IsSent(step + 1));
        int[] room = Array.Find([apart, punctured], choice => choice.Length >= zeros.Count) ?? steps;

        HashSet<int> places =
            [.. Enumerable.Range(0, zeros.Count).Select(i => room[(int)((i + 0.5) * room.Length / zeros.Count)])];
        return Array.ConvertAll(steps, step => (places.Contains(step) ? zeros : others).Dequeue());
    }
}
