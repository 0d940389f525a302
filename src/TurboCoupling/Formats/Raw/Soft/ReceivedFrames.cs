using System.Numerics.Tensors;

namespace TurboCoupling;

/// <summary>One decoding of a frame.</summary>
/// <param name="Scale">What the values were multiplied by.</param>
/// <param name="Penalty">The sum of the magnitudes that contradict the decoded word; the less, the likelier.</param>
/// <param name="IsTrusted">Whether the decoder converged, on a word that fits the values.</param>
internal readonly record struct Attempt(double Scale, double Penalty, bool IsTrusted);

/// <summary>The soft values of a file's frames, and the best decoding of each so far. Not thread-safe.</summary>
internal sealed class ReceivedFrames
{
    // As many as a decoder takes side by side, unless they are long.
    private const int MostFramesInBatch = 16, MostValuesInBatch = 1 << 22;

    private readonly ReadOnlyMemory<float> _values;
    private readonly SoftDecoder _decoder;
    private readonly CancellationToken _cancellationToken;
    private readonly int _n, _k;
    private readonly double _mostDisagreement;
    private readonly float[] _llrs;
    private readonly byte[] _decoded, _codeword;
    private readonly SoftDecodingResult[] _results;

    /// <summary>The decoder gets the values times an attempt's scale, which the options may scale again.</summary>
    public ReceivedFrames(
        CoupledCode code, ReadOnlyMemory<float> values, DecoderOptions options, CancellationToken cancellationToken)
    {
        (Code, _values, _cancellationToken) = (code, values, cancellationToken);
        _decoder = new SoftDecoder(code, options);
        (_n, _k) = ((int)code.CodewordLength, (int)code.InformationLength);
        Best = new Attempt[values.Length / _n];
        Bits = new byte[Count * _k];
        int batch = Math.Clamp(MostValuesInBatch / _n, 1, Math.Min(MostFramesInBatch, Count));
        (_llrs, _decoded, _codeword) = (new float[batch * _n], new byte[batch * _k], new byte[_n]);
        _results = new SoftDecodingResult[batch];

        // With a wrong code a decoder can still converge, but half of the parity then disagrees. The limit lies
        // between that and the most errors that the rate can bear, with room for chance in short frames.
        double bearable = SymmetricChannel.WithCapacity(code.Rate).Crossover, unrelated = (1 - code.Rate) / 2;
        _mostDisagreement = ((bearable + unrelated) / 2) + (0.5 / Math.Sqrt(_n));
    }

    public CoupledCode Code { get; }

    public int Count => Best.Length;

    /// <summary>By frame; of scale 0 before the first.</summary>
    public Attempt[] Best { get; }

    /// <summary>The information bits of <see cref="Best"/>.</summary>
    public byte[] Bits { get; }

    public ReadOnlySpan<float> AllValues => _values.Span;

    public ReadOnlySpan<float> Values(int frame) => _values.Span.Slice(frame * _n, _n);

    /// <summary>The codeword of a frame's best decoding, until the next call of any method.</summary>
    public ReadOnlySpan<byte> Codeword(int frame) => Encode(Bits.AsSpan(frame * _k, _k));

    /// <summary>Decodes frames, and keeps each result unless only the one before is trusted.</summary>
    public void Decode(IEnumerable<int> frames, double scale)
    {
        foreach (int[] batch in frames.Chunk(_results.Length))
        {
            for (int i = 0; i < batch.Length; i++)
            {
                TensorPrimitives.Multiply(Values(batch[i]), (float)scale, _llrs.AsSpan(i * _n, _n));
            }

            Run(batch.Length);
            for (int i = 0; i < batch.Length; i++)
            {
                Attempt attempt = Judge(batch[i], i, scale);
                if (attempt.IsTrusted || !Best[batch[i]].IsTrusted)
                {
                    Keep(batch[i], i, attempt);
                }
            }
        }
    }

    /// <summary>Decodes a frame at another scale, and keeps the likelier word.</summary>
    public void Retry(int frame, double scale)
    {
        TensorPrimitives.Multiply(Values(frame), (float)scale, _llrs);
        Run(1);
        Attempt attempt = Judge(frame, 0, scale);
        if (attempt.Penalty <= Best[frame].Penalty)
        {
            // Any word looks clear at a scale that is too large.
            bool isTrusted = attempt.IsTrusted && !new ScaleFit().Add(Values(frame), _codeword).IsTooLarge(scale);
            Keep(frame, 0, attempt with { IsTrusted = isTrusted });
        }
    }

    /// <summary>Decodes a frame with the opposite sign, and keeps nothing.</summary>
    /// <param name="frame">The frame.</param>
    /// <param name="scale">What the negated values are multiplied by.</param>
    /// <param name="lead">An LLR that draws each bit towards the complement of the frame's best codeword.</param>
    /// <param name="found">The codeword, until the next call of any method.</param>
    public Attempt TryOpposite(int frame, double scale, float lead, out ReadOnlySpan<byte> found)
    {
        ReadOnlySpan<float> values = Values(frame);
        ReadOnlySpan<byte> codeword = Codeword(frame);
        for (int i = 0; i < _n; i++)
        {
            _llrs[i] = (float)(-scale * values[i]) + (lead * ((2 * codeword[i]) - 1));
        }

        Run(1);
        found = _codeword;
        return Judge(frame, 0, -scale);
    }

    private void Run(int frames)
    {
        // The decoder would refuse these as bits, although the file as a whole holds LLRs.
        Span<float> llrs = _llrs.AsSpan(0, frames * _n);
        if (!llrs.ContainsAnyExcept(0f, 1f))
        {
            llrs.Replace(1f, float.BitIncrement(1));
        }

        _decoder.DecodeMany(llrs, _decoded.AsSpan(0, frames * _k), _results.AsSpan(0, frames), _cancellationToken);
    }

    private Attempt Judge(int frame, int place, double scale)
    {
        ReadOnlySpan<float> values = Values(frame);
        ReadOnlySpan<byte> codeword = Encode(_decoded.AsSpan(place * _k, _k));
        int against = 0, sign = Math.Sign(scale);
        double penalty = 0;
        for (int i = 0; i < values.Length; i++)
        {
            float contradiction = float.ClampNative(values[i] * (sign * ((2 * codeword[i]) - 1)), 0, float.MaxValue);
            against += contradiction > 0 ? 1 : 0;
            penalty += contradiction;
        }

        bool fits = against <= _mostDisagreement * (values.Length - values.Count(0));
        return new Attempt(scale, penalty, fits && _results[place].Converged);
    }

    private void Keep(int frame, int place, Attempt attempt)
    {
        Best[frame] = attempt;
        _decoded.AsSpan(place * _k, _k).CopyTo(Bits.AsSpan(frame * _k));
    }

    private byte[] Encode(ReadOnlySpan<byte> information)
    {
        Code.Encode(information, _codeword);
        return _codeword;
    }
}
