using MathNet.Numerics.Distributions;
using MathNet.Numerics.Integration;
using MathNet.Numerics.Statistics;

namespace TurboCoupling.Calibration;

/// <summary>
/// Measures what <see cref="StallLaw"/> assumes of noisy channels: the dispersion of BPSK on AWGN, and how much more
/// capacity coupled ensembles need there than on the erasure channel.
/// </summary>
internal sealed class NoisyStalls : ICalibration
{
    public string Purpose => "The dispersion of AWGN, and the capacity that it needs beyond erasures, in StallLaw";

    public void Run(double effort)
    {
        double inUse = StallLaw.BlockDeviation(0.5, 1, isNoisy: true) / StallLaw.BlockDeviation(0.5, 1, isNoisy: false);
        Console.WriteLine($"The standard deviation on AWGN over that of erasures; {inUse:F2} is in use.");
        foreach (double capacity in (double[])[0.1, 1.0 / 3, 0.5, 2.0 / 3, 0.9])
        {
            double ratio = Math.Sqrt(Dispersion(capacity) / StallLaw.Variance(capacity));
            Console.WriteLine($"  capacity {capacity:F2}  {ratio:F2}");
        }

        Ensemble[] ensembles =
        [
            Ensemble.Pic(0.39).WithRate(1.0 / 3),
            Ensemble.Pic(0.5).WithRate(0.5),
            Ensemble.Pic(0.5).WithPuncturing(new("11000000")),
            Ensemble.Ppc(0.34).WithRate(1.0 / 3),
            Ensemble.Ppc(0.33).WithRate(0.5),
            Ensemble.GscPcc(0.45).WithRate(0.5),
        ];

        // The time of a threshold goes with the inverse square of its tolerance.
        var options = new AwgnThresholdOptions { ToleranceDb = Math.Clamp(0.025 / Math.Sqrt(effort), 0.005, 0.2) };
        Console.WriteLine("The capacity at the threshold on AWGN less that on erasures, over C(1 - C).");
        double[] offsets = Array.ConvertAll(ensembles, ensemble => Offset(ensemble, options));

        double variance = StallLaw.Variance(0.5);
        double mean = (StallLaw.Expected(ensembles[0], blocks: 100, 0.5, isNoisy: true).Limit - 0.5) / variance;
        double deviation = StallLaw.LimitError(0.5, isNoisy: true) / variance;
        Console.WriteLine($"Mean {offsets.Mean():F4}; {mean:F4} is in use.");
        Console.WriteLine($"Standard deviation {offsets.StandardDeviation():F4}; {deviation:F4} is in use.");
    }

    /// <summary>The variance of the information that one use of the channel carries, 1 − log₂(1 + exp(−LLR)).</summary>
    private static double Dispersion(double capacity)
    {
        double mean = 4 * Math.Pow(10, AwgnChannel.WithCapacity(capacity).EsN0Db / 10);
        double WeightedSquare(double noise)
        {
            double information = 1 - Math.Log2(1 + Math.Exp(-(mean + (Math.Sqrt(2 * mean) * noise))));
            return Normal.PDF(0, 1, noise) * Math.Pow(information - capacity, 2);
        }

        return GaussLegendreRule.Integrate(WeightedSquare, -8, 8, order: 128);
    }

    private static double Offset(Ensemble ensemble, AwgnThresholdOptions options)
    {
        double needed = 1 - DensityEvolution.Threshold(ensemble);
        double OffsetAt(double ebN0Db) =>
            (AwgnChannel.FromEbN0(ebN0Db, ensemble.Rate).Capacity - needed) / StallLaw.Variance(needed);

        AwgnThreshold threshold = DensityEvolution.AwgnThreshold(ensemble, options)!;
        double offset = OffsetAt(threshold.EbN0Db);
        double uncertainty = OffsetAt(threshold.EbN0Db + threshold.UncertaintyDb) - offset;
        Console.WriteLine($"  {offset,7:F4} within {uncertainty:F4}  {ensemble}");
        return offset;
    }
}
