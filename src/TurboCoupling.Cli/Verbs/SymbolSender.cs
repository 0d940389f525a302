namespace TurboCoupling.Cli;

/// <summary>Sends the frames of a raw file over one link, a block at a time as a simulation does.</summary>
internal static class SymbolSender
{
    /// <summary>Without a code, all the bits are one block.</summary>
    public static float[] Transmit(RadioChannel channel, byte[] sent, RawCode? code, long seed)
    {
        int[] lengths = BlockLengths(code) ?? [sent.Length];
        float[] llrs = new float[sent.Length];
        var noise = new Noise(seed);
        for (int start = 0, block = 0; start < sent.Length; block = (block + 1) % lengths.Length)
        {
            int length = Math.Min(lengths[block], sent.Length - start);
            channel.Transmit(sent.AsSpan(start, length), llrs.AsSpan(start, length), noise);
            start += length;
        }

        return llrs;
    }

    public static string Describe(RadioChannel channel, int bits) =>
        $"Sent {bits} bits as {channel.Modulation} at Es/N0 = {channel.EsN0Db:F3} dB"
        + (channel.Coherence is int symbols ? $", with a new fade every {symbols} symbol(s)." : ".");

    private static int[]? BlockLengths(RawCode? frames) => frames switch
    {
        RawTransportBlocks(var code, [var first, ..]) =>
        [
            .. from block in Enumerable.Range(0, code.BlockCount)
               select code.SentRange(block, first).GetOffsetAndLength(first.CodeBits).Length,
        ],
        RawCodewords({ BlockCount: > 1 } code, _) =>
            [.. Enumerable.Range(0, code.BlockCount).Select(code.BlockCodewordLength)],
        _ => frames is null ? null : [(int)frames.FrameLengths[0]],
    };
}
