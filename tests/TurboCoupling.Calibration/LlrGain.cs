namespace TurboCoupling.Calibration;

/// <summary>
/// Finds where the LTE code loses a tenth of its frames at several rates. It prints the entropy that the channel leaves
/// there beside <see cref="Magnitudes.EntropyAtLimit"/>, and the frames that MAP loses if its LLRs are too small or too
/// large.
/// </summary>
internal sealed class LlrGain : ICalibration
{
    private static readonly double[] Gains = [0.5, 1 / GainSearch.Step, 1, GainSearch.Step, 2, 4];

    public string Purpose => "The entropy at a turbo code's limit, and what a wrong gain costs MAP";

    public void Run(double effort)
    {
        int frames = (int)Math.Ceiling(1000 * effort);
        Console.WriteLine($"rate  entropy  in use  lost at the gain {string.Join(", ", Gains.Select(g => $"{g:G2}"))}");
        foreach (double rate in (double[])[1 / 3.0, 1 / 2.0, 2 / 3.0, 0.8, 0.9])
        {
            var code = new CoupledCode(Ensemble.Turbo().WithCode(RscCode.Lte).WithRate(rate), 2048, 1, Interleaver.Qpp);
            double Lost(double ebN0Db, double gain)
            {
                var options = new SimulationOptions
                {
                    Channel = ChannelKind.Awgn,
                    Decoder = new() { LlrScale = gain },
                    Frames = frames,
                    FrameErrors = 0,
                };
                return new Simulator(code, options).Run([ebN0Db])[0].Fer.Value;
            }

            double low = -0.5, high = 6;
            while (high - low > 0.03)
            {
                double middle = (low + high) / 2;
                (low, high) = Lost(middle, gain: 1) > 0.1 ? (middle, high) : (low, middle);
            }

            double entropy = 1 - AwgnChannel.FromEbN0(high, code.Rate).Capacity;
            Console.WriteLine($"{rate:F2}{entropy,9:F3}{Magnitudes.EntropyAtLimit(code.Rate),8:F3}  "
                + string.Join(' ', Gains.Select(gain => $"{Lost(high, gain),5:P0}")));
        }
    }
}
