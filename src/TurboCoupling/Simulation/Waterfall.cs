namespace TurboCoupling;

/// <summary>Places a sweep where a code's error rate falls.</summary>
internal static class Waterfall
{
    private const int UsualSteps = 10;

    // The fall is over this many deviations from the threshold.
    private const double Deviations = 5;

    private const double Tolerance = 5e-5;

    /// <summary>Round values in ascending order, from the threshold to the error floor.</summary>
    public static double[] Around(CoupledCode code, SimulationOptions options, CancellationToken cancellationToken)
    {
        var law = new ScalingLaw(code, options);
        double threshold = law.ErasureThreshold(Tolerance, cancellationToken);

        // A code without a threshold still has a knee, somewhat short of capacity.
        double knee = threshold > 0.01 * (1 - code.Rate) ? threshold : 0.9 * (1 - code.Rate);
        double capacity = ScalingLaw.Inside(1 - knee), deviation = law.Deviation(capacity);
        double worst = law.IsNoisy ? capacity : capacity - deviation;
        double best = capacity + (Deviations * deviation) + law.Margin(capacity);

        // Very short blocks would reach past the useless and the perfect channel.
        double a = options.Channel.ParameterAtCapacity(Math.Max(worst, capacity / 2), code.Rate);
        double b = options.Channel.ParameterAtCapacity(Math.Min(best, 1 - ((1 - capacity) / 10)), code.Rate);
        double step = RoundStep(Math.Abs(a - b) / UsualSteps);
        double first = Math.Ceiling(Math.Min(a, b) / step);
        int count = (int)(Math.Floor(Math.Max(a, b) / step) - first) + 1;
        return [.. Enumerable.Range(0, count).Select(i => Math.Round((first + i) * step, 13) + 0.0)];
    }

    // The nearest of 1, 2, 5 and 10 times a power of ten.
    private static double RoundStep(double step)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return unit * (step / unit) switch { < 1.4 => 1, < 3.2 => 2, < 7 => 5, _ => 10 };
    }
}
