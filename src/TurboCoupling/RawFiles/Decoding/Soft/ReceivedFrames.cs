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
    // A generous figure for the memory of a soft decoder and its copies of a frame. It only limits the threads.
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

        // A decoder can converge even if the sender used another code, by following the information bits alone. Half of
        // the parity bits then disagree with its word, which is a share (1 − R)/2 of all bits. With the right code the
        // share is the channel's rate of hard errors, which is taken at its worst for hard decisions: the crossover
        // probability at which a binary symmetric channel has the capacity R. The limit lies halfway between the two. A
        // share of n bits varies by chance, with a standard deviation of at most 0.5/√n, so that is added.
        double rate = Math.Min(1, (double)_k / sent);
        double withRightCode = SymmetricChannel.WithCapacity(rate).Crossover, withWrongCode = (1 - rate) / 2;
        MostDisagreement = ((withRightCode + withWrongCode) / 2) + (0.5 / Math.Sqrt(sent));
    }

    public CoupledCode Code { get; }

    public int Count => Best.Length;

    /// <summary>The frames that a decoder takes side by side.</summary>
    public int BatchLength { get; }

    /// <summary>The share of a frame's values that may contradict a word which is trusted.</summary>
    public double MostDisagreement { get; }

    public Workers<FrameDecoder> Decoders { get; }

    /// <summary>The best decoding of each frame. Until the first it is not trusted, and its gains are null.</summary>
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

    /// <summary>
    /// Decodes frames on all threads. Each result replaces the frame's best, unless that is trusted and this is not.
    /// </summary>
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
