namespace TurboCoupling.Calibration;

/// <summary>
/// Measures how much more capacity a weaker decoder needs on AWGN, which the <see cref="StallModel"/> allows for. It
/// finds the channel on which half of the frames stall, with the same noise for every decoder.
/// </summary>
internal sealed class DecoderShortfalls : ICalibration
{
    public string Purpose => "the capacity that max-log, or a limit on the iterations, costs at the waterfall";

    public void Run(double effort)
    {
        (string Name, DecoderOptions Options, double InUse)[] decoders =
        [
            ("max-log", new() { Algorithm = SoftAlgorithm.MaxLog }, StallModel.MaxLogShortfall),
            ("4 iterations", new() { Iterations = 4 }, 1 / 4.0),
            ("8 iterations", new() { Iterations = 8 }, 1 / 8.0),
        ];
        Console.WriteLine("In variances of the erasure channel's capacity.");
        Console.WriteLine("code  rate  decoder       measured  in use");
        foreach ((RscCode component, double rate) in ((RscCode, double)[])[(RscCode.Paper, 0.5), (RscCode.Lte, 0.34)])
        {
            var code = new CoupledCode(Ensemble.Turbo().WithCode(component).WithRate(rate), 4096);
            double usual = MedianCapacity(code, new DecoderOptions(), effort);
            foreach ((string name, DecoderOptions options, double inUse) in decoders)
            {
                double shortfall = (MedianCapacity(code, options, effort) - usual) / StallLaw.Variance(usual);
                Console.WriteLine($"{component,-5} {rate:F2}  {name,-12} {shortfall,9:F3} {inUse,7:F3}");
            }
        }
    }

    private static double MedianCapacity(CoupledCode code, DecoderOptions decoder, double effort)
    {
        var simulator = new Simulator(code, new SimulationOptions
        {
            Channel = ChannelKind.Awgn,
            Decoder = decoder,
            FixedCode = true,
            FrameErrors = 0,
            Frames = (long)Math.Ceiling(1500 * effort),
        });
        double low = code.Rate, high = code.Rate + 0.16;
        while (high - low > 5e-4)
        {
            double middle = (low + high) / 2;
            ErrorCounts counts = simulator.Run([ChannelKind.Awgn.ParameterAtCapacity(middle, code.Rate)])[0];
            (low, high) = 2 * counts.StalledFrames > counts.Frames ? (middle, high) : (low, middle);
        }

        return (low + high) / 2;
    }
}
