namespace TurboCoupling.Calibration;

/// <summary>
/// Compares a <see cref="MaskedTable"/> of each patch width with the exact function, at random points where that is
/// steep.
/// </summary>
internal sealed class MaskedTableError : ICalibration
{
    private const int PointsPerTable = 100;

    public string Purpose => "The largest error of a MaskedTable, for each width of its patches";

    public void Run(double effort)
    {
        (string Code, string Mask)[] cases =
        [
            ("5/7", "10"), ("5/7", "11000000"), ("5/7", "100000000000"), ("7/5", "110"), ("15/13", "1100000000000000"),
        ];
        foreach (double allowedError in (double[])[1e-7, 1e-5, 3e-4])
        {
            double[] errors = AllCores.Map(
                cases, each => LargestError(RscCode.Parse(each.Code), each.Mask, allowedError, effort), null, default);
            Console.WriteLine(
                $"Allowed {allowedError:0e0}, found {string.Join(", ", errors.Select(error => $"{error:0.0e0}"))}");
        }
    }

    private static double LargestError(RscCode code, string mask, double allowedError, double effort)
    {
        var exact = new PeriodicTransferFunction(code, mask);
        var transfer = new MaskedTransfer(code, mask, allowedError);
        var rng = new Rng(seed: 1);
        double largest = 0;
        for (int table = 0; table < 1000 * effort; table++)
        {
            double epsilon = rng.NextDouble();
            for (int point = 0; point < PointsPerTable; point++)
            {
                // The function is steepest where the erased inputs about match the parity bits that are known.
                double revealed = point % 2 == 0 ? 0 : Math.Pow(1e-3, rng.NextDouble());
                double known = revealed + ((1 - revealed) * (1 - epsilon) * PuncturingMask.Share(mask));
                double[] input = [Math.Min(0.999, known * (0.5 + rng.NextDouble()))], parity = [revealed];
                var value = exact.At(epsilon, [(TransferFunction.Odds(input[0]), revealed)])[0];
                transfer.Apply(input, parity, epsilon);
                largest = Math.Max(largest, Math.Max(Math.Abs(input[0] - value[0]), Math.Abs(parity[0] - value[1])));
            }
        }

        return largest;
    }
}
