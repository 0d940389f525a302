using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The Markov chain of a BCJR recursion on the erasure channel. With the all-zero word sent, a metric is the subspace
/// of states that are still possible, and each step's erasure pattern decides the next one.
/// </summary>
internal sealed class MetricChain
{
    // Entry (metric, pattern): the next metric.
    private readonly List<int> _next = [];

    public MetricChain(List<Branch> trellis, int patterns)
    {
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

    /// <summary>The metrics that can follow a known state, each a bit mask over the states.</summary>
    public List<int> Metrics { get; } = [1];

    /// <summary>
    /// Finds the stationary distribution by the elimination of Grassmann, Taksar and Heyman. It never subtracts, so
    /// it keeps its relative accuracy where erasure probabilities are close to 0 or 1.
    /// </summary>
    /// <param name="patterns">The probability of each erasure pattern.</param>
    /// <param name="matrix">Room for the transition matrix.</param>
    /// <param name="weights">Receives the probability of each metric.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Solve(Vector<double>[] patterns, Vector<double>[] matrix, Vector<double>[] weights)
    {
        int n = weights.Length;
        Array.Clear(matrix, 0, n * n);
        for (int from = 0, entry = 0; from < n; from++)
        {
            foreach (Vector<double> probability in patterns)
            {
                matrix[(from * n) + _next[entry++]] += probability;
            }
        }

        for (int last = n - 1; last > 0; last--)
        {
            Vector<double> leaving = default;
            for (int to = 0; to < last; to++)
            {
                leaving += matrix[(last * n) + to];
            }

            Vector<double> stay = Vector<double>.One / leaving;
            for (int from = 0; from < last; from++)
            {
                Vector<double> visits = matrix[(from * n) + last] *= stay;
                if (visits != default)
                {
                    for (int to = 0; to < last; to++)
                    {
                        matrix[(from * n) + to] += visits * matrix[(last * n) + to];
                    }
                }
            }
        }

        Vector<double> total = weights[0] = Vector<double>.One;
        for (int to = 1; to < n; to++)
        {
            Vector<double> weight = default;
            for (int from = 0; from < to; from++)
            {
                weight += weights[from] * matrix[(from * n) + to];
            }

            total += weights[to] = weight;
        }

        Vector<double> scale = Vector<double>.One / total;
        for (int i = 0; i < n; i++)
        {
            weights[i] *= scale;
        }
    }
}
