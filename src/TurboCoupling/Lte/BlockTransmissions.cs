namespace TurboCoupling;

/// <summary>Undoes the rate matching of one code block of an <see cref="LteHarqBuffer"/>. Not thread-safe.</summary>
internal sealed class BlockTransmissions : ITransmissions
{
    private readonly float[] _sums = new float[(3 * LteTurboCode.BlockLengths[^1]) + 12];
    private readonly float[] _codeword = new float[(3 * LteTurboCode.BlockLengths[^1]) + 12];
    private LteHarqBuffer? _buffer;
    private int _block;

    public int Count => _buffer!.Count;

    public double Rate => (double)(Circle.Code.BlockLength - Circle.FillerBits) / Circle.Length;

    private CircularBuffer Circle => _buffer!.Code.Blocks[_block].Buffer;

    public void Select(LteHarqBuffer buffer, int block) => (_buffer, _block) = (buffer, block);

    public ReadOnlySpan<float> Values(int index) => _buffer!.Part(index, _block).Llrs.Span;

    /// <summary>
    /// The sums are in the order of the circular buffer, so that adding a transmission permutes nothing.
    /// </summary>
    public ReadOnlySpan<float> Combine(ReadOnlySpan<float> gains)
    {
        Span<float> sums = _sums.AsSpan(0, Circle.Length);
        sums.Clear();
        for (int i = 0; i < Count; i++)
        {
            (int version, ReadOnlyMemory<float> llrs) = _buffer!.Part(i, _block);
            Circle.Accumulate(llrs.Span, gains[i], version, sums);
        }

        return sums;
    }

    /// <summary>The LLRs of the block's codeword at some gains, until the next call.</summary>
    public ReadOnlySpan<float> Codeword(ReadOnlySpan<float> gains)
    {
        Span<float> llrs = _codeword.AsSpan(0, (int)Circle.Code.CodewordLength);
        llrs.Clear();
        Circle.ToCodeword(Combine(gains), llrs);
        return llrs;
    }
}
