using MathNet.Numerics.RootFinding;

namespace TurboCoupling;

/// <summary>Places a sweep where a code's error rate falls.</summary>
internal static class Waterfall
{
    private const int UsualSteps = 10;

    // A sweep reaches this many standard deviations of a block's capacity beyond the threshold. It is a choice, by
    // which hardly any frame stalls at the last point.
    private const double Deviations = 5;

    private const double Tolerance = 5e-5;

    // In block fading a sweep covers these chances that a block's fades fail it.
    private const double FirstOutage = 0.8, LastOutage = 1e-3;

    // The capacity that a block is taken to need is capped. Nearer to 1 the outage is blurred, and might not fall to
    // LastOutage at any Eb/N0.
    private const double MostNeeded = 0.98;

    /// <summary>Round values in ascending order, from the threshold to the error floor.</summary>
    public static double[] Around(FrameFormat format, SimulationOptions options, CancellationToken cancellationToken)
    {
        var scaling = new FrameScaling(format, options);
        double threshold = scaling.ErasureThreshold(Tolerance, cancellationToken);

        // A code without a threshold still has a knee, somewhat short of capacity.
        double knee = threshold > 0.01 * (1 - format.Rate) ? threshold : 0.9 * (1 - format.Rate);
        double capacity = StallLaw.ClampCapacity(1 - knee), deviation = scaling.Deviation(capacity);

        // With QAM, fading or rate matching a code may do better than on an erasure channel of the same capacity.
        bool mayBeEarly = scaling.Channel.IsModulated || format.RateMatching is not null;
        int deviationsEarly = (scaling.IsNoisy, mayBeEarly) switch
        {
            (false, _) => 1,
            (true, true) => 2,
            (true, false) => 0,
        };
        double worst = capacity - (deviation * deviationsEarly);
        double best = capacity + (Deviations * deviation) + scaling.Margin(capacity);

        // Very short blocks would reach past the useless and the perfect channel.
        double highest = 1 - ((1 - capacity) / 10);
        double a = scaling.Channel.ParameterAt(Math.Max(worst, capacity / 2), format.Rate);
        double b = scaling.Channel.ParameterAt(Math.Min(best, highest), format.Rate);
        if (scaling.Channel.FadesInBlocks)
        {
            double needed = Math.Min(capacity + deviation + scaling.Margin(capacity), Math.Min(highest, MostNeeded));
            (a, b) =
                (Math.Min(a, Reach(scaling, needed, FirstOutage)), Math.Max(b, Reach(scaling, needed, LastOutage)));
        }

        double step = RoundStep(Math.Abs(a - b) / UsualSteps);
        double first = Math.Ceiling(Math.Min(a, b) / step);
        int count = (int)(Math.Floor(Math.Max(a, b) / step) - first) + 1;

        // Adding 0.0 turns a negative zero, which would be printed with its sign, into a plain one.
        return [.. Enumerable.Range(0, count).Select(i => Math.Round((first + i) * step, 13) + 0.0)];
    }

    // The Eb/N0 at which the outage has fallen so far.
    private static double Reach(FrameScaling scaling, double needed, double outage) =>
        Bisection.FindRoot(db => scaling.Outage(db, needed) - outage, -100, 100, accuracy: 0.01);

    // The nearest of 1, 2, 5 and 10 times a power of ten.
    private static double RoundStep(double step)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return unit * (step / unit) switch { < 1.4 => 1, < 3.2 => 2, < 7 => 5, _ => 10 };
    }
}
