namespace TurboCoupling;

/// <summary>
/// What decoding costs, in steps of a trellis with four states. It is counted and not timed, so it is the same on every
/// machine.
/// </summary>
/// <remarks>
/// The constants approximate timings, and the calibration <c>DecodingTimes</c> measures them again. They decide how
/// many frames a design search simulates and what it charges for a slow decoder, so changing one changes the codes that
/// are designed.
/// </remarks>
internal static class DecodingWork
{
    /// <summary>The passes over each trellis that are assumed near a waterfall, until some have been counted.</summary>
    public const double UsualPasses = 20;

    /// <summary>Encoding a block, sending it and counting its errors cost as much as this many passes.</summary>
    public const double OverheadPasses = 4;

    /// <summary>The part of a pass's time that does not grow with the trellis, in steps.</summary>
    public const double OverheadSteps = 500;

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
        (Steps(code.Ensemble, code.BlockLength) + (2 * OverheadSteps)) * (passes + OverheadPasses)
        * (OfStep(code.Ensemble) + (movesSingleBits ? 1 : 0));

    /// <summary>
    /// The erasure decoder's work on a block, as a number of soft passes. It makes many more passes, but each is only a
    /// few logical operations on 256 steps at once. The work grows with the memory, and with the block's length: longer
    /// blocks are simulated closer to their threshold, where the decoding wave is slow.
    /// </summary>
    public static double AmongErasures(CoupledCode code) =>
        code.Ensemble.Memory == 0 ? 1 : 2 + (0.75 * code.Ensemble.Memory) + (Math.Sqrt(code.BlockLength) / 50);

    // The side input of a braided code counts as a step.
    private static int Steps(Ensemble ensemble, int blockLength) =>
        ensemble.Construction.Encoders(ensemble, blockLength).Sum(encoder => encoder.Length);
}
