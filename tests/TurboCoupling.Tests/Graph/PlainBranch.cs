namespace TurboCoupling.Tests;

internal readonly record struct PlainBranch(int From, int Input, int Parity, int To)
{
    /// <summary>The branches of each step of a trellis, whose last steps are its tail if it is terminated.</summary>
    public static PlainBranch[][] OfSteps(RscCode code, int steps, bool terminated)
    {
        int[] numbers = [.. Enumerable.Range(0, 2 * code.StateCount)];
        PlainBranch[] main = Array.ConvertAll(
            numbers, b => new PlainBranch(b / 2, code.Label(b) >> 1, code.Label(b) & 1, b % code.StateCount));
        PlainBranch[] side =
            Array.ConvertAll(numbers, b => new PlainBranch(b / 2, b % 2, 0, (b / 2) ^ (b % 2 * code.SideTaps)));
        int braided = code.SideTaps == 0 ? 0 : steps - (terminated ? code.Memory : 0);
        return [.. Enumerable.Range(0, steps).Select(t => t % 2 == 0 && t < braided ? side : main)];
    }
}
