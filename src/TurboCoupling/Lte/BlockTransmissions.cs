using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>
/// Presents what an <see cref="LteHarqBuffer"/> holds of one code block to a <see cref="GainSearch"/>, and undoes its
/// rate matching. Not thread-safe.
/// </summary>
internal sealed class BlockTransmissions : ITransmissions
{
    // The gains are fitted by comparing each value with the extrinsic LLR of its bit, so the two must be independent.
    // The first iterations make the extrinsics more informative, but with each one more of a bit's own value comes back
    // to it around the cycles of the code. The number is a choice between the two, and the calibration `HarqIterations`
    // measures both.
    internal const int ExtrinsicIterations = 3;

    private static readonly DecoderOptions ExtrinsicOptions =
        new() { Iterations = ExtrinsicIterations, EarlyStop = false };

    private static readonly int LongestCodeword = 3 * (LteTurboCode.BlockLengths[^1] + LteTurboCode.TailBitsPerStream);

    private readonly float[] _sums = new float[LongestCodeword], _codeword = new float[LongestCodeword];
    private readonly Dictionary<int, SoftChain> _decoders = [];
    private LteHarqBuffer? _harq;
    private int _block;

    public int Count => _harq!.Count;

    public double Rate => (double)(Buffer.Code.BlockLength - Buffer.FillerBits) / Buffer.Length;

    private CircularBuffer Buffer => _harq!.Code.Blocks[_block].Buffer;

    public void Select(LteHarqBuffer harq, int block) => (_harq, _block) = (harq, block);

    public ReadOnlySpan<float> Values(int index) => _harq!.Part(index, _block).Llrs.Span;

    /// <summary>
    /// The sums are in the order of the circular buffer, so that adding a transmission permutes nothing.
    /// </summary>
    public ReadOnlySpan<float> Combine(ReadOnlySpan<float> gains)
    {
        Span<float> sums = _sums.AsSpan(0, Buffer.Length);
        sums.Clear();
        for (int i = 0; i < Count; i++)
        {
            (int version, ReadOnlyMemory<float> llrs) = _harq!.Part(i, _block);
            Buffer.Accumulate(llrs.Span, gains[i], version, sums);
        }

        return sums;
    }

    public ReadOnlySpan<float> Extrinsics(ReadOnlySpan<float> gains)
    {
        CoupledCode code = Buffer.Code;
        if (!_decoders.TryGetValue(code.BlockLength, out SoftChain? decoder))
        {
            decoder = SoftChain.Create(code, ExtrinsicOptions, Arithmetic.Map, frames: 1, decodesParities: true);
            _decoders[code.BlockLength] = decoder;
        }

        // An extrinsic is the a-posteriori LLR less the input. The decoder clips the former at ±30.5, so for a large
        // input the difference would be too small, or even have the wrong sign. This limit is chosen to leave most of
        // that range to the extrinsic, and still stands for near certainty.
        const float MostLlr = 12;
        Span<float> llrs = Codeword(gains), posteriors = _sums.AsSpan(0, llrs.Length);
        TensorPrimitives.Clamp(llrs, -MostLlr, MostLlr, llrs);
        decoder.Load(block: 0, frame: 0, llrs, gain: 1);
        decoder.Visit(block: 0);
        decoder.Read(block: 0, frame: 0, posteriors);
        TensorPrimitives.Subtract(posteriors, llrs, llrs);
        Buffer.FromCodeword(llrs, _sums.AsSpan(0, Buffer.Length));
        return _sums.AsSpan(0, Buffer.Length);
    }

    /// <summary>The LLRs of the block's codeword at some gains, until the next call.</summary>
    public Span<float> Codeword(ReadOnlySpan<float> gains)
    {
        Span<float> llrs = _codeword.AsSpan(0, (int)Buffer.Code.CodewordLength);
        llrs.Clear();
        Buffer.ToCodeword(Combine(gains), llrs);
        return llrs;
    }
}
