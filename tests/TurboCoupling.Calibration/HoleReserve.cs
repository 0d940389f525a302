namespace TurboCoupling.Calibration;

internal sealed class HoleReserve : ICalibration
{
    public string Purpose => "How often a stripe bears less loss than the trials of LongestHole have shown";

    public void Run(double effort)
    {
        double[] shares = [0.7, MarginGauge.Safety, 0.9, 1];
        Console.WriteLine(
            $"Failures at {string.Join(", ", shares)} of the loss borne in the trials; in use: {MarginGauge.Safety}");
        foreach (int length in (int[])[10_000, 100_000, 700_000])
        {
            foreach (double rate in (double[])[0.5, 0.9, 0.98])
            {
                StripeHeader header = ProtectedSample.FirstStripe(ProtectedSample.Create(length, rate, 1)).Header;
                double borne = MarginGauge.SafeLoss(header, wanted: 1, default) / MarginGauge.Safety;
                int trials = (int)Math.Ceiling(effort * Math.Min(4000, 1e8 / length));
                var failures = shares.Select(share => CountFailures(header, share * borne, trials));
                Console.WriteLine(
                    $"{length,7} bytes, rate {rate,-4}: bears {borne:F3}; {string.Join(", ", failures)} of {trials}");
            }
        }
    }

    private static int CountFailures(StripeHeader header, double loss, int trials)
    {
        // The gauge's own trials have the first seeds.
        const int FirstSeed = 100;
        StripeCode code = StripeCode.TryDraw(header, null)!;
        int kept = code.PacketCount - (int)((loss * code.PacketCount) + 1e-6), failures = 0;
        new Workers<ErasureRepair>(Environment.ProcessorCount, () => new(default)).ForEach(trials, (repair, trial) =>
            Interlocked.Add(ref failures, MarginGauge.Suffices(code, repair, FirstSeed + trial, kept) ? 0 : 1));
        return failures;
    }
}
