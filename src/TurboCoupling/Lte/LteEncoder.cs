namespace TurboCoupling;

/// <summary>Encodes transport blocks of one code without allocating. One for each thread.</summary>
internal sealed class LteEncoder(LteTransportCode code)
{
    private readonly byte[] _withCrc = new byte[code.InformationLength + LteCrc.Length];

    // The blocks are of two sizes at most, and the smaller come first.
    private readonly ChainEncoder<byte> _smaller = new(code.Blocks[0].Buffer.Code.Layout);
    private readonly ChainEncoder<byte> _larger = new(code.Blocks[^1].Buffer.Code.Layout);
    private readonly byte[] _inputs = new byte[code.Blocks[^1].Buffer.Code.BlockLength];
    private readonly byte[] _codeword = new byte[code.Blocks[^1].Buffer.Code.CodewordLength];

    /// <inheritdoc cref="LteTransportCode.Encode(ReadOnlySpan{byte}, LteTransmission, Span{byte})"/>
    public void Encode(ReadOnlySpan<byte> information, LteTransmission transmission, Span<byte> sent)
    {
        code.RequireFits(transmission);
        Require.Length(information.Length, code.InformationLength, "information bits", nameof(information));
        Require.Length(sent.Length, transmission.CodeBits, "code bits", nameof(sent));
        Bit.RequireBits(information);
        information.CopyTo(_withCrc);
        LteCrc.A.Attach(_withCrc);
        for (int i = 0; i < code.BlockCount; i++)
        {
            CodeBlock block = code.Blocks[i];
            CircularBuffer buffer = block.Buffer;
            Span<byte> inputs = _inputs.AsSpan(0, buffer.Code.BlockLength);
            inputs[..buffer.FillerBits].Clear();
            _withCrc.AsSpan(block.Payload).CopyTo(inputs[block.Inputs]);
            if (code.BlockCount > 1)
            {
                LteCrc.B.Attach(inputs);
            }

            (inputs.Length < _inputs.Length ? _smaller : _larger).EncodeBlock(0, inputs, _codeword);
            buffer.Select(_codeword, transmission.RedundancyVersion, sent[transmission.Part(i, code.BlockCount)]);
        }
    }
}
