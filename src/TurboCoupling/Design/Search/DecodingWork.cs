namespace TurboCoupling;

/// <summary>What decoding near the waterfall costs: roughly seconds on one core, but counted and not timed.</summary>
internal static class DecodingWork
{
    private const double PerErasureStep = 14e-9, PerSoftStep = 10e-9, UsualIterations = 30;

    // A block costs as much as if it had so many more steps.
    private const int Overhead = 400;

    /// <param name="code">The code.</param>
    /// <param name="isSoft">Whether LLRs are decoded.</param>
    /// <param name="iterations">Those that a soft decoder has taken for a block, if any are known.</param>
    public static double OfBlock(CoupledCode code, bool isSoft, double? iterations)
    {
        Ensemble ensemble = code.Ensemble;
        double steps = (code.BlockLength + Overhead) * OfStep(ensemble);

        // Longer blocks are decoded closer to their threshold, where the wave is slow.
        return isSoft ? PerSoftStep * steps * (iterations ?? UsualIterations)
            : ensemble.Memory == 0 ? PerErasureStep * steps / 2
            : PerErasureStep * steps * (0.8 + (0.1 * ensemble.Memory) + (Math.Sqrt(code.BlockLength) / 400));
    }

    /// <summary>The work of a step of both trellises, over that in the paper's codes.</summary>
    public static double OfStep(Ensemble ensemble) =>
        (Weight(ensemble.UpperCode) + Weight(ensemble.LowerCode)) / 2 * (ensemble.ClosingBlocks > 0 ? 1.4 : 1);

    // The kernels have the branch labels of two codes built in.
    private static double Weight(RscCode code) =>
        Math.Max(code.StateCount, 3) / (code == RscCode.Paper || code == RscCode.Lte ? 4.0 : 2.2);
}
