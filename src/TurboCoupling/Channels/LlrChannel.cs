namespace TurboCoupling;

/// <summary>The checked, allocating <c>Transmit</c> that every <see cref="ILlrChannel"/> offers its users.</summary>
internal static class LlrChannel
{
    public static float[] Transmit(ILlrChannel channel, ReadOnlySpan<byte> codeword, long seed)
    {
        Bit.RequireBits(codeword);
        var rng = new Rng(Rng.Derive(seed, RandomStream.Channel));
        float[] llrs = new float[codeword.Length];
        channel.Transmit(codeword, llrs, ref rng);
        return llrs;
    }
}
