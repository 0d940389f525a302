namespace TurboCoupling;

/// <summary>The code that protects a file. The file records it, so decoding needs no options. Immutable.</summary>
/// <example><code>new ProtectionOptions { Ensemble = ProtectionOptions.EnsembleFor(rate: 2.0 / 3) }</code></example>
public sealed record ProtectionOptions
{
    private const double MinRate = 0.05, MaxRate = 0.99;

    /// <summary>
    /// The scheme, component codes and ratios; by default <see cref="EnsembleFor"/> rate 1/2. Files under 1 MB are
    /// punctured less, to make up for having few packets.
    /// </summary>
    public Ensemble Ensemble { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } =
        EnsembleFor(0.5);

    /// <summary>The largest K, from 40 to 131072; 6144 by default. Blocks are shortened to fit the content.</summary>
    public int BlockLength { get; init; } = 6144;

    /// <summary>The largest L, at least 2m; by default 100, or 1 when uncoupled. Chains are cut to fit too.</summary>
    public int? ChainLength { get; init; }

    /// <summary>Random, S-random (the default) or QPP. A file cannot record a list of indices.</summary>
    public Interleaver Interleaver { get; init => field = value ?? throw new ArgumentNullException(nameof(value)); } =
        Interleaver.SRandom;

    /// <summary>Picks the code and how its symbols are dealt to the packets. 0 by default.</summary>
    public long Seed { get; init; }

    /// <summary>Whether the trellises are terminated, as they are by default.</summary>
    public bool HasTails { get; init; } = true;

    /// <summary>
    /// Whether stripe follows stripe even in an output that can seek. Such a file has format version 1 and needs no
    /// temporary file at either end, but a hole must be short beside one stripe. False by default.
    /// </summary>
    public bool IsSequential { get; init; }

    /// <summary>
    /// The ensemble measured to suit files: PPC with m = 1 and λ = 1/3, or below rate 1/4 the least λ that reaches it.
    /// </summary>
    /// <param name="rate">The design rate, from 0.05 to 0.99.</param>
    /// <returns>The ensemble.</returns>
    /// <exception cref="ArgumentOutOfRangeException"><paramref name="rate"/> is out of range.</exception>
    public static Ensemble EnsembleFor(double rate)
    {
        Require.InRange(rate, MinRate, MaxRate, "The rate of a protected file");
        return Ensemble.Ppc(Math.Max(1.0 / 3, (1 - (3 * rate)) / (1 - rate))).WithRate(rate);
    }
}
