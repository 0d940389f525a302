namespace TurboCoupling.Tests;

/// <summary>Belief propagation over a whole chain in double precision, with fixed iterations and rounds.</summary>
internal sealed class PlainSoftDecoder
{
    private readonly PlainGraph _graph;
    private readonly bool _isCoupled;

    // By variable: the channel's LLR plus all extrinsics, and that sum as its own block last saw it.
    private readonly double[] _total, _posterior;
    private readonly Dictionary<int[], double[]> _extrinsics = [];
    private readonly Dictionary<PlainGraph.Steps, double[]> _seen = [];

    public PlainSoftDecoder(CoupledCode code, float[] llrs)
    {
        (_graph, _isCoupled) = (new PlainGraph(code), code.Graph.IsCoupled);
        (_total, _posterior) = (new double[_graph.Count], new double[_graph.Count]);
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

            // A bit that its block reads keeps the posterior of its last position there.
            foreach (int bit in _graph.Information[block])
            {
                _posterior[bit] = _total[bit];
            }

            foreach (var steps in _graph.Blocks[block])
            {
                for (int step = 0; step < steps.Inputs.Length; step++)
                {
                    int bit = steps.Inputs[step];
                    _posterior[bit] = _graph.Information[block].Contains(bit) ? _seen[steps][step] : _posterior[bit];
                }
            }
        }

        return [.. _graph.Information.SelectMany(bits => bits).Select(bit => _posterior[bit])];
    }

    private void Run(PlainGraph.Steps steps)
    {
        double[] inputs = Others(steps.Inputs), parities = Others(steps.Parities);
        var found = PlainBcjr.Run(steps.Trellis.Code, inputs, parities, steps.Trellis.TailSteps > 0, SoftAlgorithm.Map);
        Replace(steps.Inputs, found.Input);
        Replace(steps.Parities, found.Parity);
        _seen[steps] = [.. inputs.Zip(found.Input, (prior, extrinsic) => prior + extrinsic)];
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
            _total[positions[i]] += finite - _extrinsics[positions][i];
            _extrinsics[positions][i] = finite;
        }
    }
}
