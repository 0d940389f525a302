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
        double OfInput(int step, PlainBranch branch) => LogChance(branch.Input, input[step]);
        double OfParity(int step, PlainBranch branch) => LogChance(branch.Parity, parity[step]);
        double OfBoth(int step, PlainBranch branch) => OfInput(step, branch) + OfParity(step, branch);
        double[] ByState(Func<int, double> weight) => [.. Enumerable.Range(0, states).Select(weight)];
        PlainBranch[][] branches = PlainBranch.OfSteps(code, steps, terminated);

        double[][] alpha = new double[steps + 1][], beta = new double[steps + 1][];
        alpha[0] = ByState(state => state == 0 ? 0 : double.NegativeInfinity);
        beta[steps] = terminated ? alpha[0] : new double[states];
        for (int t = 0, r = steps - 1; t < steps; t++, r--)
        {
            alpha[t + 1] =
                ByState(s => Sum(branches[t].Where(b => b.To == s).Select(b => alpha[t][b.From] + OfBoth(t, b))));
            beta[r] =
                ByState(s => Sum(branches[r].Where(b => b.From == s).Select(b => beta[r + 1][b.To] + OfBoth(r, b))));
        }

        double[] Extrinsics(Func<PlainBranch, int> bit, Func<int, PlainBranch, double> ofOtherBit)
        {
            double Paths(int t, int value) => Sum(branches[t]
                .Where(b => bit(b) == value)
                .Select(b => alpha[t][b.From] + ofOtherBit(t, b) + beta[t + 1][b.To]));
            return [.. Enumerable.Range(0, steps).Select(t => Paths(t, 0) - Paths(t, 1))];
        }

        return (Extrinsics(branch => branch.Input, OfParity), Extrinsics(branch => branch.Parity, OfInput));
    }

    // Up to a constant, chosen so that infinite LLRs give 0 or −∞.
    private static double LogChance(int bit, double llr) => Math.Min(0, bit == 0 ? llr : -llr);

    private static double LogSum(double[] logs, SoftAlgorithm algorithm)
    {
        double most = logs.DefaultIfEmpty(double.NegativeInfinity).Max();
        return algorithm == SoftAlgorithm.MaxLog || double.IsInfinity(most)
            ? most
            : most + Math.Log(logs.Sum(log => Math.Exp(log - most)));
    }
}
