namespace TurboCoupling.Cli;

/// <summary>Sends code bits over a channel, writes what arrives to a raw file, and says what happened.</summary>
internal sealed class CodewordSender(
    byte[] sent, long seed, Stream output, RawFormat format, ErasureMark mark, IReadOnlyList<int>? shape)
{
    public string Send(ErasureChannel channel)
    {
        byte[] received = channel.Transmit(sent, seed);
        RawWriter.WriteBits(output, format, received, mark, shape);
        return $"Erased {received.AsSpan().Count(Bit.Erased)} of {sent.Length} bits.";
    }

    /// <summary>Writes the bits as received, or their LLRs if the format is .f32, .i8 or .i16.</summary>
    public string Send(SymmetricChannel channel)
    {
        float[] llrs = channel.Transmit(sent, seed);
        byte[] received = Array.ConvertAll(llrs, llr => float.IsNegative(llr) ? (byte)1 : (byte)0);
        if (format is RawFormat.F32 or RawFormat.I8 or RawFormat.I16)
        {
            RawWriter.WriteLlrs(output, format, llrs);
        }
        else
        {
            RawWriter.WriteBits(output, format, received, mark, shape);
        }

        return $"Flipped {sent.Where((bit, i) => bit != received[i]).Count()} of {sent.Length} bits.";
    }

    public string Send(AwgnChannel channel, LlrSign sign)
    {
        RawWriter.WriteLlrs(output, format, channel.Transmit(sent, seed), sign, shape);
        return $"Sent {sent.Length} bits at Es/N0 = {channel.EsN0Db:F3} dB, with σ = {channel.Sigma:G4}.";
    }

    /// <summary>
    /// Sends one block of the code at a time, as a simulation does, since a block is what the channel interleaves
    /// and maps to symbols. Without a code, all the bits are one block.
    /// </summary>
    public string Send(RadioChannel channel, RawCode? code, LlrSign sign)
    {
        int[] lengths = code?.BlockLengths ?? [sent.Length];
        float[] llrs = new float[sent.Length];
        var noise = new Noise(seed);
        for (int start = 0, block = 0; start < sent.Length; block = (block + 1) % lengths.Length)
        {
            int length = Math.Min(lengths[block], sent.Length - start);
            channel.Transmit(sent.AsSpan(start, length), llrs.AsSpan(start, length), noise);
            start += length;
        }

        RawWriter.WriteLlrs(output, format, llrs, sign, shape);
        return $"Sent {sent.Length} bits as {channel.Modulation} at Es/N0 = {channel.EsN0Db:F3} dB"
            + (channel.Coherence is int symbols ? $", with a new fade every {symbols} symbol(s)." : ".");
    }
}
