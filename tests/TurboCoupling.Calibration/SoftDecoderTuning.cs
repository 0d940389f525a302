namespace TurboCoupling.Calibration;

/// <summary>
/// Lowers and raises each constant of <see cref="SoftTuning"/> on a code where it matters. All runs of a code meet the
/// same noise. A good value is one from which each change loses frames or costs iterations.
/// </summary>
/// <remarks>
/// These runs are in the waterfall. The constants that let a block leave early also set the floor, which takes about
/// 10⁹ bits to see, so a change that gains here must be simulated there too.
/// </remarks>
internal sealed class SoftDecoderTuning : ICalibration
{
    private static readonly Interleaver Lifted = Interleaver.SRandom.Lifted();

    private static readonly Workload AllShared = new(
        new(Ensemble.Pic(0.5, memory: 2).WithPuncturing(new("101000000")), 2304, 30, Lifted), 5, EbN0Db: 0.95, 500);

    private static readonly Workload PartlyShared =
        new(new(Ensemble.Pic(0.25).WithRate(0.5), 2048, 10, Lifted), 4, EbN0Db: 1.3, 400);

    private static readonly Workload Repeated =
        new(new(Ensemble.GscPcc(0.5).WithPuncturing(new("1000")), 1152, 30, Lifted), 5, EbN0Db: 1.3, 600);

    private static readonly Workload Uncoupled =
        new(new(Ensemble.Turbo().WithCode(RscCode.Lte), 1024, 1, Interleaver.Qpp), null, EbN0Db: 0.6, 4000);

    public string Purpose => "The frames lost and the iterations around each constant of SoftTuning";

    public void Run(double effort)
    {
        void Vary(Workload workload, string name, double factor)
        {
            var property = typeof(SoftTuning).GetProperty(name)!;
            double usual = Convert.ToDouble(property.GetValue(SoftTuning.Default), provider: null);
            Console.Write($"{name,-20}");
            foreach (double value in (double[])[usual / factor, usual, usual * factor])
            {
                var tuning = new SoftTuning();
                property.SetValue(tuning, Convert.ChangeType(value, property.PropertyType, provider: null));
                ErrorCounts counts = workload.Simulate(tuning, effort);
                object? set = property.GetValue(tuning);
                Console.Write($" |{set,8:G3}{counts.FrameErrors,5}{counts.IterationsPerBlock,6:F1}");
            }

            Console.WriteLine();
        }

        Console.WriteLine("Each cell is a value, the frames lost and the iterations a block. The middle is in use.");
        Vary(AllShared, nameof(SoftTuning.Knee), 2);
        Vary(AllShared, nameof(SoftTuning.SureOnLowFloor), 1.4);
        Vary(AllShared, nameof(SoftTuning.NearlyDecoded), 2);
        Vary(AllShared, nameof(SoftTuning.PastSteepest), 2);
        Vary(AllShared, nameof(SoftTuning.CoupledTolerance), 10);
        Vary(AllShared, nameof(SoftTuning.Patience), 4);
        Vary(PartlyShared, nameof(SoftTuning.SureOnHighFloor), 1.4);
        Vary(PartlyShared, nameof(SoftTuning.OnFloor), 4);
        Vary(PartlyShared, nameof(SoftTuning.ToleranceOnFloor), 4);
        Vary(PartlyShared, nameof(SoftTuning.PatienceOnFloor), 2);
        Vary(Repeated, nameof(SoftTuning.SweepsForReaders), 3);
        Vary(Uncoupled, nameof(SoftTuning.SureWithoutKnee), 2);
        Vary(Uncoupled, nameof(SoftTuning.UncoupledIterations), 4);
        Vary(Uncoupled, nameof(SoftTuning.UncoupledTolerance), 10);
        Vary(Uncoupled with { Algorithm = SoftAlgorithm.MaxLog }, nameof(SoftTuning.SureForMaxLog), 2);
    }

    private sealed record Workload(CoupledCode Code, int? Window, double EbN0Db, int Frames)
    {
        public SoftAlgorithm Algorithm { get; init; }

        public ErrorCounts Simulate(SoftTuning tuning, double effort)
        {
            var options = new SimulationOptions
            {
                Channel = ChannelKind.Awgn,
                Decoder = new() { Window = Window, Algorithm = Algorithm, Tuning = tuning },
                FixedCode = true,
                Frames = (long)Math.Ceiling(Frames * effort),
                FrameErrors = 0,
            };
            return new Simulator(Code, options).Run([EbN0Db])[0];
        }
    }
}
