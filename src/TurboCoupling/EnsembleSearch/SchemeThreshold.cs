namespace TurboCoupling;

/// <summary>An ensemble of either kind with its threshold, and how far that is from the limits. Immutable.</summary>
public sealed record SchemeThreshold
{
    private SchemeThreshold(int memory, double rho, double designRate, double threshold)
    {
        Memory = memory;
        Rho = rho;
        Rate = DesignRate = designRate;
        Threshold = Require.InRange(threshold, 0, 1, "The threshold");
    }

    /// <summary>The ensemble; null if it is a <see cref="ComparisonEnsemble"/>.</summary>
    public Ensemble? Ensemble { get; private init; }

    /// <summary>The comparison ensemble; null if it is an <see cref="Ensemble"/>.</summary>
    public ComparisonEnsemble? ComparisonEnsemble { get; private init; }

    /// <summary>The outcome of the search that found the ensemble, if one did.</summary>
    public Design? Design { get; private init; }

    /// <summary>The coupling memory m.</summary>
    public int Memory { get; }

    /// <summary>ρ, the share of parity bits that is sent.</summary>
    public double Rho { get; }

    /// <summary>The rate of the endless chain.</summary>
    public double DesignRate { get; }

    /// <summary>The rate of the chain that the threshold is for, with its termination.</summary>
    public double Rate { get; private init; }

    /// <summary>The threshold on the erasure channel.</summary>
    public double Threshold { get; }

    /// <summary>The largest erasure probability that any code of this <see cref="Rate"/> can bear.</summary>
    public double Capacity => 1 - Rate;

    /// <summary>How far the threshold is below <see cref="Capacity"/>.</summary>
    public double Gap => Capacity - Threshold;

    /// <summary>
    /// An estimate of the threshold on AWGN, in dB: the Eb/N0 at which that channel has the capacity of the erasure
    /// channel at the threshold, as in the paper's (32). Null if none is finite, as for a threshold of 0. It can be off
    /// by several tenths of a dB; <see cref="DensityEvolution.AwgnThreshold"/> finds the true one.
    /// </summary>
    public double? AwgnEbN0Db => EbN0Db(1 - Threshold);

    /// <summary>The threshold on AWGN of the same chain, if one was sought and found.</summary>
    public AwgnThreshold? Awgn { get; init; }

    /// <summary>The least Eb/N0, in dB, at which BPSK can carry the rate; null if none is finite.</summary>
    public double? AwgnLimitEbN0Db => EbN0Db(Rate);

    /// <summary>Describes a threshold of an ensemble.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="threshold">Its threshold, from 0 to 1.</param>
    /// <param name="chainLength">The L that the threshold is for; null for an endless chain.</param>
    /// <returns>The description.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static SchemeThreshold Of(Ensemble ensemble, double threshold, int? chainLength = null)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        return new(ensemble.Memory, ensemble.Rho, ensemble.Rate, threshold)
        {
            Ensemble = ensemble,
            Rate = chainLength is int length ? DensityEvolution.TerminatedRate(ensemble, length) : ensemble.Rate,
        };
    }

    /// <summary>Describes the outcome of a search.</summary>
    /// <param name="design">The outcome.</param>
    /// <returns>The description.</returns>
    public static SchemeThreshold Of(Design design)
    {
        ArgumentNullException.ThrowIfNull(design);
        return Of(design.Ensemble, design.Threshold) with { Design = design };
    }

    /// <summary>Describes a threshold of a comparison ensemble.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="threshold">Its threshold, from 0 to 1.</param>
    /// <returns>The description.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The threshold is out of range.</exception>
    public static SchemeThreshold Of(ComparisonEnsemble ensemble, double threshold)
    {
        ArgumentNullException.ThrowIfNull(ensemble);
        return new(ensemble.Memory, ensemble.Rho, ensemble.Rate, threshold) { ComparisonEnsemble = ensemble };
    }

    private double? EbN0Db(double capacity) =>
        capacity is >= 1e-9 and <= 1 - 1e-9 ? AwgnChannel.WithCapacity(capacity).EbN0Db(Rate) : null;
}
