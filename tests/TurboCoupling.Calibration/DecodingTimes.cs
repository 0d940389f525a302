namespace TurboCoupling.Calibration;

/// <summary>
/// Times the simulation of some codes on one core, and derives each constant of <see cref="DecodingWork"/> from the
/// times. They depend on the processor, and mean most in a Release build.
/// </summary>
internal sealed class DecodingTimes : ICalibration
{
    private const int ShortBlock = 1024, LongBlock = 8192;

    private static readonly Ensemble Pic = Ensemble.Pic(0.5).WithRate(0.5);

    private double _secondsEach;

    public string Purpose => "the time of decoding, in the steps that the design search counts";

    public void Run(double effort)
    {
        _secondsEach = effort;

        // The unit is a step of the 4-state trellis in a lifted code. Two block lengths tell it from the overhead.
        (double pass, double overhead) = TimePass(Draw(Pic, LongBlock));
        double perStep = (pass - TimePass(Draw(Pic, ShortBlock)).Pass) / (2 * (LongBlock - ShortBlock));
        Console.WriteLine($"A step takes {perStep * 1e9:F2} ns.{"measured",31}  in use");
        Print("OverheadPasses", overhead / pass, DecodingWork.OverheadPasses);
        Print("OverheadSteps", (pass / perStep / 2) - LongBlock, DecodingWork.OverheadSteps);

        void Compare(string name, CoupledCode code, bool movesSingleBits)
        {
            double inUse = DecodingWork.OfBlock(code, passes: 1, movesSingleBits)
                / DecodingWork.OfBlock(Draw(Pic, LongBlock), passes: 1, movesSingleBits: false);
            Print($"a pass {name}", TimePass(code).Pass / pass, inUse);
        }

        Compare("with 8 states", Draw(Pic.WithCode(RscCode.Lte), LongBlock), movesSingleBits: false);
        Compare("that moves single bits", new CoupledCode(Pic, LongBlock, 24), movesSingleBits: true);
        Compare("of SC-SCC", Draw(Ensemble.Create(Scheme.ScScc, 0).WithRate(0.4), LongBlock), movesSingleBits: false);

        foreach ((int memory, int blockLength) in ((int, int)[])[(1, 2048), (1, 32768), (4, 2048), (4, 32768)])
        {
            // About where a design is simulated: two deviations of a block short of the window's threshold.
            CoupledCode code = Draw(Ensemble.Pic(0.5, memory).WithRate(0.5), blockLength);
            var decoder = new DecoderOptions { Window = memory + 2 };
            var window = ThresholdOptions.For(code.Ensemble, code.ChainLength, decoder) with { Tolerance = 5e-4 };
            double epsilon = DensityEvolution.Threshold(code.Ensemble, window)
                - (2 * StallLaw.BlockDeviation(0.5, code.BlockCodewordLength(0), isNoisy: false));
            double steps = TimeBlock(code, new() { Decoder = decoder, FixedCode = true }, epsilon).Seconds / perStep;
            double stepsInPass = 2 * (blockLength + DecodingWork.OverheadSteps);
            Print(
                $"passes for erasures, m = {memory}, K = {blockLength}",
                steps / stepsInPass,
                DecodingWork.AmongErasures(code) + DecodingWork.OverheadPasses);
        }
    }

    private static CoupledCode Draw(Ensemble ensemble, int blockLength) =>
        new(ensemble, blockLength, 24, Interleaver.Random.Lifted());

    private static void Print(string name, double measured, double inUse) =>
        Console.WriteLine($"{name,-42} {measured,9:F1} {inUse,7:F1}");

    /// <summary>
    /// The seconds of one pass over each trellis of a block, and those that a block takes besides: the slope and the
    /// intercept of its time over the number of passes.
    /// </summary>
    private (double Pass, double Overhead) TimePass(CoupledCode code)
    {
        (double Seconds, double Passes) With(int iterations)
        {
            var decoder = new DecoderOptions { Window = 3, Rounds = 1, Iterations = iterations, EarlyStop = false };
            return TimeBlock(code, new() { Channel = ChannelKind.Awgn, Decoder = decoder, FixedCode = true }, 1);
        }

        (double Seconds, double Passes) few = With(1), many = With(8);
        double pass = (many.Seconds - few.Seconds) / (many.Passes - few.Passes);
        return (pass, few.Seconds - (pass * few.Passes));
    }

    /// <summary>
    /// The processor time and the soft passes of a block. The fastest of four trials counts, since the others include
    /// compiling, or have shared the cache with other work.
    /// </summary>
    private (double Seconds, double Passes) TimeBlock(CoupledCode code, SimulationOptions options, double parameter)
    {
        FrameEngine engine = new FrameFormat(code).CreateEngine(options);
        IFrameWorker worker = engine.CreateWorker();
        var outcomes = new FrameOutcome[engine.BatchSize];
        (double Seconds, double Passes) Trial(int _)
        {
            TimeSpan start = Environment.CpuUsage.TotalTime;
            double seconds = 0, blocks = 0, passes = 0;
            for (int batch = 0; seconds < _secondsEach; batch++)
            {
                worker.Run(batch, [parameter], outcomes, CancellationToken.None);
                blocks += engine.BatchSize * code.BlockCount;
                passes += outcomes.Sum(frame => frame.Iterations);
                seconds = (Environment.CpuUsage.TotalTime - start).TotalSeconds;
            }

            return (seconds / blocks, passes / blocks);
        }

        return Enumerable.Range(0, 4).Min(Trial);
    }
}
