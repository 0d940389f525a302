namespace TurboCoupling;

/// <summary>
/// A channel with its receiver's front end: bits go in, and LLRs come out. To simulate one of your own, give it to
/// <see cref="SimulationOptions.CustomChannel"/>.
/// </summary>
public interface IChannel
{
    /// <summary>Sends the next bits, without allocating.</summary>
    /// <param name="bits">Bits, one to a byte.</param>
    /// <param name="llrs">Receives ln(P(0)/P(1)) of each: 0 if it is erased, and infinite if it is certain.</param>
    /// <param name="noise">The source of all that is random. It goes on from call to call.</param>
    /// <exception cref="ArgumentException">The lengths differ, or a value is not 0 or 1.</exception>
    void Transmit(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise);
}
