using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Decodes the frames of one batch of an <see cref="LteEngine"/>, and counts their errors.</summary>
internal interface IBatchReceiver
{
    /// <summary>The LLRs, and the information that was sent, are of one frame after another.</summary>
    void Decode(
        ReadOnlySpan<float> llrs, ReadOnlySpan<byte> sent, Span<FrameOutcome> outcomes, CancellationToken token);
}

/// <summary>Transport blocks, as LTE's receiver takes them: each code block stops when it passes its CRC.</summary>
internal sealed class TransportBlockReceiver(LteFrameFormat format, DecoderOptions options) : IBatchReceiver
{
    private readonly LteHarqBuffer _buffer = new(format.Transport!);
    private readonly LteDecoder _decoder = new(options);
    private readonly byte[] _bits = new byte[format.InformationLength];

    public void Decode(
        ReadOnlySpan<float> llrs, ReadOnlySpan<byte> sent, Span<FrameOutcome> outcomes, CancellationToken token)
    {
        int g = format.Transmission.CodeBits;
        for (int frame = 0; frame < outcomes.Length; frame++, llrs = llrs[g..], sent = sent[_bits.Length..])
        {
            _buffer.Clear();
            _buffer.AddLlrs(llrs[..g], format.Transmission);
            LteDecodingResult verdict = _decoder.Decode(_buffer, _bits, token);
            int wrongBits = 0, lostBlocks = 0;
            for (int block = 0; block < format.Blocks; block++)
            {
                Range own = format.Information(block);
                int wrong = TensorPrimitives.HammingDistance(_bits.AsSpan(own), sent[own]);
                wrongBits += wrong;
                lostBlocks += wrong > 0 || !_buffer.Passed[block] ? 1 : 0;
            }

            outcomes[frame] = new(wrongBits, lostBlocks, verdict.Iterations, verdict.Passed && wrongBits > 0);
        }
    }
}

/// <summary>Lone code blocks, side by side in the decoder's lanes.</summary>
internal sealed class CodeBlockReceiver(LteFrameFormat format, DecoderOptions options, int frames) : IBatchReceiver
{
    private readonly Dematcher _dematcher = new(format);
    private readonly SoftDecoder _decoder = new(format.Code, options);
    private readonly float[] _codewords = new float[frames * format.Code.CodewordLength];
    private readonly byte[] _bits = new byte[frames * format.InformationLength];
    private readonly SoftDecodingResult[] _results = new SoftDecodingResult[frames];

    public void Decode(
        ReadOnlySpan<float> llrs, ReadOnlySpan<byte> sent, Span<FrameOutcome> outcomes, CancellationToken token)
    {
        int k = format.Code.BlockLength, n = (int)format.Code.CodewordLength, e = format.Transmission.CodeBits;
        for (int frame = 0; frame < frames; frame++)
        {
            _dematcher.Codeword(llrs[(frame * e)..], block: 0).CopyTo(_codewords.AsSpan(frame * n));
        }

        _decoder.DecodeManyLlrs(_codewords, _bits, _results, token);
        for (int frame = 0; frame < frames; frame++)
        {
            int wrong = TensorPrimitives.HammingDistance(_bits.AsSpan(frame * k, k), sent.Slice(frame * k, k));
            outcomes[frame] = new FrameOutcome(wrong, Math.Sign(wrong), _results[frame].Iterations);
        }
    }
}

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
                (CircularBuffer buffer, _, Range inputs) = format.CodeBlocks[block];
                Span<byte> bits = _bits.AsSpan(0, buffer.Code.BlockLength);
                int erased = _decoders[buffer.Code].Decode(ToBits(_dematcher.Codeword(llrs, block)), bits, token);
                Range own = format.Information(block);
                erasedBits += bits[inputs][..(own.End.Value - own.Start.Value)].Count(Bit.Erased);
                lostBlocks += Math.Sign(erased);
            }

            outcomes[frame] = new FrameOutcome(erasedBits, lostBlocks);
        }
    }

    private Span<byte> ToBits(ReadOnlySpan<float> llrs)
    {
        for (int i = 0; i < llrs.Length; i++)
        {
            _received[i] = (byte)((llrs[i] < 0 ? 1 : 0) | (llrs[i] == 0 ? Bit.Erased : 0));
        }

        return _received.AsSpan(0, llrs.Length);
    }
}

/// <summary>Undoes the rate matching of a frame's code blocks.</summary>
internal sealed class Dematcher(LteFrameFormat format)
{
    private readonly float[] _sums = new float[format.Code.CodewordLength];
    private readonly float[] _codeword = new float[format.Code.CodewordLength];

    /// <summary>The LLRs of a block's codeword, until the next call.</summary>
    public ReadOnlySpan<float> Codeword(ReadOnlySpan<float> frame, int block)
    {
        CircularBuffer buffer = format.CodeBlocks[block].Buffer;
        Array.Clear(_sums);
        Array.Clear(_codeword);
        buffer.Accumulate(frame[format.Sent(block)], gain: 1, format.Transmission.RedundancyVersion, _sums);
        buffer.ToCodeword(_sums, _codeword);
        return _codeword.AsSpan(0, (int)buffer.Code.CodewordLength);
    }
}
