using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The exact extrinsic erasure probabilities of a BCJR decoder on an endless trellis, one point to a SIMD lane. Lanes
/// never mix, so the results do not depend on the vector width. Not thread-safe.
/// </summary>
internal sealed class TransferFunction
{
    /// <summary>Stands in for a probability of reception of 0, at which the metrics would never forget.</summary>
    public const double LeastKnown = 1.0 / (1L << 53);

    private readonly MetricChain _forward;
    private readonly MetricChain _backward;

    // Between a forward and a backward metric only some labels fit. Pairs that admit the same labels share a group.
    private readonly List<int> _groupOfPair = [];

    // Entry (group, stream): a mask of the patterns in which the other streams do not determine that one.
    private readonly List<int> _undetermined = [];

    private readonly Vector<double>[] _patterns;
    private readonly Vector<double>[] _matrix;
    private readonly Vector<double>[] _forwardWeights;
    private readonly Vector<double>[] _backwardWeights;
    private readonly Vector<double>[] _groupWeights;

    /// <summary>Derives the function from the check polynomials of <see cref="Branch.Trellis"/>.</summary>
    public TransferFunction(params int[] checks)
    {
        List<Branch> trellis = Branch.Trellis(checks);
        _patterns = new Vector<double>[1 << checks.Length];
        _forward = new MetricChain(trellis, _patterns.Length);
        _backward = new MetricChain(trellis.ConvertAll(branch => branch.Reversed()), _patterns.Length);
        var groups = new List<int>();
        foreach (int before in _forward.Metrics)
        {
            foreach (int after in _backward.Metrics)
            {
                int labels = 0;
                foreach (Branch branch in trellis)
                {
                    labels |= ((before >> branch.From) & (after >> branch.To) & 1) << branch.Label;
                }

                if (!groups.Contains(labels))
                {
                    groups.Add(labels);
                    for (int stream = 0; stream < checks.Length; stream++)
                    {
                        _undetermined.Add(UndeterminedPatterns(labels, stream));
                    }
                }

                _groupOfPair.Add(groups.IndexOf(labels));
            }
        }

        int most = Math.Max(_forward.Metrics.Count, _backward.Metrics.Count);
        _matrix = new Vector<double>[most * most];
        _forwardWeights = new Vector<double>[_forward.Metrics.Count];
        _backwardWeights = new Vector<double>[_backward.Metrics.Count];
        _groupWeights = new Vector<double>[groups.Count];
    }

    /// <summary>The function of an RSC code: stream 0 is the input and stream 1 the parity.</summary>
    public static TransferFunction Of(RscCode code) => new(code.FeedForwardTaps, code.FeedbackTaps);

    /// <summary>The odds of an erasure that has the given probability.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Odds(double erasure) =>
        double.MaxNative(erasure, 0) / double.MaxNative(1 - erasure, LeastKnown);

    /// <summary>Replaces the <see cref="Odds"/> of each stream by its extrinsic erasure probability.</summary>
    /// <param name="streams">A row of points for each stream, of at least <see cref="RowLength"/>.</param>
    /// <param name="count">The number of points.</param>
    public void Apply(double[][] streams, int count)
    {
        for (int first = 0; first < count; first += Vector<double>.Count)
        {
            WeighPatterns(streams, first);
            _forward.Solve(_patterns, _matrix, _forwardWeights);
            _backward.Solve(_patterns, _matrix, _backwardWeights);
            SumExtrinsics(streams, first);
        }
    }

    /// <summary>The room that <see cref="Apply"/> needs in a row.</summary>
    public static int RowLength(int count) => count + Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WeighPatterns(double[][] streams, int first)
    {
        _patterns[0] = Vector<double>.One;
        for (int stream = 0; stream < streams.Length; stream++)
        {
            var odds = new Vector<double>(streams[stream], first);
            Vector<double> known = Vector<double>.One / (Vector<double>.One + odds);
            for (int pattern = 0; pattern < 1 << stream; pattern++)
            {
                _patterns[pattern + (1 << stream)] = (_patterns[pattern] *= known) * odds;
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SumExtrinsics(double[][] streams, int first)
    {
        Array.Clear(_groupWeights);
        int pair = 0;
        foreach (Vector<double> before in _forwardWeights)
        {
            foreach (Vector<double> after in _backwardWeights)
            {
                _groupWeights[_groupOfPair[pair++]] += before * after;
            }
        }

        for (int stream = 0; stream < streams.Length; stream++)
        {
            Vector<double> erased = default;
            for (int group = 0; group < _groupWeights.Length; group++)
            {
                Vector<double> undetermined = default;
                for (int mask = _undetermined[(group * streams.Length) + stream]; mask != 0; mask &= mask - 1)
                {
                    undetermined += _patterns[BitOperations.TrailingZeroCount(mask)];
                }

                erased += _groupWeights[group] * undetermined;
            }

            erased.CopyTo(streams[stream], first);
        }
    }

    // A bit is undetermined if a label that fits has a 1 there, and its other 1s only where the pattern erases.
    private int UndeterminedPatterns(int labels, int stream)
    {
        int patterns = 0;
        for (int erased = 0; erased < _patterns.Length; erased++)
        {
            for (int label = 0; label < _patterns.Length; label++)
            {
                bool hidden = (label & ~(erased | (1 << stream))) == 0;
                patterns |= hidden ? ((labels >> label) & (label >> stream) & 1) << erased : 0;
            }
        }

        return patterns;
    }
}
