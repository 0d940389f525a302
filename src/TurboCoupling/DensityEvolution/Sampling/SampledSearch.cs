using MathNet.Numerics.Statistics;

namespace TurboCoupling;

/// <summary>Finds the Es/N0 at which a <see cref="SampledTrial"/> would take for ever. Not thread-safe.</summary>
/// <remarks>
/// <para>
/// Call one over a run's iterations its speed. The speed is 0 at the threshold, and concave above it: it rises like a
/// square root where decoding has to squeeze past a fixed point, and linearly where a front has to travel.
/// </para>
/// <para>
/// Beyond two of its points, a concave function lies below the straight line through them. So the line through the
/// speeds of two runs reaches 0 at or below the threshold, while any run that decodes is above it. That brackets the
/// threshold without a run at it. If the slower run was given up, its speed is overrated, which only lowers the lower
/// bound. Each bracket rests on its own two runs, so an unlucky earlier one costs time but not accuracy.
/// </para>
/// </remarks>
/// <param name="trial">The runs.</param>
/// <param name="limit">An Es/N0 below which decoding is known to fail, such as the stability limit.</param>
/// <param name="seed">Picks the samples.</param>
/// <param name="progress">Hears of every run and iteration.</param>
internal sealed class SampledSearch(SampledTrial trial, double limit, long seed, StagedProgress progress)
{
    // A run is given up when it has taken so many times as long as the one before. Three times puts the lower bound
    // half a step below that run, and waiting longer would gain little.
    private const int MaxSlowdown = 3;

    // The runs from which a standard deviation is estimated. This choice gives it to about a quarter.
    private const int Repeats = 8;

    // A mean speed of so many standard deviations is not put down to sampling noise.
    private const int ClearDeviations = 6;

    // Counts the runs, so that each gets a seed of its own.
    private long _runs;

    /// <summary>Steps down from just above a bracket until the runs slow down, which gives a new one.</summary>
    /// <param name="last">Where to look.</param>
    /// <param name="stepDb">In dB. The bracket is at most one and a half steps wide.</param>
    /// <param name="size">The samples in a population.</param>
    public Bracket Narrow(Bracket last, double stepDb, int size)
    {
        // Go up in doubling steps until a run decodes. The limit on its iterations may be at fault, so it grows too.
        double upper = Math.Max(limit, last.Middle + (1.5 * stepDb)), rise = stepDb;
        int maxIterations = MaxSlowdown * last.Iterations;
        int? first = Run(upper, stepDb, size, maxIterations);
        while (first is null)
        {
            upper += rise;
            rise *= 2;
            maxIterations += maxIterations / 4;
            first = Run(upper, stepDb, size, maxIterations);
        }

        // Go down until a run takes twice as long as the one before. The line then reaches 0 within one more step.
        int quick = first.Value;
        while (upper > limit)
        {
            double lower = Math.Max(limit, upper - stepDb);
            int? decoded = Run(lower, stepDb, size, MaxSlowdown * quick);
            int slow = decoded ?? (MaxSlowdown * quick);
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
    public bool ClearsLimit(Bracket bracket, double stepDb, int size)
    {
        if (bracket.High != limit)
        {
            return false;
        }

        double[] speeds = Speeds(limit, stepDb, size, MaxSlowdown * bracket.Iterations, Repeats);
        return speeds.Mean() > ClearDeviations * speeds.StandardDeviation();
    }

    /// <summary>
    /// Repeats a run a step above a bracket. The standard deviation of its speed, over the slope of the speed against
    /// Es/N0, is the sampling error in dB.
    /// </summary>
    public SamplingError MeasureError(Bracket bracket, double stepDb, int size)
    {
        double lower = bracket.High + stepDb, span = 2 * stepDb;
        int maxIterations = MaxSlowdown * bracket.Iterations;
        double[] slow = Speeds(lower, stepDb, size, maxIterations, Repeats);
        double[] quick = Speeds(lower + span, stepDb, size, maxIterations, Repeats / 2);
        double speed = Math.Max(slow.Mean(), 1.0 / maxIterations);

        // Counts of iterations are whole numbers, so all runs may agree by rounding alone. Rounding has a standard
        // deviation of 1/√12 iterations, and one iteration changes the speed by the speed's square.
        double deviation = Math.Max(slow.StandardDeviation(), speed * speed / Math.Sqrt(12));

        // Noise can make the measured slope anything, so it is bounded. The slower runs are 1 to 2.5 steps above the
        // threshold, where a line or a square root gains from a sixth of the speed to all of it in a step. Both bounds
        // are set lower than that, since too low a slope only overstates the error.
        double slope = Math.Clamp((quick.Mean() - speed) / span, speed / (8 * stepDb), speed / (2 * stepDb));
        double errorDb = deviation / slope;
        return new(errorDb, size, 1 / speed, IsReliable: deviation < speed / 4 && errorDb < stepDb);
    }

    // A run that is given up counts as a speed of 0.
    private double[] Speeds(double esN0Db, double stepDb, int size, int maxIterations, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => (1.0 / Run(esN0Db, stepDb, size, maxIterations)) ?? 0)];

    private int? Run(double esN0Db, double stepDb, int size, int maxIterations)
    {
        long runSeed = Rng.Derive(seed, _runs++);
        progress.BeginRun(maxIterations);
        return trial.Run(esN0Db, stepDb, size, maxIterations, runSeed, progress.Report);
    }

    /// <summary>Bounds on the threshold, in dB, and the iterations of a run about a step above it.</summary>
    internal readonly record struct Bracket(double Low, double High, int Iterations)
    {
        public double Middle => (Low + High) / 2;

        public double HalfWidth => (High - Low) / 2;
    }

    /// <summary>Sampling noise makes a run behave as if its Es/N0 were a little off. This is by how much.</summary>
    /// <remarks>It is unreliable, and may be too low, if noise drives the runs more than the channel does.</remarks>
    /// <param name="Db">The standard deviation, in dB.</param>
    /// <param name="Size">The samples in a population of the runs that were measured.</param>
    /// <param name="Iterations">Their length.</param>
    /// <param name="IsReliable">Whether the noise was small beside the speed and the step.</param>
    internal readonly record struct SamplingError(double Db, int Size, double Iterations, bool IsReliable)
    {
        /// <summary>The error of another run. It falls with the square root of all samples that a run draws.</summary>
        public double Of(int size, double iterations) => Db * Math.Sqrt(Size * Iterations / (size * iterations));
    }
}
