namespace TurboCoupling;

/// <summary>Places a sweep where a code's error rate falls.</summary>
internal static class Waterfall
{
    private const int Points = 10;

    // A code that sends no check bits has a threshold of 0, which gives a sweep no scale.
    private const double LeastErasure = 1e-6;

    /// <summary>Round values in ascending order: one step past the threshold, and the rest on its good side.</summary>
    public static double[] Around(CoupledCode code, SimulationOptions options, CancellationToken cancellationToken)
    {
        bool coupled = code.Ensemble.Scheme != Scheme.Turbo;
        var chain = new ThresholdOptions
        {
            Tolerance = 1e-4,
            ChainLength = coupled ? code.ChainLength : null,
            Window = coupled ? options.Decoder.Window : null,
        };
        double erasure = DensityEvolution.Threshold(code.Ensemble, chain, cancellationToken: cancellationToken);

        // A code without a threshold still has a knee, somewhat short of capacity.
        erasure = erasure > 0.01 * (1 - code.Rate) ? erasure : 0.9 * (1 - code.Rate);
        double threshold = options.Channel.ParameterAtCapacity(1 - Math.Max(erasure, LeastErasure), code.Rate);

        // The waterfall is as wide as the channel's quality varies between blocks, which shrinks as 1/√K.
        // A chain's is steeper, since its worst block decides.
        bool decibels = options.Channel == ChannelKind.Awgn;
        double step = RoundStep(decibels
            ? (coupled ? 5 : 8) / Math.Sqrt(code.BlockLength)
            : Math.Min((coupled ? 0.5 : 0.8) * Deviation(threshold, code.BlockLength), threshold / Points));
        double first = Math.Round(threshold / step) - (decibels ? 1 : Points - 2);
        double most = options.Channel == ChannelKind.Bsc ? 0.5 : 1;
        return
        [
            .. Enumerable.Range(0, Points)
                .Select(i => Math.Round((first + i) * step, 13) + 0.0)
                .Where(value => decibels || (value > 0 && value < most)),
        ];
    }

    // The standard deviation of the share of bits that a channel hits.
    private static double Deviation(double chance, int bits) => Math.Sqrt(chance * (1 - chance) / bits);

    // The nearest of 1, 2, 5 and 10 times a power of ten.
    private static double RoundStep(double step)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(step)));
        return unit * (step / unit) switch { < 1.5 => 1, < 3.5 => 2, < 7.5 => 5, _ => 10 };
    }
}
