using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>Makes and judges attempts at <see cref="ReceivedFrames"/>. One for each thread.</summary>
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

    /// <summary>Keeps LLRs that happen to be all 0 or 1 from being refused as bits.</summary>
    public static void SetApartFromBits(Span<float> llrs)
    {
        if (!llrs.ContainsAnyExcept(0f, 1f))
        {
            llrs.Replace(1f, float.BitIncrement(1));
        }
    }

    /// <summary>The codeword of a frame's best decoding, until the next call of any method.</summary>
    public ReadOnlySpan<byte> Codeword(int frame) => Encode(_frames.Bits.AsSpan(frame * _k, _k));

    /// <summary>Decodes frames side by side, and keeps each result unless only the one before is trusted.</summary>
    public void Decode(ReadOnlySpan<int> batch, double scale)
    {
        for (int i = 0; i < batch.Length; i++)
        {
            TensorPrimitives.Multiply(_frames.Values(batch[i]), (float)scale, _llrs.AsSpan(i * _n, _n));
        }

        Run(batch.Length);
        for (int i = 0; i < batch.Length; i++)
        {
            Attempt attempt = Judge(batch[i], i, scale);
            if (attempt.IsTrusted || !_frames.Best[batch[i]].IsTrusted)
            {
                _frames.Keep(batch[i], attempt, Decoded(i), _posterior);
            }
        }
    }

    /// <summary>Decodes a frame at another scale, and keeps the likelier word.</summary>
    public void Retry(int frame, double scale)
    {
        ReadOnlySpan<float> values = _frames.Values(frame);
        TensorPrimitives.Multiply(values, (float)scale, _llrs);
        Run(1);
        Attempt attempt = Judge(frame, 0, scale);
        if (attempt.Penalty <= _frames.Best[frame].Penalty)
        {
            // Any word looks clear at a scale that is too large.
            bool isTrusted = attempt.IsTrusted && !new ScaleFit().Add(values, _codeword).IsTooLarge(scale);
            _frames.Keep(frame, attempt with { IsTrusted = isTrusted }, Decoded(0), _posterior);
        }
    }

    /// <summary>Decodes a frame with the opposite sign, and keeps nothing.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="scale">What the negated values are multiplied by.</param>
    /// <param name="lead">An LLR that draws each bit towards the complement of the frame's best codeword.</param>
    /// <param name="found">The codeword, until the next call of any method.</param>
    public Attempt TryOpposite(int frame, double scale, float lead, out ReadOnlySpan<byte> found)
    {
        ReadOnlySpan<float> values = _frames.Values(frame);
        ReadOnlySpan<byte> codeword = Codeword(frame);
        for (int i = 0; i < _n; i++)
        {
            _llrs[i] = (float)(-scale * values[i]) + (lead * ((2 * codeword[i]) - 1));
        }

        Run(1);
        found = _codeword;
        return Judge(frame, 0, -scale);
    }

    private Span<byte> Decoded(int place) => _decoded.AsSpan(place * _k, _k);

    private void Run(int frames)
    {
        Span<float> llrs = _llrs.AsSpan(0, frames * _n);
        SetApartFromBits(llrs);
        if (_posterior.Length > 0)
        {
            _results[0] = _decoder.Decode(llrs, _decoded, _posterior, _cancellationToken);
        }
        else
        {
            _decoder.DecodeMany(llrs, _decoded.AsSpan(0, frames * _k), _results.AsSpan(0, frames), _cancellationToken);
        }
    }

    private Attempt Judge(int frame, int place, double scale)
    {
        var (wrong, known, penalty) = Disagreement.Of(_frames.Values(frame), Encode(Decoded(place)), negate: scale < 0);
        return new Attempt(scale, penalty, wrong <= _frames.MostDisagreement * known && _results[place].Converged);
    }

    private byte[] Encode(ReadOnlySpan<byte> information)
    {
        _encoder.Encode(information, _codeword, 0, _frames.Code.BlockCount);
        return _codeword;
    }
}
