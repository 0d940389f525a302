using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Frames of one code block without a CRC, which are decoded side by side in the decoder's lanes.</summary>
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
