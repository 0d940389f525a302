namespace TurboCoupling;

/// <summary>One decoding of a frame.</summary>
/// <param name="Scale">What the values were multiplied by.</param>
/// <param name="Penalty">The sum of the magnitudes that contradict the decoded word; the less, the likelier.</param>
/// <param name="IsTrusted">Whether the decoder converged, on a word that fits the values.</param>
internal readonly record struct Attempt(double Scale, double Penalty, bool IsTrusted);

/// <summary>
/// The soft values of a file's frames, and the best decoding of each so far. Threads may work on different frames.
/// </summary>
internal sealed class ReceivedFrames
{
    // A generous figure for a soft decoder and its copy of the frame.
    private const long BytesPerInput = 80;

    private readonly ReadOnlyMemory<float> _values;
    private readonly int _n, _k;

    /// <param name="code">The code.</param>
    /// <param name="values">Whole frames.</param>
    /// <param name="sent">How many different code bits of a frame were sent.</param>
    /// <param name="options">A decoder gets the values times an attempt's scale, and may scale them again.</param>
    /// <param name="cancellationToken">Stops the decoders.</param>
    public ReceivedFrames(
        CoupledCode code,
        ReadOnlyMemory<float> values,
        int sent,
        RawDecodingOptions options,
        CancellationToken cancellationToken)
    {
        (Code, _values) = (code, values);
        (_n, _k) = ((int)code.CodewordLength, (int)code.InformationLength);
        Best = new Attempt[values.Length / _n];
        Bits = new byte[Count * _k];
        Posterior = new float[options.WithPosterior ? Bits.Length : 0];
        BatchLength = options.WithPosterior ? 1 : Math.Min(SoftLanes.BestFrames(code, options.Decoder), Count);
        Decoders = options.Workers(
            BytesPerInput * BatchLength * code.BlockLength * code.BlockCount,
            () => new FrameDecoder(this, options.Decoder, cancellationToken));

        // With a wrong code a decoder can still converge, but half of the parity then disagrees. The limit lies
        // between that and the most errors that the rate can bear, with room for chance in short frames.
        double rate = Math.Min(1, (double)_k / sent);
        double bearable = SymmetricChannel.WithCapacity(rate).Crossover, unrelated = (1 - rate) / 2;
        MostDisagreement = ((bearable + unrelated) / 2) + (0.5 / Math.Sqrt(sent));
    }

    public CoupledCode Code { get; }

    public int Count => Best.Length;

    /// <summary>The frames that a decoder takes side by side.</summary>
    public int BatchLength { get; }

    /// <summary>The share of a frame's values that may contradict a word which is trusted.</summary>
    public double MostDisagreement { get; }

    public Workers<FrameDecoder> Decoders { get; }

    /// <summary>By frame; of scale 0 before the first.</summary>
    public Attempt[] Best { get; }

    /// <summary>The information bits of <see cref="Best"/>.</summary>
    public byte[] Bits { get; }

    /// <summary>Their a-posteriori LLRs, if asked for.</summary>
    public float[] Posterior { get; }

    public ReadOnlySpan<float> AllValues => _values.Span;

    public ReadOnlySpan<float> Values(int frame) => _values.Span.Slice(frame * _n, _n);

    /// <summary>Decodes frames on all threads, and keeps each result unless only the one before is trusted.</summary>
    public void Decode(int[] frames, double scale)
    {
        // Frames that share a decoder's lanes affect each other, so the batches must not depend on the threads.
        Decoders.ForEach((frames.Length + BatchLength - 1) / BatchLength, (decoder, batch) =>
        {
            int first = batch * BatchLength;
            decoder.Decode(frames.AsSpan(first, Math.Min(BatchLength, frames.Length - first)), scale);
        });
    }

    public void Keep(int frame, Attempt attempt, ReadOnlySpan<byte> bits, ReadOnlySpan<float> posterior)
    {
        Best[frame] = attempt;
        bits.CopyTo(Bits.AsSpan(frame * _k));
        posterior.CopyTo(Posterior.AsSpan(frame * posterior.Length));
    }
}
