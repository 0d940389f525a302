using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Undoes the rate matching of one code block of an <see cref="LteHarqBuffer"/>. Not thread-safe.</summary>
internal sealed class BlockTransmissions : ITransmissions
{
    // With more iterations, what the code says of a bit would echo that bit's own value.
    private static readonly DecoderOptions Briefly = new() { Iterations = 3, EarlyStop = false };

    private readonly float[] _sums = new float[(3 * LteTurboCode.BlockLengths[^1]) + 12];
    private readonly float[] _codeword = new float[(3 * LteTurboCode.BlockLengths[^1]) + 12];
    private readonly Dictionary<int, SoftChain> _decoders = [];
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

    public ReadOnlySpan<float> Extrinsics(ReadOnlySpan<float> gains)
    {
        CoupledCode code = Circle.Code;
        if (!_decoders.TryGetValue(code.BlockLength, out SoftChain? decoder))
        {
            decoder = SoftChain.Create(code, Briefly, Arithmetic.Map, frames: 1, decodesParities: true);
            _decoders[code.BlockLength] = decoder;
        }

        // The decoder's own clips would spoil the difference.
        const float MostLlr = 12;
        Span<float> llrs = Codeword(gains), posteriors = _sums.AsSpan(0, llrs.Length);
        TensorPrimitives.Clamp(llrs, -MostLlr, MostLlr, llrs);
        decoder.Load(block: 0, frame: 0, llrs, gain: 1);
        decoder.Visit(block: 0);
        decoder.Read(block: 0, frame: 0, posteriors);
        TensorPrimitives.Subtract(posteriors, llrs, llrs);
        Circle.FromCodeword(llrs, _sums.AsSpan(0, Circle.Length));
        return _sums.AsSpan(0, Circle.Length);
    }

    /// <summary>The LLRs of the block's codeword at some gains, until the next call.</summary>
    public Span<float> Codeword(ReadOnlySpan<float> gains)
    {
        Span<float> llrs = _codeword.AsSpan(0, (int)Circle.Code.CodewordLength);
        llrs.Clear();
        Circle.ToCodeword(Combine(gains), llrs);
        return llrs;
    }
}
