namespace TurboCoupling;

/// <summary>A family of channels, each with one parameter.</summary>
public enum ChannelKind
{
    /// <summary>The <see cref="ErasureChannel"/>; its parameter is the erasure probability.</summary>
    Bec,

    /// <summary>The <see cref="AwgnChannel"/>; its parameter is Eb/N0 in dB at the code's true rate.</summary>
    Awgn,

    /// <summary>The <see cref="SymmetricChannel"/>; its parameter is the crossover probability.</summary>
    Bsc,
}
