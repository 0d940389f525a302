namespace TurboCoupling.Calibration;

/// <summary>
/// Measures how well <see cref="FileGains.PilotValues"/> values, and fewer or more, tell the gain of a file once their
/// bits are known. A better channel makes fewer errors, and so tells less.
/// </summary>
internal sealed class PilotAccuracy : ICalibration
{
    private const int FrameLength = 1 << 11;

    // Far from 1, which the fit prefers where it can.
    private const float TrueGain = 100;

    public string Purpose => "The error of the gain that is fitted to the pilot frames of a raw file";

    public void Run(double effort)
    {
        int trials = Math.Max(2, (int)(effort * 600));
        double[] channels = [-4, 0, 4];
        Console.WriteLine($"Root mean square error of the gain in {trials} trials, at an Es/N0 of");
        Console.WriteLine($"values{string.Concat(channels.Select(db => $"{db,6} dB"))}");
        for (int values = FileGains.PilotValues / 16; values <= 4 * FileGains.PilotValues; values *= 4)
        {
            string errors = string.Concat(channels.Select(db => $"{Error(values, db, trials),9:P1}"));
            Console.WriteLine($"{values,6}{errors}{(values == FileGains.PilotValues ? "  in use" : "")}");
        }
    }

    private static double Error(int values, double esN0Db, int trials)
    {
        double[] errors = new double[trials];
        AllCores.For(trials, trial =>
        {
            (var fit, var noise) = (new ScaleFit(), new Noise(trial));
            byte[] bits = Bit.Random(FrameLength, trial);
            for (int done = 0; done < values; done += FrameLength)
            {
                float[] llrs = AwgnChannel.FromEsN0(esN0Db).Transmit(bits, noise);
                fit.Add(Array.ConvertAll(llrs, llr => llr / TrueGain), bits);
            }

            // The fit keeps a guess that is good enough, so it gets one that is clearly too large.
            errors[trial] = Math.Log(fit.Near(TrueGain * (2 + noise.NextDouble())) / TrueGain);
        });
        return Math.Sqrt(errors.Average(error => error * error));
    }
}
