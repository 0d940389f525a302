using System.CommandLine;

namespace TurboCoupling.Cli;

/// <summary>A channel as the command line chooses it, apart from the value of its parameter.</summary>
/// <param name="Kind">The kind of channel.</param>
/// <param name="Parameter">The option that gives the parameter.</param>
/// <param name="Modulation">BPSK, unless another is given.</param>
/// <param name="Coherence">The symbols that a fade lasts.</param>
/// <param name="BitInterleaver">Whether to interleave the bits before mapping; null leaves the default.</param>
internal sealed record ChannelChoice(
    ChannelKind Kind, Option<string> Parameter, Modulation Modulation, int Coherence, bool? BitInterleaver)
{
    /// <summary>Whether it carries symbols, and its parameter is Eb/N0.</summary>
    public bool IsRadio => Kind is ChannelKind.Awgn or ChannelKind.Rayleigh;

    /// <summary>Whether it has fading or more than BPSK, and so needs a <see cref="RadioChannel"/>.</summary>
    public bool IsModulated => Kind == ChannelKind.Rayleigh || Modulation != Modulation.Bpsk;

    /// <summary>
    /// The channel that <c>simulate</c> makes from the same options. LTE's rate matching interleaves the bits already,
    /// so by default no bit interleaver follows it.
    /// </summary>
    public RadioChannel ToRadio(double ebN0Db, double rate, bool isRateMatched)
    {
        var channel = RadioChannel.FromEbN0(ebN0Db, rate, Modulation);
        channel = channel.WithBitInterleaver(BitInterleaver ?? (channel.HasBitInterleaver && !isRateMatched));
        return Kind == ChannelKind.Rayleigh ? channel.WithRayleighFading(Coherence) : channel;
    }
}
