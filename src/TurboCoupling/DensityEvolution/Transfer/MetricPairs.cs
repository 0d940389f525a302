using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The forward and backward metrics of a code, and what each pair of them leaves undetermined.</summary>
internal sealed class MetricPairs
{
    private readonly int _streams;

    // Between a forward and a backward metric only some labels fit. Pairs that admit the same labels share a group.
    private readonly List<int> _groupOfPair = [];

    // Entry (group, stream): a mask of the patterns in which the other streams do not determine that one.
    private readonly List<int> _undetermined = [];

    private readonly Vector<double>[] _groupProbabilities;

    /// <summary>Derives the metrics from the parity-check polynomials of <see cref="Branch.Trellis"/>.</summary>
    /// <param name="polynomials">The polynomials.</param>
    /// <param name="widestFirst">
    /// Whether metric 0 is the one that leaves the most states possible, in place of the known state.
    /// </param>
    public MetricPairs(int[] polynomials, bool widestFirst)
    {
        MetricChain Chain(List<Branch> branches)
        {
            var chain = new MetricChain(branches, Patterns, first: 1);
            return widestFirst ? new MetricChain(branches, Patterns, first: chain.Metrics.Max()) : chain;
        }

        _streams = polynomials.Length;
        List<Branch> trellis = Branch.Trellis(polynomials);
        Forward = Chain(trellis);
        Backward = Chain(trellis.ConvertAll(branch => branch.Reversed()));
        var groups = new List<int>();
        foreach (int before in Forward.Metrics)
        {
            foreach (int after in Backward.Metrics)
            {
                int labels = 0;
                foreach (Branch branch in trellis)
                {
                    labels |= ((before >> branch.From) & (after >> branch.To) & 1) << branch.Label;
                }

                if (!groups.Contains(labels))
                {
                    groups.Add(labels);
                    for (int stream = 0; stream < _streams; stream++)
                    {
                        _undetermined.Add(UndeterminedPatterns(labels, stream));
                    }
                }

                _groupOfPair.Add(groups.IndexOf(labels));
            }
        }

        _groupProbabilities = new Vector<double>[groups.Count];
    }

    public MetricChain Forward { get; }

    public MetricChain Backward { get; }

    /// <summary>How many erasure patterns a step has. Bit k of a pattern is set if stream k is erased.</summary>
    public int Patterns => 1 << _streams;

    /// <summary>Takes the probability of each pair, the backward metric running fastest.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProbabilities(Vector<double>[] pairs)
    {
        Array.Clear(_groupProbabilities);
        for (int pair = 0; pair < pairs.Length; pair++)
        {
            _groupProbabilities[_groupOfPair[pair]] += pairs[pair];
        }
    }

    /// <summary>Takes the probabilities of independent forward and backward metrics.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SetProbabilities(Vector<double>[] forward, Vector<double>[] backward)
    {
        Array.Clear(_groupProbabilities);
        int pair = 0;
        foreach (Vector<double> before in forward)
        {
            foreach (Vector<double> after in backward)
            {
                _groupProbabilities[_groupOfPair[pair++]] += before * after;
            }
        }
    }

    /// <summary>
    /// A stream's extrinsic erasure probability, under the pairs' probabilities as they were last set.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public Vector<double> Extrinsic(int stream, Vector<double>[] patterns)
    {
        Vector<double> erased = default;
        for (int group = 0; group < _groupProbabilities.Length; group++)
        {
            Vector<double> undetermined = default;
            for (int mask = _undetermined[(group * _streams) + stream]; mask != 0; mask &= mask - 1)
            {
                undetermined += patterns[BitOperations.TrailingZeroCount(mask)];
            }

            erased += _groupProbabilities[group] * undetermined;
        }

        return erased;
    }

    // A bit is undetermined if a label that fits has a 1 there, and its other 1s only where the pattern erases.
    private int UndeterminedPatterns(int labels, int stream)
    {
        int patterns = 0;
        for (int erased = 0; erased < Patterns; erased++)
        {
            for (int label = 0; label < Patterns; label++)
            {
                bool hidden = (label & ~(erased | (1 << stream))) == 0;
                patterns |= hidden ? ((labels >> label) & (label >> stream) & 1) << erased : 0;
            }
        }

        return patterns;
    }
}
