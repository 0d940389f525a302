namespace TurboCoupling.Calibration;

/// <summary>
/// Measures what <see cref="LteDecoder"/> loses when it must guess the scales of several transmissions. Each setting is
/// moved to where true LLRs lose 15% of the blocks. The loss is how much worse a channel would make true LLRs lose as
/// many blocks as the guesses do.
/// </summary>
internal sealed class HarqLoss : ICalibration
{
    // Each transmission has an Es/N0 in dB relative to the others, a factor on its LLRs and a redundancy version.
    private static readonly Transmission[][] Patterns =
    [
        [new(0, 5, 0), new(8, 0.1f, 2)],
        [new(10, 0.02f, 0), new(0, 3, 2)],
        [new(0, 1, 0), new(1, 7, 0)],
        [new(0, 1, 0), new(20, 30, 3)],
        [new(0, 0.05f, 0), new(8, 0.05f, 2)],
        [new(0, 20, 0), new(8, 1, 2), new(3, 0.1f, 3)],
        [new(7, 1, 0), new(-6, 9, 2), new(0, 0.3f, 1)],
        [new(-3, 2, 0), new(0, 50, 2), new(9, 0.3f, 3), new(-12, 1, 1)],
    ];

    public string Purpose => "The loss in dB of HARQ on unknown scales, in 96 settings";

    public void Run(double effort)
    {
        (int Bits, int Sent, int Blocks)[] sizes =
            [(40, 120, 800), (200, 240, 200), (700, 1800, 200), (12000, 13200, 40)];
        Setting[] settings =
        [
            .. from channel in (string[])["AWGN", "Rayleigh", "64-QAM"]
               from size in sizes
               from pattern in Patterns
               select new Setting(channel, size.Bits, size.Sent, pattern, (int)Math.Ceiling(size.Blocks * effort)),
        ];
        double[] losses = AllCores.Map(settings, setting => setting.Loss(), null, CancellationToken.None);
        foreach ((Setting setting, double loss) in settings.Zip(losses).Where(each => each.Second >= 0.08))
        {
            string levels = string.Join(", ", setting.Pattern.Select(each => each.Db));
            Console.WriteLine($"{setting.Channel}, A = {setting.Bits}, at {levels} dB: {loss:F2} dB");
        }

        int over = losses.Count(loss => loss > 0.1);
        Console.WriteLine($"The mean loss is {losses.Average():F3} dB, and {over} settings lose over 0.1 dB.");
    }

    private sealed record Transmission(double Db, float Scale, int Version);

    private sealed record Setting(string Channel, int Bits, int Sent, Transmission[] Pattern, int Blocks)
    {
        public double Loss()
        {
            double low = -25, high = 25;
            while (high - low > 0.1)
            {
                double middle = (low + high) / 2;
                bool isWorse = Lost(middle, isScaleKnown: true, Blocks / 4) > 0.15 * Blocks / 4;
                (low, high) = isWorse ? (middle, high) : (low, middle);
            }

            int guessed = Lost(high, isScaleKnown: false, Blocks);
            int Known(double worseBy) => Lost(high - worseBy, isScaleKnown: true, Blocks);
            (int same, int worse, int worst) = (Known(0), Known(0.1), Known(0.3));
            return guessed <= worse
                ? 0.1 * (guessed - same) / Math.Max(1, worse - same)
                : 0.1 + (0.2 * (guessed - worse) / Math.Max(1, worst - worse));
        }

        private int Lost(double offsetDb, bool isScaleKnown, int blocks)
        {
            var code = new LteTransportCode(Bits);
            var decoder = new LteDecoder(new() { LlrScale = isScaleKnown ? 1 : null });
            var buffer = new LteHarqBuffer(code);
            float[] llrs = new float[Sent];
            int lost = 0;
            for (int block = 0; block < blocks; block++)
            {
                buffer.Clear();
                byte[] bits = Bit.Random(Bits, block);
                foreach ((int index, Transmission each) in Pattern.Index())
                {
                    var transmission = new LteTransmission(Sent, each.Version);
                    var channel = RadioChannel.FromEsN0(
                        each.Db + offsetDb, Channel == "64-QAM" ? Modulation.Qam64 : Modulation.Bpsk);
                    channel = Channel == "Rayleigh" ? channel.WithRayleighFading() : channel;
                    channel.Transmit(code.Encode(bits, transmission), llrs, new Noise((7 * block) + index));
                    buffer.Add(Array.ConvertAll(llrs, llr => isScaleKnown ? llr : each.Scale * llr), transmission);
                }

                lost += decoder.Decode(buffer, new byte[Bits]).Passed ? 0 : 1;
            }

            return lost;
        }
    }
}
