namespace TurboCoupling;

/// <summary>
/// Draws a code by rows. A scheme draws a <em>base graph</em> of K/16 steps, and every bit and step of that becomes a
/// row of 16. A trellis is then 16 segments, and step r of each reads one bit of the same row, so a decoder can move
/// them all at once. Which bit each segment reads is a rotation of the row.
/// </summary>
/// <remarks>
/// The information and the sent parity bits are in rows too: base bit b becomes the bits 16·b to 16·b + 15.
/// </remarks>
internal static class Lifting
{
    public const int Lanes = 16;

    /// <summary>The graph, and its interleaver. A seed must give the same ones in every release.</summary>
    /// <exception cref="ArgumentException">K does not suit the ensemble or the interleaver.</exception>
    public static (CodeGraph Graph, int[] Permutation) Draw(
        Ensemble ensemble, int blockLength, Interleaver interleaver, bool hasTails, long seed)
    {
        if (blockLength % Lanes != 0)
        {
            int above = RoundUp(blockLength);
            string nearest = above == Lanes ? $"{Lanes}" : Invariant($"{above - Lanes} or {above}");
            throw Require.Invalid(
                nameof(blockLength),
                $"K of a lifted code must be a multiple of {Lanes}, such as {nearest}, not {blockLength}.");
        }

        Construction construction = ensemble.Construction;
        if (!construction.IsParallel && !interleaver.IsDrawn)
        {
            throw Require.Invalid(
                nameof(interleaver), $"Lifted {construction.Name} needs a random or s-random interleaver.");
        }

        // A random interleaver is drawn for the rows. One that is given, such as QPP, already implies theirs.
        int rows = construction.InterleaverLength(blockLength) / Lanes;
        int[]? given = interleaver.IsDrawn ? null : RequireRows(interleaver.Draw(blockLength, seed));
        int[] ofRows = given is null ? interleaver.Draw(rows, seed) : [.. given[..rows].Select(step => step % rows)];
        var draw = new CodeDraw(ensemble, interleaver, ofRows, hasTails, seed) { StepsPerRow = Lanes };
        CodeGraph graph = construction.Draw(draw);

        Rng rng = draw.Random(RandomStream.Rotations);
        int[][] rotations = [.. graph.Shape.Trellises.ToArray().Select(trellis => new int[trellis.Length])];
        foreach (int[] ofTrellis in rotations)
        {
            for (int row = 0; row < ofTrellis.Length; row++)
            {
                ofTrellis[row] = rng.NextBelow(Lanes);
            }
        }

        if (interleaver.IsSpread)
        {
            (graph, ofRows) = construction.IsParallel ? ShorteningSpreader.Spread(graph, ofRows) : (graph, ofRows);
            RotationSpreader.Spread(graph, rotations);
        }

        // Segment s reads lane s + rotation of a row. Under a given interleaver the lower trellis has no rotations of
        // its own: each of its steps reads the lane of the upper step that the interleaver names.
        int Lane(int trellis, int step) =>
            ((step / rotations[trellis].Length) + rotations[trellis][step % rotations[trellis].Length]) % Lanes;
        graph = Lift(graph, given is null ? Lane : (trellis, step) => Lane(0, trellis == 0 ? step : given[step]));
        return (graph, given ?? (construction.IsParallel ? Interleave(ofRows, rotations) : GraphPermutation.Of(graph)));
    }

    /// <summary>The least K from this one on that can be lifted.</summary>
    public static int RoundUp(int blockLength) => (blockLength + Lanes - 1) / Lanes * Lanes;

    /// <summary>Refuses a permutation unless the 16 segments read one and the same row at each step.</summary>
    private static int[] RequireRows(int[] permutation)
    {
        int rows = permutation.Length / Lanes;
        for (int step = rows; step < permutation.Length; step++)
        {
            if ((permutation[step] - permutation[step - rows]) % rows != 0)
            {
                throw Require.Invalid(
                    "interleaver",
                    $"To be lifted, indices {rows} apart must be equal modulo {rows}: see {step - rows} and {step}.");
            }
        }

        return permutation;
    }

    /// <summary>
    /// For each step of the lower trellis, the step of the upper one that reads the same lane of its row.
    /// </summary>
    private static int[] Interleave(int[] ofRows, int[][] rotations)
    {
        int rows = ofRows.Length;
        int[] permutation = new int[rows * Lanes];
        for (int row = 0; row < rows; row++)
        {
            int turn = Lanes + rotations[1][row] - rotations[0][ofRows[row]];
            for (int segment = 0; segment < Lanes; segment++)
            {
                permutation[(segment * rows) + row] = ((segment + turn) % Lanes * rows) + ofRows[row];
            }
        }

        return permutation;
    }

    /// <param name="graph">The base graph.</param>
    /// <param name="lane">Which bit of its row a trellis reads at a step.</param>
    private static CodeGraph Lift(CodeGraph graph, Func<int, int, int> lane)
    {
        BlockShape small = graph.Shape;
        var shape = new BlockShape(
            Lanes * small.Information,
            small.HasTails,
            [.. small.Trellises.ToArray().Select(trellis => (trellis.Code, Lanes * trellis.Length))]);
        int firstTail = small.Trellises[0].FirstTail;

        // The number in the lifted graph of one lane of a base bit.
        int Bit(int bit, int at)
        {
            if (bit < small.Information)
            {
                return (Lanes * bit) + at;
            }

            if (bit >= small.FirstInherited)
            {
                return shape.FirstInherited + (Lanes * (bit - small.FirstInherited)) + at;
            }

            // The tail bits and the zero stay single bits.
            if (bit >= firstTail)
            {
                return bit + shape.Zero - small.Zero;
            }

            // Parity bits are numbered by their steps, so a row of them has one in each segment.
            int index = 0;
            while (bit >= small.Trellises[index].Parities.End.Value)
            {
                index++;
            }

            Trellis trellis = small.Trellises[index];
            return shape.Trellises[index].FirstParity + (at * trellis.Length) + bit - trellis.FirstParity;
        }

        int[] Rows(ReadOnlySpan<int> bits)
        {
            var lifted = new List<int>(Lanes * bits.Length);
            foreach (int bit in bits)
            {
                for (int at = 0; at < (bit < firstTail ? Lanes : 1); at++)
                {
                    lifted.Add(Bit(bit, at));
                }
            }

            return [.. lifted];
        }

        int[][] inputs = [.. shape.Trellises.ToArray().Select(trellis => new int[trellis.Length])];
        for (int trellis = 0; trellis < inputs.Length; trellis++)
        {
            ReadOnlySpan<int> rows = graph.Inputs(trellis);
            for (int step = 0; step < inputs[trellis].Length; step++)
            {
                inputs[trellis][step] = Bit(rows[step % rows.Length], lane(trellis, step));
            }
        }

        int[][] inherited = [.. Enumerable.Range(1, graph.Memory).Select(distance => Rows(graph.Sources(distance)))];
        return new CodeGraph(shape, inputs, inherited, Rows(graph.SentParities));
    }
}
