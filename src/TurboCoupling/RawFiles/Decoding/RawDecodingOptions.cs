namespace TurboCoupling;

/// <summary>How the frames of a raw file are decoded. Immutable.</summary>
public sealed record RawDecodingOptions
{
    private const int MaxThreads = 4096;

    /// <summary>The schedule and effort, and the scale of soft values if it is known.</summary>
    public DecoderOptions Decoder
    {
        get;
        init => field = value ?? throw new ArgumentNullException(nameof(value));
    } = new();

    /// <summary>The channel that flipped the bits, if known. It does not apply to LLRs.</summary>
    public SymmetricChannel? Channel { get; init; }

    /// <summary>Whether to fill <see cref="RawDecodingResult.Posterior"/>. Short frames then decode slower.</summary>
    public bool WithPosterior { get; init; }

    /// <summary>The most frames decoded at a time; by default one for each core. No result depends on it.</summary>
    public int? Threads
    {
        get;
        init => field = value is int n ? Require.InRange(n, 1, MaxThreads, "The number of threads", "threads") : null;
    }

    /// <summary>
    /// Refuses a channel for LLRs, and a scale for bits. LLRs that are all 0 or ±∞ were read as bits, and may have
    /// either.
    /// </summary>
    internal void RequireApplies(ReceivedValues received)
    {
        if (!received.Llrs.IsEmpty && Channel is not null)
        {
            throw Require.Invalid("channel", $"A crossover probability applies to bits, not to LLRs.");
        }

        if (received.Llrs.IsEmpty && !received.WereSoft && Decoder.LlrScale is not null)
        {
            throw Require.Invalid("options", $"An LLR scale applies to soft values, not to bits.");
        }
    }

    /// <summary>As many workers as are asked for, if they fit in half of the memory.</summary>
    internal Workers<T> Workers<T>(long bytesEach, Func<T> create)
        where T : class => new(AllCores.Affordable(bytesEach, Threads), create);
}
