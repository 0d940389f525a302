using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace TurboCoupling.Calibration;

/// <summary>
/// Simulates stalls on the erasure channel, and fits the width, shift and limit of <see cref="StallLaw"/> to them by
/// maximum likelihood.
/// </summary>
/// <remarks>
/// At one block length a shift cannot be told from another limit. The shift shrinks with the blocks and the limit does
/// not, so each ensemble is simulated at two lengths. Chains are decoded in a window, where one wave must pass every
/// position.
/// </remarks>
internal sealed class StallWidth : ICalibration
{
    private const double Rate = 0.5, StepsPerPoint = 7e7;
    private const int WindowPositions = 8;

    // The little that a window always leaves behind is no stall, so the threshold must not count it.
    private const double WindowLoss = 1e-2;

    private static readonly int[] BlockLengths = [3000, 24000];

    public string Purpose => "The width, shift and limit of StallLaw, from stalls on the erasure channel";

    public void Run(double effort)
    {
        (string Name, Ensemble Ensemble, int? Window)[] cases =
        [
            ("turbo", Ensemble.Turbo().WithCode(RscCode.Lte), null),
            ("PIC, m = 1", Ensemble.Pic(0.5), 4),
            ("PIC, m = 3", Ensemble.Pic(0.5, 3), 8),
            ("PIC, m = 6", Ensemble.Pic(0.5, 6), 14),
            ("PPC, m = 1", Ensemble.Ppc(0.33).WithTermination(Termination.Strong), 4),
            ("GSC-PCC, m = 1", Ensemble.GscPcc(0.45), 5),
            ("HSC-BCC, delay 2", Ensemble.HscBcc(), 5),
        ];
        Console.WriteLine("Fitted (in use). The limit is that less the threshold's, over C(1 - C).");
        Console.WriteLine($"{"",-18}{"frames",8}  width        shift         limit (its standard deviation)");
        foreach ((string name, Ensemble ensemble, int? window) in cases)
        {
            Measure(name, ensemble.WithRate(Rate), window, effort);
        }
    }

    private static void Measure(string name, Ensemble ensemble, int? window, double effort)
    {
        int positions = window is null ? 1 : WindowPositions, blocks = (window ?? 1) + positions - 1;
        var options = new ThresholdOptions { Window = window, WindowLoss = WindowLoss };
        double needed = 1 - DensityEvolution.Threshold(ensemble, options), variance = StallLaw.Variance(needed);
        StallLaw law = StallLaw.Expected(ensemble, blocks, needed, isNoisy: false);
        List<Point> points = [];
        foreach (int blockLength in BlockLengths)
        {
            var code = new CoupledCode(ensemble, blockLength, blocks - ensemble.ClosingBlocks);
            double deviation = StallLaw.BlockDeviation(needed, code.BlockCodewordLength(0), isNoisy: false);
            var simulator = new Simulator(code, new SimulationOptions
            {
                Frames = (long)Math.Ceiling(effort * StepsPerPoint / blockLength / blocks),
                FrameErrors = 0,
                Decoder = new() { Window = window },
            });

            // These are where the law in use expects from half to a hundredth of the positions to stall.
            double[] epsilons = [.. Enumerable.Range(0, 4).Select(i => 1 - law.Needs(0.8 * i, deviation))];
            points.AddRange(simulator.Run(epsilons).Select(
                counts => new Point(1 - counts.Parameter, deviation, counts.Frames, counts.StalledFrames!.Value)));
        }

        // A law is given another shift by moving its limit, so that the fit uses the library's own formula.
        double shiftInUse = law.Needs(deviations: 0, blockDeviation: 1) - law.Limit;
        double NegativeLogLikelihood(Vector<double> fit) => -points.Sum(point =>
        {
            double limit = needed + (fit[2] * variance) + ((fit[1] - shiftInUse) * point.Deviation);
            double chance = new StallLaw(limit, fit[0]).Chance(point.Capacity, point.Deviation);
            double survives = Math.Clamp(Math.Pow(1 - chance, positions), 1e-12, 1 - 1e-12);
            return ((point.Frames - point.Stalls) * Math.Log(survives)) + (point.Stalls * Math.Log(1 - survives));
        });

        Vector<double> start = CreateVector.Dense([law.Width, shiftInUse, 0]);
        Vector<double> firstSteps = CreateVector.Dense([0.1, 0.1, 0.002]);
        Vector<double> best = NelderMeadSimplex.Minimum(
            ObjectiveFunction.Value(NegativeLogLikelihood), start, firstSteps, 1e-10, 10_000).MinimizingPoint;
        Console.WriteLine(
            $"{name,-18}{points.Sum(point => point.Frames),8}  {best[0]:F2} ({law.Width:F2})  "
            + $"{best[1],5:F2} ({shiftInUse:F2})  "
            + $"{best[2],7:F4} ({StallLaw.LimitError(needed, isNoisy: false) / variance:F4})");
    }

    private sealed record Point(double Capacity, double Deviation, long Frames, long Stalls);
}
