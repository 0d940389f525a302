namespace TurboCoupling;

/// <summary>Encodes and decodes all the frames of a raw file. Thread-safe.</summary>
public static class RawCodec
{
    /// <summary>Encodes frames that follow one another.</summary>
    /// <param name="code">The code.</param>
    /// <param name="information">One or more whole frames of bits, one to a byte.</param>
    /// <returns>The codewords, one after another.</returns>
    /// <exception cref="ArgumentException">The values are not whole frames of bits, or too many.</exception>
    public static byte[] Encode(CoupledCode code, ReadOnlySpan<byte> information)
    {
        ArgumentNullException.ThrowIfNull(code);
        int frames = WholeFrames.Count(information.Length, code.InformationLength, nameof(information));
        byte[] codewords = new byte[WholeFrames.TotalLength(frames, code.CodewordLength, nameof(information))];
        int n = (int)code.CodewordLength, k = (int)code.InformationLength;
        for (int frame = 0; frame < frames; frame++)
        {
            code.Encode(information.Slice(frame * k, k), codewords.AsSpan(frame * n, n));
        }

        return codewords;
    }

    /// <summary>
    /// Decodes LLRs softly and bits as erasures. Bits that fit no codeword hold errors, and are decoded softly as the
    /// output of a symmetric channel. Its crossover probability, and the scale of soft values, are estimated unless
    /// they are given. Frames are also decoded with the opposite sign, to see which fits better. They are shared out
    /// among all cores, which changes no result.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="received">One or more whole frames.</param>
    /// <param name="options">The schedule and effort, and the scale of soft values if it is known.</param>
    /// <param name="channel">The channel that flipped the bits, if known. It does not apply to LLRs.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>The bits, and how far they can be trusted.</returns>
    /// <exception cref="ArgumentException">The values are not whole frames, or an argument does not apply.</exception>
    public static RawDecodingResult Decode(
        CoupledCode code,
        ReceivedValues received,
        DecoderOptions? options = null,
        SymmetricChannel? channel = null,
        CancellationToken cancellationToken = default) =>
        DecodeFrames(code, received, new() { Decoder = options ?? new(), Channel = channel }, cancellationToken);

    /// <summary>Decodes as <see cref="Decode"/> does, with a choice of threads and a-posteriori LLRs.</summary>
    /// <param name="code">The code.</param>
    /// <param name="received">One or more whole frames.</param>
    /// <param name="options">What is known of the values, and what is wanted.</param>
    /// <param name="cancellationToken">Stops the decoding.</param>
    /// <returns>The bits, and how far they can be trusted.</returns>
    /// <exception cref="ArgumentException">The values are not whole frames, or an option does not apply.</exception>
    public static RawDecodingResult DecodeFrames(
        CoupledCode code,
        ReceivedValues received,
        RawDecodingOptions options,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(received);
        ArgumentNullException.ThrowIfNull(options);
        WholeFrames.Count(received.Length, code.CodewordLength, nameof(received));
        options.RequireApplies(received);
        return new FileDecoder(code, received, options, cancellationToken).Decode();
    }
}
