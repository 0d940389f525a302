namespace TurboCoupling.Tests;

/// <summary>Belief propagation over a whole chain in double precision, with fixed iterations and rounds.</summary>
internal sealed class PlainSoftDecoder
{
    private readonly Layout _layout;
    private readonly TurboCode _turbo;

    // By block and position in its word.
    private readonly double[][] _channel, _prior, _fromUpper, _fromLower;

    public PlainSoftDecoder(CoupledCode code, float[] llrs)
    {
        (_layout, _turbo) = (code.Layout, code.Layout.Component);
        double[][] Words() => [.. Enumerable.Range(0, code.ChainLength).Select(_ => new double[_turbo.WordLength])];
        (_channel, _prior, _fromUpper, _fromLower) = (Words(), Words(), Words(), Words());
        for (int block = 0, next = 0; block < code.ChainLength; block++)
        {
            foreach (int position in (int[])[.. _layout.Information(block), .. _layout.SentChecks])
            {
                _channel[block][position] = llrs[next++];
            }

            foreach (int position in (int[])[.. _layout.LeadingZeros(block), .. _layout.TrailingZeros(block)])
            {
                _channel[block][position] = double.PositiveInfinity;
            }
        }
    }

    /// <summary>The a-posteriori LLRs of the information.</summary>
    public double[] Decode(int iterations, int rounds)
    {
        int[] blocks = [.. Enumerable.Range(0, _layout.ChainLength)];
        int[] round = [.. blocks, .. Enumerable.Reverse(blocks).Skip(1)];
        foreach (int block in _layout.LinkCount == 0 ? blocks : Enumerable.Repeat(round, rounds).SelectMany(r => r))
        {
            Visit(block, iterations);
        }

        return [.. blocks.SelectMany(t => _layout.Information(t).ToArray().Select(i => _prior[t][i] + Found(t, i)))];
    }

    private double Found(int block, int position) => _fromUpper[block][position] + _fromLower[block][position];

    private void Visit(int block, int iterations)
    {
        _prior[block] = [.. _channel[block]];
        for (int distance = 1; distance <= _layout.Memory; distance++)
        {
            Hear(block, _layout.LinkTargets(distance), block - distance, _layout.LinkSources(distance));
            Hear(block, _layout.LinkSources(distance), block + distance, _layout.LinkTargets(distance));
        }

        int[] inOrder = [.. Enumerable.Range(0, _turbo.InputLength)], permuted = [.. _turbo.Permutation];
        for (int i = 0; i < iterations; i++)
        {
            Run(_turbo.Upper, inOrder, _turbo.UpperParityStart, _turbo.UpperTailStart, block, _fromLower, _fromUpper);
            Run(_turbo.Lower, permuted, _turbo.LowerParityStart, _turbo.LowerTailStart, block, _fromUpper, _fromLower);
        }
    }

    private void Hear(int block, ReadOnlySpan<int> here, int neighbour, ReadOnlySpan<int> there)
    {
        for (int i = 0; i < here.Length && neighbour >= 0 && neighbour < _layout.ChainLength; i++)
        {
            _prior[block][here[i]] += _channel[neighbour][there[i]] + Found(neighbour, there[i]);
        }
    }

    private void Run(
        RscCode code, int[] order, int parityStart, int tailStart, int block, double[][] told, double[][] found)
    {
        int[] tail = [.. Enumerable.Range(0, _turbo.HasTails ? code.Memory : 0).Select(step => tailStart + (2 * step))];
        int[] inputs = [.. order, .. tail];
        int[] parities = [.. Enumerable.Range(parityStart, order.Length), .. tail.Select(position => position + 1)];
        double[] Llrs(int[] positions) => [.. positions.Select(i => _prior[block][i] + told[block][i])];

        var extrinsic = PlainBcjr.Run(code, Llrs(inputs), Llrs(parities), _turbo.HasTails, SoftAlgorithm.Map);
        Permute.Scatter<double>(extrinsic.Input, inputs, found[block]);
        Permute.Scatter<double>(extrinsic.Parity, parities, found[block]);
    }
}
