namespace TurboCoupling;

/// <summary>
/// Either kind of frame on the erasure channel. No bit is guessed, and a block with one erased is lost.
/// </summary>
internal sealed class ErasedBlockReceiver(LteFrameFormat format, DecoderOptions options) : IBatchReceiver
{
    private readonly Dematcher _dematcher = new(format);
    private readonly byte[] _received = new byte[format.Code.CodewordLength], _bits = new byte[format.Code.BlockLength];

    private readonly Dictionary<CoupledCode, ErasureDecoder> _decoders = format.CodeBlocks
        .Select(block => block.Buffer.Code)
        .Distinct()
        .ToDictionary(code => code, code => new ErasureDecoder(code, options));

    public void Decode(
        ReadOnlySpan<float> llrs, ReadOnlySpan<byte> sent, Span<FrameOutcome> outcomes, CancellationToken token)
    {
        for (int frame = 0; frame < outcomes.Length; frame++, llrs = llrs[format.Transmission.CodeBits..])
        {
            int erasedBits = 0, lostBlocks = 0;
            for (int block = 0; block < format.Blocks; block++)
            {
                CodeBlock codeBlock = format.CodeBlocks[block];
                CoupledCode code = codeBlock.Buffer.Code;
                Span<byte> received = _received.AsSpan(0, (int)code.CodewordLength);
                Span<byte> bits = _bits.AsSpan(0, code.BlockLength);
                Elements.Signs(_dematcher.Codeword(llrs, block), received);
                int erased = _decoders[code].Decode(received, bits, token);

                // An erased bit of a CRC loses the block, but is no error in the information.
                Range own = format.Information(block);
                erasedBits += bits[codeBlock.Inputs][..(own.End.Value - own.Start.Value)].Count(Bit.Erased);
                lostBlocks += Math.Sign(erased);
            }

            outcomes[frame] = new FrameOutcome(erasedBits, lostBlocks);
        }
    }
}
