namespace TurboCoupling;

/// <summary>A family of channels, each with one parameter.</summary>
public enum ChannelKind
{
    /// <summary>The <see cref="ErasureChannel"/>; its parameter is the erasure probability.</summary>
    Bec,

    /// <summary>
    /// The <see cref="AwgnChannel"/>, or with QAM a <see cref="RadioChannel"/>; its parameter is Eb/N0 in dB at the
    /// code's true rate.
    /// </summary>
    Awgn,

    /// <summary>The <see cref="SymmetricChannel"/>; its parameter is the crossover probability.</summary>
    Bsc,

    /// <summary>A <see cref="RadioChannel"/> with Rayleigh fading; its parameter is the mean Eb/N0 in dB.</summary>
    Rayleigh,

    /// <summary>An <see cref="IChannel"/> of your own, with a parameter of your choice.</summary>
    Custom,
}
