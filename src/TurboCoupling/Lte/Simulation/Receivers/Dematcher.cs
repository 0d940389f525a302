namespace TurboCoupling;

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
