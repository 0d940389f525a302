namespace TurboCoupling.Tests;

/// <summary>Belief propagation over a whole chain in double precision, with fixed iterations and rounds.</summary>
internal sealed class PlainSoftDecoder
{
    private readonly PlainGraph _graph;
    private readonly bool _isCoupled;

    // By variable: the channel's LLR plus all extrinsics.
    private readonly double[] _total;
    private readonly Dictionary<int[], double[]> _extrinsics = [];

    public PlainSoftDecoder(CoupledCode code, float[] llrs)
    {
        (_graph, _isCoupled) = (new PlainGraph(code), code.Graph.IsCoupled);
        _total = new double[_graph.Count];
        Permute.Scatter<double>([.. llrs.Select(llr => (double)llr)], [.. _graph.Sent], _total);
    }

    /// <summary>The a-posteriori LLRs of the information.</summary>
    public double[] Decode(int iterations, int rounds)
    {
        int[] blocks = [.. Enumerable.Range(0, _graph.Blocks.Count)];
        int[] round = [.. blocks, .. Enumerable.Reverse(blocks).Skip(1)];
        foreach (int block in _isCoupled ? Enumerable.Repeat(round, rounds).SelectMany(r => r) : blocks)
        {
            foreach (var steps in Enumerable.Repeat(_graph.Blocks[block], iterations).SelectMany(all => all))
            {
                Run(steps);
            }
        }

        return [.. _graph.Information.SelectMany(bits => bits).Select(bit => _total[bit])];
    }

    private void Run(PlainGraph.Steps steps)
    {
        double[] inputs = Others(steps.Inputs), parities = Others(steps.Parities);
        var found = PlainBcjr.Run(steps.Trellis.Code, inputs, parities, steps.Trellis.TailSteps > 0, SoftAlgorithm.Map);
        Replace(steps.Inputs, found.Input);
        Replace(steps.Parities, found.Parity);
    }

    private double[] Others(int[] positions)
    {
        _extrinsics.TryAdd(positions, new double[positions.Length]);
        double[] own = _extrinsics[positions];
        return [.. positions.Select((bit, i) => bit == PlainGraph.Zero ? 1e3 : _total[bit] - own[i])];
    }

    private void Replace(int[] positions, double[] extrinsics)
    {
        for (int i = 0; i < positions.Length; i++)
        {
            double finite = Math.Clamp(extrinsics[i], -1e3, 1e3);

            // On a chain, what lies beyond the knee counts three quarters.
            finite -= _isCoupled ? (finite - Math.Clamp(finite, -3, 3)) / 4 : 0;
            _total[positions[i]] += finite - _extrinsics[positions][i];
            _extrinsics[positions][i] = finite;
        }
    }
}
