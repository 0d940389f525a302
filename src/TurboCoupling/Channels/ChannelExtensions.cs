namespace TurboCoupling;

/// <summary>What every <see cref="IChannel"/> can do.</summary>
public static class ChannelExtensions
{
    /// <summary>Sends the next bits into a new array.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="bits">Bits, one to a byte.</param>
    /// <param name="noise">The source of all that is random. It goes on from call to call.</param>
    /// <returns>An LLR for each bit; positive means 0.</returns>
    /// <exception cref="ArgumentException">A value is not 0 or 1.</exception>
    public static float[] Transmit(this IChannel channel, ReadOnlySpan<byte> bits, Noise noise)
    {
        ArgumentNullException.ThrowIfNull(channel);
        float[] llrs = new float[bits.Length];
        channel.Transmit(bits, llrs, noise);
        return llrs;
    }

    /// <summary>
    /// Sends one codeword with the noise of a seed. The bits are checked here, so that an error names the parameter
    /// <paramref name="codeword"/> of the public methods that call this.
    /// </summary>
    internal static float[] TransmitOnce(this IChannel channel, ReadOnlySpan<byte> codeword, long seed)
    {
        Bit.RequireBits(codeword);
        return channel.Transmit(codeword, new Noise(seed));
    }

    internal static void RequireArguments(ReadOnlySpan<byte> bits, Span<float> llrs, Noise noise)
    {
        ArgumentNullException.ThrowIfNull(noise);
        Require.Length(llrs.Length, bits.Length, "LLRs", nameof(llrs));
        Bit.RequireBits(bits);
    }
}
