using System.Numerics.Tensors;

namespace TurboCoupling;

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
