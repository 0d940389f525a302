namespace TurboCoupling;

/// <summary>When a soft decoder stops: the <see cref="DecoderOptions"/> with their defaults filled in.</summary>
/// <param name="Iterations">The most turbo iterations in a visit.</param>
/// <param name="Tolerance">The share by which the uncertainty must fall to count as progress.</param>
/// <param name="Patience">The iterations in a row without progress after which a block waits for news.</param>
internal readonly record struct StopLimits(int Iterations, double Tolerance, int Patience)
{
    // The default for a limit that is likely to be used up.
    private const int Modest = 8;

    /// <summary>By default rounds go on until all blocks stop, which <see cref="UncertaintyTrend"/> ensures.</summary>
    public static int Rounds(Layout layout, DecoderOptions options) =>
        !layout.Graph.IsCoupled ? 1 : options.Rounds ?? (options.EarlyStop ? int.MaxValue : Modest);

    /// <summary>
    /// For noisy LLRs. A block often converges after a long dry spell. An uncoupled one gets one chance; a coupled one
    /// gains more from its neighbours' news than from a second iteration.
    /// </summary>
    public static StopLimits ForNoise(Layout layout, DecoderOptions options) => !layout.Graph.IsCoupled
        ? new(Limit(options, 64), Tolerance: 1e-3, Patience: 16)
        : new(Limit(options, options.Rounds is null ? 1 : Modest), Tolerance: 2e-4, Patience: 16);

    /// <summary>For bits that are certain or erased: on until nothing changes, like the erasure decoder.</summary>
    public static StopLimits ForErasures(DecoderOptions options) =>
        new(Limit(options, int.MaxValue), Tolerance: 0, Patience: 1);

    /// <summary>
    /// For a coupled block that is left with the few bits of a light codeword, which no iteration settles.
    /// </summary>
    public StopLimits OnFloor() => this with { Tolerance = 0.05, Patience = 2 };

    private static int Limit(DecoderOptions options, int whenStoppingEarly) =>
        options.Iterations ?? (options.EarlyStop ? whenStoppingEarly : Modest);
}
