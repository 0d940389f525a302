namespace TurboCoupling;

/// <summary>Compares the kinds of channel by their capacity.</summary>
public static class ChannelKindExtensions
{
    /// <summary>
    /// Finds the parameter at which a channel has a given capacity. For a code's rate that is the Shannon limit; for
    /// one less its erasure threshold, an estimate of its threshold on that channel. Noise and fading are taken with
    /// BPSK.
    /// </summary>
    /// <param name="kind">The kind of channel.</param>
    /// <param name="capacity">Bits per use, above 0 and below 1.</param>
    /// <param name="rate">The code's rate, on which Eb/N0 depends.</param>
    /// <returns>The erasure probability, Eb/N0 in dB or crossover probability.</returns>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public static double ParameterAtCapacity(this ChannelKind kind, double capacity, double rate) => kind switch
    {
        ChannelKind.Bec => 1 - Require.InRange(capacity, 0, 1, "The capacity"),
        ChannelKind.Bsc => SymmetricChannel.WithCapacity(capacity).Crossover,
        ChannelKind.Rayleigh => BicmCapacity.EbN0DbAt(capacity, rate, Modulation.Bpsk, fades: true),
        ChannelKind.Custom => throw Require.OutOfRange(nameof(kind), $"The capacity of a custom channel is not known."),
        _ => AwgnChannel.WithCapacity(capacity).EbN0Db(rate),
    };
}
