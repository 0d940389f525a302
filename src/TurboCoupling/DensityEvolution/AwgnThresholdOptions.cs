namespace TurboCoupling;

/// <summary>The accuracy of an <see cref="AwgnThreshold"/>, and the chain that it is for. Immutable.</summary>
/// <remarks>There is no window: on AWGN a window leaves a floor of errors that is too low to be sampled.</remarks>
public sealed record AwgnThresholdOptions
{
    private const int MaxMemory = 20, MaxThreads = 4096;
    private const double LeastRate = 0.01, MostRate = 0.99;

    /// <summary>
    /// The most that <see cref="AwgnThreshold.UncertaintyDb"/> is to be: from 0.005 to 0.2, and 0.02 by default. Half
    /// the tolerance takes about four times as long.
    /// </summary>
    public double ToleranceDb
    {
        get;
        init => field = Require.InRange(value, 0.005, 0.2, "The tolerance in dB", "toleranceDb");
    } = 0.02;

    /// <inheritdoc cref="ThresholdOptions.ChainLength"/>
    public int? ChainLength { get; init; }

    /// <summary>Picks the samples. The same seed gives the same result on any number of threads.</summary>
    public long Seed { get; init; }

    /// <summary>The threads to use; by default one for each core.</summary>
    public int? Threads
    {
        get;
        init => field = value is int n ? Require.InRange(n, 1, MaxThreads, "The number of threads", "threads") : null;
    }

    /// <summary>
    /// A channel in place of AWGN. Only tests set it: on the erasure channel they can check the whole search, and the
    /// uncertainty that it claims, against the exact threshold.
    /// </summary>
    internal ISampledChannel? Channel { get; init; }

    /// <summary>Checks an ensemble and the chain length, before any work is done.</summary>
    /// <param name="ensemble">The ensemble.</param>
    /// <param name="rate">The design rate, if a search is yet to give it to the ensemble.</param>
    /// <exception cref="ArgumentOutOfRangeException">
    /// The chain is too short, the memory is above 20, or the design rate is not from 0.01 to 0.99.
    /// </exception>
    /// <exception cref="ArgumentException">The scheme is SC-SCC or a braided one.</exception>
    public void Validate(Ensemble ensemble, double? rate = null)
    {
        new ThresholdOptions { ChainLength = ChainLength }.Validate(ensemble);
        if (!ensemble.Construction.IsParallel)
        {
            throw Require.Invalid(
                nameof(ensemble), $"{ensemble.Construction.Name} has no threshold on AWGN here; simulate it instead.");
        }

        if (ensemble.Memory > MaxMemory)
        {
            throw Require.OutOfRange(
                "memory", $"For a threshold on AWGN the memory must be at most {MaxMemory}, not {ensemble.Memory}.");
        }

        rate = Math.Round(rate ?? ensemble.Rate, 9);
        Require.InRange(rate.Value, LeastRate, MostRate, "For a threshold on AWGN the rate", nameof(rate));
    }
}
