namespace TurboCoupling;

/// <summary>When a soft decoder stops: the <see cref="DecoderOptions"/> with their defaults filled in.</summary>
/// <param name="Iterations">The most turbo iterations in a visit.</param>
/// <param name="Tolerance">The share by which the uncertainty must fall to count as progress.</param>
/// <param name="Patience">
/// The iterations in a row without progress after which a block rests, until a neighbour makes progress.
/// </param>
internal readonly record struct StopLimits(int Iterations, double Tolerance, int Patience)
{
    // A limit that will be used up, as without early stopping, defaults to the 8 iterations that are usual for turbo
    // codes.
    private const int Customary = 8;

    /// <summary>By default rounds go on until all blocks rest, which <see cref="UncertaintyTrend"/> ensures.</summary>
    public static int Rounds(Layout layout, DecoderOptions options) =>
        !layout.Graph.IsCoupled ? 1 : options.Rounds ?? (options.EarlyStop ? int.MaxValue : Customary);

    /// <summary>
    /// For noisy LLRs. An uncoupled block is visited only once, so it gets all its iterations then. A coupled one gets
    /// one in each visit, since it gains more from its neighbours' next extrinsics than from a second iteration.
    /// </summary>
    public static StopLimits ForNoise(Layout layout, DecoderOptions options)
    {
        SoftTuning tuning = options.Tuning;
        return layout.Graph.IsCoupled
            ? new(Limit(options, options.Rounds is null ? 1 : Customary), tuning.CoupledTolerance, tuning.Patience)
            : new(Limit(options, tuning.UncoupledIterations), tuning.UncoupledTolerance, tuning.Patience);
    }

    /// <summary>For bits that are certain or erased, which are decoded until nothing changes.</summary>
    public static StopLimits ForErasures(DecoderOptions options) =>
        new(Limit(options, int.MaxValue), Tolerance: 0, Patience: 1);

    private static int Limit(DecoderOptions options, int whenStoppingEarly) =>
        options.Iterations ?? (options.EarlyStop ? whenStoppingEarly : Customary);
}
