namespace TurboCoupling;

/// <summary>One decoding of a frame.</summary>
/// <param name="Gains">What each transmission was multiplied by.</param>
/// <param name="IsTrusted">Whether the decoder converged, on a word that fits the values.</param>
internal readonly record struct Attempt(float[] Gains, bool IsTrusted);

/// <summary>
/// The soft values of a file's frames, and the best decoding of each so far. Threads may work on different frames.
/// </summary>
internal sealed class ReceivedFrames
{
    // A generous figure for a soft decoder and its copies of the frame.
    private const long BytesPerInput = 100;

    private readonly ReadOnlyMemory<float>[] _transmissions;
    private readonly int _n, _k;

    /// <param name="code">The code.</param>
    /// <param name="transmissions">The same whole frames in each.</param>
    /// <param name="sent">How many different code bits of a frame were sent.</param>
    /// <param name="options">A decoder gets the values times an attempt's gains, and may scale them again.</param>
    /// <param name="cancellationToken">Stops the decoders.</param>
    public ReceivedFrames(
        CoupledCode code,
        ReadOnlyMemory<float>[] transmissions,
        int sent,
        RawDecodingOptions options,
        CancellationToken cancellationToken)
    {
        (Code, _transmissions) = (code, transmissions);
        (_n, _k) = ((int)code.CodewordLength, (int)code.InformationLength);
        Best = new Attempt[transmissions[0].Length / _n];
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

    /// <summary>By frame; without gains before the first.</summary>
    public Attempt[] Best { get; }

    /// <summary>The information bits of <see cref="Best"/>.</summary>
    public byte[] Bits { get; }

    /// <summary>Their a-posteriori LLRs, if asked for.</summary>
    public float[] Posterior { get; }

    /// <summary>A frame's transmissions.</summary>
    public CodewordTransmissions this[int frame] =>
        new(Array.ConvertAll(_transmissions, values => values.Slice(frame * _n, _n)), Code.Rate);

    /// <summary>The transmissions of some frames, copied one after another.</summary>
    public CodewordTransmissions Join(int[] frames) => frames is [int only] ? this[only] : new(
        [.. _transmissions.Select(values => frames.SelectMany(at => values.Slice(at * _n, _n).ToArray()).ToArray())],
        Code.Rate);

    /// <summary>Decodes frames on all threads, and keeps each result unless only the one before is trusted.</summary>
    public void Decode(int[] frames, float[] gains)
    {
        // Frames that share a decoder's lanes affect each other, so the batches must not depend on the threads.
        Decoders.ForEach((frames.Length + BatchLength - 1) / BatchLength, (decoder, batch) =>
        {
            int first = batch * BatchLength;
            decoder.Decode(frames.AsSpan(first, Math.Min(BatchLength, frames.Length - first)), gains);
        });
    }

    public void Keep(int frame, Attempt attempt, ReadOnlySpan<byte> bits, ReadOnlySpan<float> posterior)
    {
        Best[frame] = attempt;
        bits.CopyTo(Bits.AsSpan(frame * _k));
        posterior.CopyTo(Posterior.AsSpan(frame * posterior.Length));
    }
}
