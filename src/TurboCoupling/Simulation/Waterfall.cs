namespace TurboCoupling;

/// <summary>Places a sweep where a code's error rate falls.</summary>
internal static class Waterfall
{
    private const int UsualSteps = 10;

    // A block of N code bits meets a capacity that varies as 1/√N. The fall is over this many deviations from the
    // threshold; on a noisy channel the deviation is larger, and the estimated threshold a little hopeful.
    private const double Deviations = 5, NoisyDeviation = 1.65, NoisyMargin = 0.04;

    private const double Extreme = 1e-6;

    /// <summary>Round values in ascending order, from the threshold to the error floor.</summary>
    public static double[] Around(CoupledCode code, SimulationOptions options, CancellationToken cancellationToken)
    {
        double capacity = Math.Clamp(1 - ErasureThreshold(code, options, cancellationToken), Extreme, 1 - Extreme);
        double variance = capacity * (1 - capacity), deviation = Math.Sqrt(variance / code.BlockCodewordLength(0));
        (double worst, double best) = options.Channel == ChannelKind.Bec
            ? (capacity - deviation, capacity + (Deviations * deviation))
            : (capacity, capacity + (Deviations * NoisyDeviation * deviation) + (NoisyMargin * variance));

        // Very short blocks would reach past the useless and the perfect channel.
        double a = options.Channel.ParameterAtCapacity(Math.Max(worst, capacity / 2), code.Rate);
        double b = options.Channel.ParameterAtCapacity(Math.Min(best, 1 - ((1 - capacity) / 10)), code.Rate);
        double step = RoundStep(Math.Abs(a - b) / UsualSteps);
        double first = Math.Ceiling(Math.Min(a, b) / step);
        int count = (int)(Math.Floor(Math.Max(a, b) / step) - first) + 1;
        return [.. Enumerable.Range(0, count).Select(i => Math.Round((first + i) * step, 13) + 0.0)];
    }

    private static double ErasureThreshold(CoupledCode code, SimulationOptions options, CancellationToken cancellation)
    {
        // A window's floor may be high, and the sweep is for the fall above it.
        ThresholdOptions chain = ThresholdOptions.For(code.Ensemble, code.ChainLength, options.Decoder) with
        {
            Tolerance = 5e-5,
            WindowLoss = 1e-2,
        };
        double threshold = DensityEvolution.Threshold(code.Ensemble, chain, cancellationToken: cancellation);

        // A code without a threshold still has a knee, somewhat short of capacity.
        return threshold > 0.01 * (1 - code.Rate) ? threshold : 0.9 * (1 - code.Rate);
    }

    // The nearest of 1, 2, 5 and 10 times a power of ten.
    private static double RoundStep(double step)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return unit * (step / unit) switch { < 1.4 => 1, < 3.2 => 2, < 7 => 5, _ => 10 };
    }
}
