namespace TurboCoupling.Tests;

/// <summary>
/// Textbook erasure decoding, one step and one state at a time, on one variable for each distinct bit.
/// </summary>
internal sealed class PlainErasureDecoder
{
    private readonly PlainGraph _graph;
    private readonly bool _isCoupled;
    private readonly byte[] _values;

    public PlainErasureDecoder(CoupledCode code, byte[] received)
    {
        (_graph, _isCoupled) = (new PlainGraph(code), code.Graph.IsCoupled);
        _values = [0, .. Enumerable.Repeat(Bit.Erased, _graph.Count - 1)];
        Permute.Scatter<byte>(received, [.. _graph.Sent], _values);
    }

    /// <summary>Exact BCJR: fills in every input and parity on which all paths agree.</summary>
    public static void Bcjr(RscCode code, byte[] inputs, byte[] parities, bool terminated)
    {
        int steps = inputs.Length, states = code.StateCount;
        bool[,] alpha = new bool[steps + 1, states], beta = new bool[steps + 1, states];
        PlainBranch[][] branches = PlainBranch.OfSteps(code, steps, terminated);
        IEnumerable<PlainBranch> Fitting(int step) =>
            branches[step].Where(branch => inputs[step] != 1 - branch.Input && parities[step] != 1 - branch.Parity);
        for (int state = 0; state < states; state++)
        {
            (alpha[0, state], beta[steps, state]) = (state == 0, state == 0 || !terminated);
        }

        for (int step = 0; step < steps; step++)
        {
            foreach (PlainBranch branch in Fitting(step))
            {
                alpha[step + 1, branch.To] |= alpha[step, branch.From];
            }

            foreach (PlainBranch branch in Fitting(steps - 1 - step))
            {
                beta[steps - 1 - step, branch.From] |= beta[steps - step, branch.To];
            }
        }

        for (int step = 0; step < steps; step++)
        {
            int inputsSeen = 0, paritiesSeen = 0;
            foreach (PlainBranch branch in Fitting(step).Where(b => alpha[step, b.From] && beta[step + 1, b.To]))
            {
                (inputsSeen, paritiesSeen) = (inputsSeen | (1 << branch.Input), paritiesSeen | (1 << branch.Parity));
            }

            (inputs[step], parities[step]) = ((byte)(inputsSeen - 1), (byte)(paritiesSeen - 1));
        }
    }

    public byte[] Decode(DecoderOptions options)
    {
        int blocks = _graph.Blocks.Count, window = Math.Min(options.Window ?? blocks, blocks);
        var information = new List<byte>();
        bool[] visited = new bool[blocks];
        for (int first = 0; first < blocks; first++)
        {
            int[] forth = [.. Enumerable.Range(first, first + window <= blocks ? window : 0)];
            bool changed = true;
            for (int round = 0; changed && round < (options.Rounds ?? int.MaxValue); round++)
            {
                changed = false;
                var forthAndBack = forth.Concat(forth.Reverse().Skip(1));
                foreach (int block in forthAndBack.Where(b => _isCoupled || !visited[b]))
                {
                    changed |= Visit(block, options.Iterations ?? int.MaxValue);
                    visited[block] = true;
                }
            }

            information.AddRange(_graph.Information[first].Select(variable => _values[variable]));
        }

        return [.. information];
    }

    private bool Visit(int block, int iterations)
    {
        int iteration = 0;
        while (iteration < iterations
            && _graph.Blocks[block].Aggregate(false, (any, steps) => Pass(steps) | any))
        {
            iteration++;
        }

        return iteration > 0;
    }

    private bool Pass(PlainGraph.Steps steps)
    {
        byte[] u = [.. steps.Inputs.Select(v => _values[v])], p = [.. steps.Parities.Select(v => _values[v])];
        Bcjr(steps.Trellis.Code, u, p, steps.Trellis.TailSteps > 0);
        bool changed = false;
        foreach (var (variable, value) in steps.Inputs.Zip(u).Concat(steps.Parities.Zip(p)))
        {
            if (value != Bit.Erased && _values[variable] != value)
            {
                (_values[variable], changed) = (value, true);
            }
        }

        return changed;
    }
}
