using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The exact extrinsic erasure probabilities of a BCJR decoder on an endless trellis, one point to a SIMD lane. Lanes
/// never mix, so the results do not depend on the vector width. Not thread-safe.
/// </summary>
/// <remarks>
/// The forward and the backward state metrics are two independent Markov chains (<see cref="MetricChain"/>). Their
/// stationary distributions tell how often a step lies between each pair of metrics, and <see cref="MetricPairs"/>
/// tells which erasure patterns then leave a bit undetermined.
/// </remarks>
internal sealed class TransferFunction
{
    /// <summary>
    /// The least probability that a bit is known. At exactly 0 the odds would be infinite, and the metrics might never
    /// forget their start, so that they would have no single stationary distribution.
    /// </summary>
    public const double LeastKnown = 1.0 / (1L << 53);

    private readonly MetricPairs _metrics;
    private readonly Vector<double>[] _patterns;
    private readonly Vector<double>[] _matrix;
    private readonly Vector<double>[] _forwardDistribution;
    private readonly Vector<double>[] _backwardDistribution;

    /// <summary>Derives the function from the parity-check polynomials of <see cref="Branch.Trellis"/>.</summary>
    public TransferFunction(params int[] polynomials)
    {
        _metrics = new MetricPairs(polynomials, widestFirst: false);
        _patterns = new Vector<double>[_metrics.Patterns];
        _forwardDistribution = new Vector<double>[_metrics.Forward.Metrics.Count];
        _backwardDistribution = new Vector<double>[_metrics.Backward.Metrics.Count];
        int most = Math.Max(_forwardDistribution.Length, _backwardDistribution.Length);
        _matrix = new Vector<double>[most * most];
    }

    /// <summary>The function of an RSC code: stream 0 is the input, 1 the parity and 2 any side input.</summary>
    public static TransferFunction Of(RscCode code) => new(code.ParityCheck);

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
            SetPatterns(streams, first);
            _metrics.Forward.Solve(_patterns, _matrix, _forwardDistribution);
            _metrics.Backward.Solve(_patterns, _matrix, _backwardDistribution);
            _metrics.SetProbabilities(_forwardDistribution, _backwardDistribution);
            for (int stream = 0; stream < streams.Length; stream++)
            {
                _metrics.Extrinsic(stream, _patterns).CopyTo(streams[stream], first);
            }
        }
    }

    /// <summary>The room that <see cref="Apply"/> needs in a row.</summary>
    public static int RowLength(int count) => count + Vector<double>.Count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SetPatterns(double[][] streams, int first)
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
}
