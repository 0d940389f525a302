namespace TurboCoupling;

/// <summary>
/// A test of decoded bits, such as a CRC, that lets a soft decoder stop before its LLRs have settled.
/// </summary>
internal interface IStopCheck
{
    /// <summary>
    /// Whether a block's information is right. Asked after each iteration that leaves no bit undecided.
    /// </summary>
    bool Accepts(ReadOnlySpan<byte> bits);
}
