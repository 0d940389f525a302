using MathNet.Numerics.Distributions;
using MathNet.Numerics.RootFinding;

namespace TurboCoupling;

/// <summary>
/// What the best possible block code of a length achieves, after Polyanskiy, Poor and Verdú, "Channel Coding Rate in
/// the Finite Blocklength Regime": n bits carry k = nC − √(nV)·Q⁻¹(FER), plus ½·log₂n on AWGN. It is an approximation
/// and no strict bound, good from a few hundred bits on. Thread-safe.
/// </summary>
/// <example><code>NormalApproximation.Parameter(ChannelKind.Awgn, length: 64800, rate: 0.5, fer: 1e-4)</code></example>
public static class NormalApproximation
{
    // The search for Eb/N0 stays where a double still tells the capacity from 0 and from 1. At these ends it is 1.4e-6
    // and 1 − 3e-12.
    private const double LeastEsN0Db = -60, MostEsN0Db = 14;

    /// <summary>The frame error rate of the best code.</summary>
    /// <param name="channel"><see cref="ChannelKind.Bec"/>, or <see cref="ChannelKind.Awgn"/> with BPSK.</param>
    /// <param name="length">n, the code bits: at least 1.</param>
    /// <param name="rate">k/n, above 0 and below 1.</param>
    /// <param name="parameter">The erasure probability, or Eb/N0 in dB.</param>
    /// <returns>The frame error rate.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The channel is another, or a value out of range.</exception>
    public static double Fer(ChannelKind channel, long length, double rate, double parameter)
    {
        Check(channel, length, rate);
        (double spare, double deviation) = Margin(channel, length, rate, parameter);
        return deviation > 0 ? Normal.CDF(0, 1, -spare / deviation) : spare > 0 ? 0 : 1;
    }

    /// <summary>The worst channel on which the best code keeps to a frame error rate.</summary>
    /// <param name="channel"><see cref="ChannelKind.Bec"/>, or <see cref="ChannelKind.Awgn"/> with BPSK.</param>
    /// <param name="length">n, the code bits: at least 1.</param>
    /// <param name="rate">k/n, above 0 and below 1.</param>
    /// <param name="fer">The frame error rate, above 0 and below 1.</param>
    /// <returns>The erasure probability, or Eb/N0 in dB; NaN if the code is too short for there to be one.</returns>
    /// <exception cref="ArgumentOutOfRangeException">The channel is another, or a value out of range.</exception>
    public static double Parameter(ChannelKind channel, long length, double rate, double fer)
    {
        Check(channel, length, rate);
        if (fer is not (> 0 and < 1))
        {
            throw Require.OutOfRange(nameof(fer), $"The frame error rate must be above 0 and below 1, not {fer}.");
        }

        double deviations = -Normal.InvCDF(0, 1, fer);
        double Excess(double parameter)
        {
            (double spare, double deviation) = Margin(channel, length, rate, parameter);
            return spare - (deviations * deviation);
        }

        double EbN0Db(double esN0Db) => Math.Min(100, AwgnChannel.FromEsN0(esN0Db).EbN0Db(rate));
        (double low, double high) = channel == ChannelKind.Bec ? (0, 1) : (EbN0Db(LeastEsN0Db), EbN0Db(MostEsN0Db));
        return Excess(low) * Excess(high) < 0 ? Brent.FindRoot(Excess, low, high, accuracy: 1e-9, 1000) : double.NaN;
    }

    private static void Check(ChannelKind channel, long length, double rate)
    {
        Require.InRange(length, 1, long.MaxValue, "The length");
        Ensemble.RequireRate(rate);
        if (channel is not (ChannelKind.Bec or ChannelKind.Awgn))
        {
            throw Require.OutOfRange(nameof(channel), $"The best code is known for the BEC and AWGN, not {channel}.");
        }
    }

    /// <summary>The bits that the channel carries beyond the information, and their standard deviation.</summary>
    private static (double Spare, double Deviation) Margin(
        ChannelKind channel, long length, double rate, double parameter)
    {
        if (channel == ChannelKind.Bec)
        {
            // Each use carries one bit or none, so V is the variance of a Bernoulli variable.
            double capacity = new ErasureChannel(parameter).Capacity, dispersion = capacity * (1 - capacity);
            return (length * (capacity - rate), Math.Sqrt(length * dispersion));
        }

        var awgn = AwgnChannel.FromEbN0(parameter, rate);
        return ((length * (awgn.Capacity - rate)) + (Math.Log2(length) / 2), Math.Sqrt(length * awgn.Dispersion));
    }
}
