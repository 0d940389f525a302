namespace TurboCoupling;

/// <summary>
/// The constants of the soft decoder that were chosen by simulation. The calibration <c>SoftDecoderTuning</c> changes
/// each in turn, and prints what that does to the frames lost and the iterations. Immutable.
/// </summary>
/// <remarks>
/// <em>Uncertainty</em> is defined by <see cref="StopPolicy"/>. A change of any value changes simulated counts, and so
/// needs a new <c>Simulator.SoftDecoderRevision</c>.
/// </remarks>
internal sealed record SoftTuning
{
    public static SoftTuning Default { get; } = new();

    /// <summary>
    /// The LLR beyond which a coupled code's extrinsics are damped; see <see cref="LlrFormat.Knee"/>.
    /// </summary>
    public double Knee { get; init; } = 3;

    /// <summary>
    /// The LLR from which a bit is sure in a chain that shares all its bits. It lies above the level at which the knee
    /// holds a light word of two trellises, so such a word alone never looks decoded.
    /// </summary>
    public double SureOnLowFloor { get; init; } = 14;

    /// <summary>
    /// The same in other chains. A bit that only two trellises read gets no further than that level, and such bits make
    /// an error floor anyway.
    /// </summary>
    public double SureOnHighFloor { get; init; } = 10.5;

    /// <summary>The same for an uncoupled code, which has no knee.</summary>
    public double SureWithoutKnee { get; init; } = 11.1;

    /// <summary>The same under plain max-log, whose totals level off lower since it damps every extrinsic.</summary>
    public double SureForMaxLog { get; init; } = 6.2;

    /// <summary>
    /// The uncertainty below which a block has passed the steep part of its waterfall. Its trellises would then
    /// contradict a wrong bit that it shares with an earlier block.
    /// </summary>
    public double NearlyDecoded { get; init; } = 1.0 / 8;

    /// <summary>The most uncertainty in the further blocks that read the bits of one that leaves the window.</summary>
    public double PastSteepest { get; init; } = 3.0 / 16;

    /// <summary>The uncertainty below which a block is taken to be on its error floor.</summary>
    public double OnFloor { get; init; } = 1.0 / 256;

    /// <summary>
    /// The sweeps of the window for which a block waits under <see cref="StopPolicy.WaitsForReaders"/>. Fewer leave
    /// more errors on the floor. More cause stalls, since the newest blocks then grow sure of errors that no later
    /// block has contradicted yet.
    /// </summary>
    public int SweepsForReaders { get; init; } = 3;

    /// <summary>The most iterations on an uncoupled block.</summary>
    public int UncoupledIterations { get; init; } = 64;

    /// <summary>The share by which an uncoupled block's uncertainty must fall to count as progress.</summary>
    public double UncoupledTolerance { get; init; } = 1e-3;

    /// <summary>The same for a coupled block, whose wave moves slowly near the threshold.</summary>
    public double CoupledTolerance { get; init; } = 2e-4;

    /// <summary>
    /// The iterations in a row without progress after which a block is given up. Near the threshold the uncertainty
    /// often stays level for many iterations and then falls to 0.
    /// </summary>
    public int Patience { get; init; } = 16;

    /// <summary>The tolerance on the floor, where no iteration settles the few bits of a light codeword.</summary>
    public double ToleranceOnFloor { get; init; } = 0.05;

    /// <summary>The patience there.</summary>
    public int PatienceOnFloor { get; init; } = 2;
}
