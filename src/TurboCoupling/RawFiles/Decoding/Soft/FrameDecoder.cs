namespace TurboCoupling;

/// <summary>
/// Decodes frames of <see cref="ReceivedFrames"/> at given gains, and judges whether each result can be trusted. One
/// for each thread.
/// </summary>
internal sealed class FrameDecoder
{
    private readonly ReceivedFrames _frames;
    private readonly SoftDecoder _decoder;
    private readonly ChainEncoder<byte> _encoder;
    private readonly CancellationToken _cancellationToken;
    private readonly int _n, _k;
    private readonly float[] _llrs, _posterior;
    private readonly byte[] _decoded, _codeword;
    private readonly SoftDecodingResult[] _results;
    private float[]? _opposite;

    public FrameDecoder(ReceivedFrames frames, DecoderOptions options, CancellationToken cancellationToken)
    {
        (_frames, _cancellationToken) = (frames, cancellationToken);
        (_decoder, _encoder) = (new SoftDecoder(frames.Code, options), new ChainEncoder<byte>(frames.Code.Layout));
        (_n, _k) = ((int)frames.Code.CodewordLength, (int)frames.Code.InformationLength);
        int batch = frames.BatchLength;
        (_llrs, _decoded, _codeword) = (new float[batch * _n], new byte[batch * _k], new byte[_n]);
        _posterior = new float[frames.Posterior.Length == 0 ? 0 : _k];
        _results = new SoftDecodingResult[batch];
    }

    /// <summary>The codeword of a frame's best decoding, until the next call that decodes or encodes.</summary>
    public ReadOnlySpan<byte> Codeword(int frame) => Encode(_frames.Bits.AsSpan(frame * _k, _k));

    /// <summary>A frame's LLRs at some gains, until the next call that takes gains.</summary>
    public ReadOnlySpan<float> Llrs(int frame, float[] gains) => _frames[frame].Combine(gains, Llrs(slot: 0));

    /// <summary>
    /// Decodes frames side by side. Each result replaces the frame's best, unless that is trusted and this is not.
    /// </summary>
    public void Decode(ReadOnlySpan<int> batch, float[] gains)
    {
        for (int i = 0; i < batch.Length; i++)
        {
            _frames[batch[i]].Combine(gains, Llrs(slot: i));
        }

        Run(_llrs.AsSpan(0, batch.Length * _n));
        for (int i = 0; i < batch.Length; i++)
        {
            bool isTrusted = Judge(Llrs(slot: i), i, negate: false).IsTrusted;
            if (isTrusted || !_frames.Best[batch[i]].IsTrusted)
            {
                _frames.Keep(batch[i], new Attempt(gains, isTrusted), Decoded(i), _posterior);
            }
        }
    }

    /// <summary>Decodes a frame at other gains, and keeps the likelier word.</summary>
    public void Retry(int frame, float[] gains)
    {
        ReadOnlySpan<float> llrs = Llrs(frame, gains);
        double before = Disagreement.Of(llrs, Codeword(frame), negate: false).Penalty;
        Run(llrs);
        (double penalty, bool isTrusted) = Judge(llrs, 0, negate: false);
        if (penalty <= before)
        {
            // Gains that are too large inflate all LLRs, so that the decoder seems to converge even on a wrong word.
            // That shows in the values contradicting the word more often than LLRs of their size should.
            isTrusted = isTrusted && !new ScaleFit().Add(llrs, _codeword).IsTooLarge(1);
            _frames.Keep(frame, new Attempt(gains, isTrusted), Decoded(0), _posterior);
        }
    }

    /// <summary>Decodes a frame with the opposite sign, and keeps nothing.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="llrs">Its <see cref="Llrs(int, float[])"/>.</param>
    /// <param name="bias">
    /// An LLR that is added to each bit, in favour of the complement of the frame's best codeword.
    /// </param>
    /// <param name="found">The codeword, until the next call that decodes or encodes.</param>
    /// <returns>Its <see cref="Disagreement.Penalty"/>, and whether it is trusted.</returns>
    public (double Penalty, bool IsTrusted) TryOpposite(
        int frame, ReadOnlySpan<float> llrs, float bias, out ReadOnlySpan<byte> found)
    {
        ReadOnlySpan<byte> codeword = Codeword(frame);
        float[] opposite = _opposite ??= new float[_n];
        for (int i = 0; i < _n; i++)
        {
            opposite[i] = (bias * ((2 * codeword[i]) - 1)) - llrs[i];
        }

        Run(opposite);
        found = _codeword;
        return Judge(llrs, 0, negate: true);
    }

    private Span<float> Llrs(int slot) => _llrs.AsSpan(slot * _n, _n);

    private Span<byte> Decoded(int slot) => _decoded.AsSpan(slot * _k, _k);

    private void Run(ReadOnlySpan<float> llrs)
    {
        int frames = llrs.Length / _n;
        if (_posterior.Length > 0)
        {
            _results[0] = _decoder.DecodeLlrs(llrs, _decoded, _posterior, check: null, _cancellationToken);
        }
        else
        {
            _decoder.DecodeManyLlrs(
                llrs, _decoded.AsSpan(0, frames * _k), _results.AsSpan(0, frames), _cancellationToken);
        }
    }

    /// <summary>Encodes a decoded frame again, into <see cref="_codeword"/>, and compares that with its LLRs.</summary>
    private (double Penalty, bool IsTrusted) Judge(ReadOnlySpan<float> llrs, int slot, bool negate)
    {
        var (wrong, known, penalty) = Disagreement.Of(llrs, Encode(Decoded(slot)), negate);
        return (penalty, wrong <= _frames.MostDisagreement * known && _results[slot].Converged);
    }

    private byte[] Encode(ReadOnlySpan<byte> information)
    {
        _encoder.Encode(information, _codeword, 0, _frames.Code.BlockCount);
        return _codeword;
    }
}
