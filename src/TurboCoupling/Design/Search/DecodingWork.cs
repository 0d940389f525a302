namespace TurboCoupling;

/// <summary>
/// What decoding costs, in steps of a trellis with four states. It is counted and not timed, so it is the same on every
/// machine.
/// </summary>
internal static class DecodingWork
{
    /// <summary>The passes over each trellis that are assumed near a waterfall, until some have been counted.</summary>
    public const double UsualPasses = 20;

    // Making, sending and reading a block costs about as much as so many passes, and a pass has so many steps to spare.
    private const double PassesAround = 4, StepsAround = 500;

    /// <summary>
    /// A step's work grows with the branches of its trellis, and by half if parities are decoded too.
    /// </summary>
    public static double OfStep(Ensemble ensemble) => (ensemble.Construction.IsParallel ? 1 : 1.5)
        * (Math.Max(ensemble.UpperCode.StateCount, 4) + Math.Max(ensemble.LowerCode.StateCount, 4)) / 8;

    /// <summary>The steps of a block's trellises for each of its information bits, in one pass over each.</summary>
    public static double StepsPerBit(Ensemble ensemble) => Steps(ensemble, 1) / ensemble.InformationShare;

    /// <summary>The work of simulating a block, with so many passes over each of its trellises.</summary>
    /// <remarks>A soft decoder that moves single bits does as much again in moving them.</remarks>
    public static double OfBlock(CoupledCode code, double passes, bool movesSingleBits) =>
        (Steps(code.Ensemble, code.BlockLength) + (2 * StepsAround)) * (passes + PassesAround)
        * (OfStep(code.Ensemble) + (movesSingleBits ? 1 : 0));

    /// <summary>
    /// The passes to reckon with among erasures. Each is a few logical operations on 256 steps at once, so many cost as
    /// much as one of a soft decoder. Longer blocks are decoded closer to their threshold, where the wave is slow.
    /// </summary>
    public static double AmongErasures(CoupledCode code) =>
        code.Ensemble.Memory == 0 ? 1 : 2 + (0.75 * code.Ensemble.Memory) + (Math.Sqrt(code.BlockLength) / 50);

    // A side input counts as a step.
    private static int Steps(Ensemble ensemble, int blockLength) =>
        ensemble.Construction.Encoders(ensemble, blockLength).Sum(encoder => encoder.Length);
}
