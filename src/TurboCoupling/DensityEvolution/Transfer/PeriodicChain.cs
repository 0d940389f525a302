using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// A <see cref="MetricChain"/> whose erasure probabilities repeat with a period, so that it has a stationary
/// distribution for each phase. Lanes never mix. Not thread-safe.
/// </summary>
/// <remarks>
/// A mask can be blind to some states: no parity bit that it sends tells them from the zero state. Once an erased input
/// has made them possible, they stay so for good. The chain then never returns to the known state, however rare
/// erasures are. It can always reach the metric that leaves the most states possible, though. That makes the stationary
/// distribution unique, and that metric must be number 0 for <see cref="MetricChain.Stationary"/>.
/// </remarks>
/// <param name="chain">The metrics.</param>
/// <param name="steps">For each step of the period, the probabilities of its patterns. The caller changes them.</param>
internal sealed class PeriodicChain(MetricChain chain, Vector<double>[][] steps)
{
    // With n metrics, solving a period costs as much as following it n times. Over a period this long a chain has often
    // forgotten its start, so it is first followed up to n/4 times, to see whether it repeats to within a relative
    // change of Settled. These choices trade the time saved against that lost if it does not.
    private const int LongPeriod = 32;
    private const double Settled = 1e-12;

    private readonly int _count = chain.Metrics.Count;
    private readonly Vector<double>[] _distributions = new Vector<double>[(steps.Length + 1) * chain.Metrics.Count];
    private readonly Vector<double>[] _solved = new Vector<double>[chain.Metrics.Count];
    private Vector<double>[] _product = new Vector<double>[chain.Metrics.Count * chain.Metrics.Count];
    private Vector<double>[] _spare = new Vector<double>[chain.Metrics.Count * chain.Metrics.Count];

    /// <summary>The probability of each metric before a step, as last solved.</summary>
    public Span<Vector<double>> Before(int step) => _distributions.AsSpan(step * _count, _count);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve()
    {
        Span<Vector<double>> start = Before(0), end = Before(steps.Length);
        start.Clear();
        start[chain.Metrics.IndexOf(1)] = Vector<double>.One;
        Vector<long> settled = default;
        for (int round = 0; steps.Length >= LongPeriod && round < _count / 4; round++)
        {
            FollowPeriod();
            Vector<long> close = Vector<long>.AllBitsSet;
            for (int i = 0; i < _count; i++)
            {
                close &= Vector.LessThanOrEqual(Vector.Abs(end[i] - start[i]), start[i] * Settled);
            }

            settled |= close;
            if (settled == Vector<long>.AllBitsSet)
            {
                return;
            }

            KeepOrTake(settled, start, end);
        }

        SolvePeriod();
        KeepOrTake(settled, start, _solved);
        FollowPeriod();
    }

    // A lane that has settled keeps its values, so that its result does not depend on the other lanes.
    private static void KeepOrTake(Vector<long> keep, Span<Vector<double>> ours, Span<Vector<double>> theirs)
    {
        for (int i = 0; i < ours.Length; i++)
        {
            ours[i] = Vector.ConditionalSelect(keep, ours[i], theirs[i]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowPeriod()
    {
        for (int step = 0; step < steps.Length; step++)
        {
            chain.Advance(steps[step], Before(step), Before(step + 1), width: 1);
        }
    }

    // The stationary distribution of the chain that takes a whole period in one step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SolvePeriod()
    {
        int n = _count;
        Array.Clear(_product);
        for (int i = 0; i < n; i++)
        {
            _product[(i * n) + i] = Vector<double>.One;
        }

        foreach (Vector<double>[] patterns in steps)
        {
            chain.Advance(patterns, _product, _spare, width: n);
            (_product, _spare) = (_spare, _product);
        }

        for (int from = 0; from < n; from++)
        {
            for (int to = 0; to < n; to++)
            {
                _spare[(from * n) + to] = _product[(to * n) + from];
            }
        }

        MetricChain.Stationary(_spare, _solved);
    }
}
