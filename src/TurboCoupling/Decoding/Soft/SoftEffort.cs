namespace TurboCoupling;

/// <summary>When a soft decoder stops: the <see cref="DecoderOptions"/> with their defaults filled in.</summary>
/// <param name="Iterations">The most turbo iterations in a visit.</param>
/// <param name="Tolerance">The share by which doubt must fall to count as progress.</param>
/// <param name="Patience">The iterations without progress that end a visit.</param>
internal readonly record struct SoftEffort(int Iterations, double Tolerance, int Patience)
{
    // Without early stopping every limit is used up, so the defaults must be small.
    private const int FixedRepeats = 8;

    public static int Rounds(Layout layout, DecoderOptions options) =>
        layout.LinkCount == 0 ? 1 : options.Rounds ?? (options.EarlyStop ? int.MaxValue : FixedRepeats);

    /// <summary>For noisy LLRs. A coupled block can be left early, since its neighbours' news brings the decoder back.</summary>
    public static SoftEffort ForNoise(Layout layout, DecoderOptions options) => layout.LinkCount == 0
        ? new(Limit(options, 64), 1e-3, 4)
        : new(Limit(options, 8), 1e-3, 1);

    /// <summary>For bits that are certain or erased: on until nothing changes, like the erasure decoder.</summary>
    public static SoftEffort ForErasures(DecoderOptions options) => new(Limit(options, int.MaxValue), 0, 1);

    private static int Limit(DecoderOptions options, int whenStoppingEarly) =>
        options.Iterations ?? (options.EarlyStop ? whenStoppingEarly : FixedRepeats);
}
