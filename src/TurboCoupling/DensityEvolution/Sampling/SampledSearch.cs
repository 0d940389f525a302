using MathNet.Numerics.Statistics;

namespace TurboCoupling;

/// <summary>Finds the Es/N0 at which a <see cref="Passage"/> takes for ever. Not thread-safe.</summary>
/// <remarks>
/// Near a threshold the speed, one over the iterations, is a concave function of Es/N0: it rises like a square root
/// from a fixed point, and linearly from a front at rest. So the line through the speeds of two runs reaches 0 below
/// the threshold, even if the slower run was cut short. No result rests on an earlier step of the search.
/// </remarks>
/// <param name="passage">The runs.</param>
/// <param name="limit">An Es/N0 below which decoding is known to fail, such as the stability limit.</param>
/// <param name="seed">Picks the samples.</param>
/// <param name="progress">Hears of every run and iteration.</param>
internal sealed class SampledSearch(Passage passage, double limit, long seed, StagedProgress progress)
{
    // A run is cut short when it has taken so many times as long as the one before.
    private const int Patience = 3;

    // The runs from which a scatter is measured.
    private const int Repeats = 8;

    private long _runs;

    /// <summary>Steps down from just above a bracket until the runs slow down, which gives a new one.</summary>
    /// <param name="last">Where to look.</param>
    /// <param name="step">In dB. The bracket is at most one and a half steps wide.</param>
    /// <param name="size">The samples in a population.</param>
    public Bracket Narrow(Bracket last, double step, int size)
    {
        double upper = Math.Max(limit, last.Middle + (1.5 * step)), rise = step;
        int patience = Patience * last.Iterations, quick;
        while ((quick = Run(upper, step, size, patience) ?? 0) == 0)
        {
            (upper, rise, patience) = (upper + rise, 2 * rise, patience + (patience / 4));
        }

        while (upper > limit)
        {
            double lower = Math.Max(limit, upper - step);
            int? decoded = Run(lower, step, size, Patience * quick);
            int slow = decoded ?? (Patience * quick);
            if (slow >= 2 * quick)
            {
                double low = lower - ((upper - lower) * quick / (slow - quick));
                return new(Math.Max(limit, low), decoded is null ? upper : lower, quick);
            }

            (upper, quick) = (lower, slow);
        }

        return new(limit, limit, quick);
    }

    /// <summary>Whether decoding at the limit succeeds at a speed far beyond its scatter.</summary>
    public bool ClearsLimit(Bracket bracket, double step, int size) =>
        bracket.High == limit
        && Speeds(limit, step, size, Patience * bracket.Iterations, Repeats) is var speeds
        && speeds.Mean() > 6 * speeds.StandardDeviation();

    /// <summary>Repeats a run above a bracket, and turns the scatter of its speed into one of Es/N0.</summary>
    public Jitter MeasureJitter(Bracket bracket, double step, int size)
    {
        double lower = bracket.High + step, span = 2 * step;
        int patience = Patience * bracket.Iterations;
        double[] slow = Speeds(lower, step, size, patience, Repeats);
        double[] quick = Speeds(lower + span, step, size, patience, Repeats / 2);
        double speed = Math.Max(slow.Mean(), 1.0 / patience);

        // Whole iterations hide a small scatter. A large one hides the slope, which this close has known bounds.
        double deviation = Math.Max(slow.StandardDeviation(), speed * speed / Math.Sqrt(12));
        double slope = Math.Clamp((quick.Mean() - speed) / span, speed / (8 * step), speed / (2 * step));
        return new(deviation / slope, size, 1 / speed, IsSound: deviation < speed / 4 && deviation / slope < step);
    }

    private double[] Speeds(double esN0Db, double step, int size, int patience, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (1.0 / Run(esN0Db, step, size, patience)) ?? 0)];

    private int? Run(double esN0Db, double step, int size, int patience)
    {
        progress.BeginRun(patience);
        return passage.Run(new(esN0Db, step, size, patience, Rng.Derive(seed, _runs++)), progress.Report);
    }

    /// <summary>Bounds on the threshold, in dB, and the iterations of a run about a step above it.</summary>
    internal readonly record struct Bracket(double Low, double High, int Iterations)
    {
        public double Middle => (Low + High) / 2;

        public double HalfWidth => (High - Low) / 2;
    }

    /// <summary>The standard deviation, in dB, of the Es/N0 that a run of some size and length acts as if at.</summary>
    /// <remarks>It is not sound if noise drives the runs more than the channel does, and may then be too low.</remarks>
    internal readonly record struct Jitter(double Db, int Size, double Iterations, bool IsSound)
    {
        /// <summary>The same for another run. It falls with the root of all the samples that the run draws.</summary>
        public double Of(int size, double iterations) => Db * Math.Sqrt(Size * Iterations / (size * iterations));
    }
}
