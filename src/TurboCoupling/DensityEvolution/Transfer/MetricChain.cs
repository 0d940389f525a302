using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// The Markov chain of a BCJR recursion on the erasure channel. With the all-zero word sent, the state metrics are
/// alike for all states that are still possible and 0 for the others. So a metric here is that set of states, a
/// subspace, and each step's erasure pattern decides the next one.
/// </summary>
internal sealed class MetricChain
{
    // Entry (metric, pattern): the next metric.
    private readonly List<int> _next = [];

    public MetricChain(List<Branch> trellis, int patterns, int first)
    {
        Metrics = [first];
        for (int metric = 0; metric < Metrics.Count; metric++)
        {
            for (int erased = 0; erased < patterns; erased++)
            {
                int states = 0;
                foreach (Branch branch in trellis)
                {
                    states |= (branch.Label & ~erased) == 0 ? ((Metrics[metric] >> branch.From) & 1) << branch.To : 0;
                }

                if (!Metrics.Contains(states))
                {
                    Metrics.Add(states);
                }

                _next.Add(Metrics.IndexOf(states));
            }
        }
    }

    /// <summary>The first metric and all that can follow it, each a bit mask over the states.</summary>
    public List<int> Metrics { get; }

    /// <summary>Adds a multiple of one row to another.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddScaled(ReadOnlySpan<Vector<double>> row, Vector<double> factor, Span<Vector<double>> sum)
    {
        for (int i = 0; i < row.Length; i++)
        {
            sum[i] += factor * row[i];
        }
    }

    /// <summary>Takes distributions one step further.</summary>
    /// <param name="patterns">The probability of each erasure pattern.</param>
    /// <param name="before">A row for each metric, with its probability in each distribution.</param>
    /// <param name="after">Receives the same after the step.</param>
    /// <param name="width">The number of distributions.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Advance(
        Vector<double>[] patterns, ReadOnlySpan<Vector<double>> before, Span<Vector<double>> after, int width)
    {
        after.Clear();
        ReadOnlySpan<int> next = CollectionsMarshal.AsSpan(_next);
        for (int pattern = 0; pattern < patterns.Length; pattern++)
        {
            Vector<double> probability = patterns[pattern];
            if (probability == default)
            {
                continue;
            }

            for (int from = 0, entry = pattern; entry < next.Length; from += width, entry += patterns.Length)
            {
                AddScaled(before.Slice(from, width), probability, after.Slice(next[entry] * width, width));
            }
        }
    }

    /// <summary>Finds the stationary distribution.</summary>
    /// <param name="patterns">The probability of each erasure pattern.</param>
    /// <param name="matrix">Room for the transition matrix.</param>
    /// <param name="distribution">Receives the probability of each metric.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Vector<double>[] patterns, Vector<double>[] matrix, Vector<double>[] distribution)
    {
        int n = distribution.Length;
        Array.Clear(matrix, 0, n * n);
        for (int from = 0, entry = 0; from < n; from++)
        {
            foreach (Vector<double> probability in patterns)
            {
                matrix[(from * n) + _next[entry++]] += probability;
            }
        }

        Stationary(matrix, distribution);
    }

    /// <summary>
    /// Solves a chain in which metric 0 can always be reached, by the elimination of Grassmann, Taksar and Heyman. It
    /// never subtracts, so it keeps its relative accuracy where erasure probabilities are close to 0 or 1.
    /// </summary>
    /// <param name="matrix">The transition matrix, a row for each metric that is left. It is used up.</param>
    /// <param name="distribution">Receives the probability of each metric.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Stationary(Vector<double>[] matrix, Vector<double>[] distribution)
    {
        int n = distribution.Length;

        // Take the metrics out one by one, from the last. A transition into it is replaced by transitions to where the
        // chain goes next. The chance of leaving it is summed up, and not taken as 1 less that of staying.
        for (int last = n - 1; last > 0; last--)
        {
            Vector<double> leaving = default;
            for (int to = 0; to < last; to++)
            {
                leaving += matrix[(last * n) + to];
            }

            Vector<double> meanStay = Vector<double>.One / leaving;
            for (int from = 0; from < last; from++)
            {
                Vector<double> visits = matrix[(from * n) + last] *= meanStay;
                if (visits != default)
                {
                    for (int to = 0; to < last; to++)
                    {
                        matrix[(from * n) + to] += visits * matrix[(last * n) + to];
                    }
                }
            }
        }

        // Put them back in order. Each one's probability, relative to metric 0, follows from those before it.
        Vector<double> total = distribution[0] = Vector<double>.One;
        for (int to = 1; to < n; to++)
        {
            Vector<double> probability = default;
            for (int from = 0; from < to; from++)
            {
                probability += distribution[from] * matrix[(from * n) + to];
            }

            total += distribution[to] = probability;
        }

        Vector<double> scale = Vector<double>.One / total;
        for (int i = 0; i < n; i++)
        {
            distribution[i] *= scale;
        }
    }
}
