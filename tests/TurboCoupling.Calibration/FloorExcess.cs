namespace TurboCoupling.Calibration;

/// <summary>
/// Fits <see cref="IterativeExcess"/>. It simulates fixed codes on their AWGN floor, divides what they lose by what
/// their words predict, and looks for the constants that explain those ratios best.
/// </summary>
internal sealed class FloorExcess : ICalibration
{
    // Each code is simulated at two distances from the Shannon limit. The nearer one is where hardly any frame
    // stalls, since the law does not describe the waterfall.
    private static readonly (Ensemble Ensemble, int BlockLength, int ChainLength, double[] GapsDb)[] Cases =
    [
        (Ensemble.Turbo(), 512, 1, [2.2, 2.8]),
        (Ensemble.Turbo().WithRate(0.5), 1024, 1, [2.2, 2.8]),
        (Ensemble.Turbo().WithRate(2 / 3.0), 2048, 1, [2.5, 3.1]),
        (Ensemble.Pic(0.25).WithRate(0.5), 1024, 6, [1.8, 2.4]),
        (Ensemble.Ppc(0.25).WithRate(0.5), 768, 6, [1.7, 2.4]),
        (Ensemble.ScPcc(1).WithRate(0.5), 2048, 6, [1.8, 2.4]),
    ];

    public string Purpose => "what iterative decoding loses on AWGN beyond a code's light words";

    public void Run(double effort)
    {
        List<Point> points = [];
        Console.WriteLine("scheme     K  rate  Eb/N0  lost frames  stalls  excess: measured  in use");
        foreach ((Ensemble ensemble, int blockLength, int chainLength, double[] gaps) in Cases)
        {
            var code = new CoupledCode(ensemble, blockLength, chainLength, seed: 1);
            var floor = ErrorFloor.Search(code, window: null, effort: 0.2, null, CancellationToken.None);
            double limit = ChannelKind.Awgn.ParameterAtCapacity(code.Rate, code.Rate);
            points.AddRange(gaps.Select(gap => Measure(floor, limit + gap, effort)));
        }

        // The simulated BER is off by a factor, not by an amount, so the logarithms are compared.
        double Misfit(double logHeight, double steepness) => Math.Sqrt(points.Average(
            point => Math.Pow(Math.Log(point.BitRatio / (1 + point.Excess(logHeight, steepness))), 2)));
        (double least, double bestHeight, double bestSteepness) = Enumerable.Range(0, 61).Min(
            height => Enumerable.Range(5, 36).Min(
                steepness => (Misfit(height / 10.0, steepness / 10.0), height / 10.0, steepness / 10.0)));
        double failuresPerBit = points.Sum(point => (point.FailureRatio - 1) * (point.BitRatio - 1))
            / points.Sum(point => Math.Pow(point.BitRatio - 1, 2));

        Console.WriteLine($"LogHeight       {bestHeight:F1}, in use {IterativeExcess.LogHeight}");
        Console.WriteLine($"Steepness       {bestSteepness:F1}, in use {IterativeExcess.Steepness}");
        Console.WriteLine($"FailuresPerBit  {failuresPerBit:F2}, in use {IterativeExcess.FailuresPerBit}");
        Console.WriteLine(
            $"RMS error of ln BER: {least:F2} fitted, {Misfit(IterativeExcess.LogHeight, IterativeExcess.Steepness):F2}"
                + $" in use, {Math.Sqrt(points.Average(point => Math.Pow(Math.Log(point.BitRatio), 2))):F2} without");
    }

    private static Point Measure(ErrorFloor floor, double ebN0Db, double effort)
    {
        CoupledCode code = floor.Code;
        Losses words = floor.OfWords(WordChannel.Of(ChannelKind.Awgn, ebN0Db, code.Rate), countsFluctuations: true);
        var options = new SimulationOptions
        {
            Channel = ChannelKind.Awgn,
            FixedCode = true,
            FrameErrors = 0,
            Frames = (long)Math.Ceiling(effort * 9e7 / code.InformationLength),
        };
        ErrorCounts counts = new Simulator(code, options).Run([ebN0Db])[0];
        var point = new Point(
            code,
            ebN0Db,
            words,
            BitRatio: Math.Max(1.0, counts.BitErrors) / counts.Frames / words.Bits,
            FailureRatio: -Math.Log(1 - counts.Fer.Value) / words.Failures);
        Console.WriteLine(
            $"{code.Ensemble.Scheme,-6} {code.BlockLength,5} {code.Rate,5:F2} {ebN0Db,6:F2} {counts.FrameErrors,12}"
                + $" {counts.StalledFrames,7} {point.BitRatio - 1,17:F2}"
                + $" {point.Excess(IterativeExcess.LogHeight, IterativeExcess.Steepness),7:F2}");
        return point;
    }

    /// <summary>A simulated point, with its lost bits and its failures over those that the words predict.</summary>
    private sealed record Point(CoupledCode Code, double EbN0Db, Losses Words, double BitRatio, double FailureRatio)
    {
        public double Excess(double logHeight, double steepness) =>
            IterativeExcess.Share(Words, Code, EbN0Db, logHeight, steepness);
    }
}
