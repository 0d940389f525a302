namespace TurboCoupling.Tests;

/// <summary>The textbook BCJR algorithm on logarithms in double precision.</summary>
internal static class PlainBcjr
{
    /// <summary>The extrinsic LLRs of every input and parity, those of a tail included.</summary>
    public static (double[] Input, double[] Parity) Run(
        RscCode code, double[] input, double[] parity, bool terminated, SoftAlgorithm algorithm)
    {
        int steps = input.Length, states = code.StateCount;
        double Sum(IEnumerable<double> logs) => LogSum([.. logs], algorithm);
        double OfInput(int step, int branch) => LogChance(code.Label(branch) >> 1, input[step]);
        double OfParity(int step, int branch) => LogChance(code.Label(branch) & 1, parity[step]);
        double OfBoth(int step, int branch) => OfInput(step, branch) + OfParity(step, branch);
        double[] ByState(Func<int, double> weight) => [.. Enumerable.Range(0, states).Select(weight)];
        int[] branches = [.. Enumerable.Range(0, 2 * states)];

        double[][] alpha = new double[steps + 1][], beta = new double[steps + 1][];
        alpha[0] = ByState(state => state == 0 ? 0 : double.NegativeInfinity);
        beta[steps] = terminated ? alpha[0] : new double[states];
        for (int t = 0, r = steps - 1; t < steps; t++, r--)
        {
            alpha[t + 1] = ByState(s => Sum(new[] { s, s + states }.Select(b => alpha[t][b / 2] + OfBoth(t, b))));
            beta[r] = ByState(s =>
                Sum(Enumerable.Range(2 * s, 2).Select(b => beta[r + 1][b % states] + OfBoth(r, b))));
        }

        double[] Extrinsics(int labelBit, Func<int, int, double> ofOtherBit)
        {
            double Paths(int t, int value) => Sum(branches
                .Where(b => ((code.Label(b) >> labelBit) & 1) == value)
                .Select(b => alpha[t][b / 2] + ofOtherBit(t, b) + beta[t + 1][b % states]));
            return [.. Enumerable.Range(0, steps).Select(t => Paths(t, 0) - Paths(t, 1))];
        }

        return (Extrinsics(1, OfParity), Extrinsics(0, OfInput));
    }

    // Up to a constant, chosen so that infinite LLRs give 0 or −∞.
    private static double LogChance(int bit, double llr) => Math.Min(0, bit == 0 ? llr : -llr);

    private static double LogSum(double[] logs, SoftAlgorithm algorithm)
    {
        double most = logs.Max();
        return algorithm == SoftAlgorithm.MaxLog || double.IsInfinity(most)
            ? most
            : most + Math.Log(logs.Sum(log => Math.Exp(log - most)));
    }
}
