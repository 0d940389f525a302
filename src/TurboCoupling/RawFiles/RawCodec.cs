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
        int frames = CountFrames(information.Length, code.InformationLength, nameof(information));
        byte[] codewords = new byte[RequireSize(frames, code.CodewordLength, nameof(information))];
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
        CountFrames(received.Length, code.CodewordLength, nameof(received));
        options.RequireApplies(received);
        RawDecodingResult result = received.Bits.IsEmpty
            ? DecodeSoftly(code, received, received.ToParts(), options, cancellationToken)
            : DecodeBits(code, received, options, cancellationToken);
        return result.FailedFrames == 0 ? result : result with { Cause = Diagnose(code, received, options, result) };
    }

    internal static int CountFrames(int length, long frameLength, string name) =>
        length > 0 && frameLength > 0 && length % frameLength == 0
            ? (int)(length / frameLength)
            : throw Require.Invalid(name, $"Expected whole frames of {frameLength} values, but got {length} values.");

    /// <summary>The values in so many frames, if they can be held in one piece.</summary>
    internal static int RequireSize(int frames, long frameLength, string name) =>
        (int)Require.InRange(frames * frameLength, 0, WholeFile.MaxLength, "The number of bits in all frames", name);

    internal static void RequireSameFrames(int first, int other)
    {
        if (first != other)
        {
            throw Require.Invalid(
                "received", $"Transmissions must hold the same frames, but one has {first} and another {other}.");
        }
    }

    private static RawDecodingResult? TryDecodeErasures(
        CoupledCode code, ReadOnlyMemory<byte> received, RawDecodingOptions options, CancellationToken token)
    {
        const long BytesPerInput = 8;
        int n = (int)code.CodewordLength, k = (int)code.InformationLength, frames = received.Length / n;
        byte[] bits = new byte[frames * k];
        Workers<ErasureDecoder> decoders = options.Workers(
            BytesPerInput * code.BlockLength * code.BlockCount, () => new ErasureDecoder(code, options.Decoder));
        try
        {
            decoders.ForEach(frames, (decoder, frame) =>
                decoder.Decode(received.Span.Slice(frame * n, n), bits.AsSpan(frame * k, k), token));
        }
        catch (InvalidDataException)
        {
            return null;
        }

        const float Certain = float.PositiveInfinity;
        return new RawDecodingResult
        {
            Bits = bits,
            Posterior = options.WithPosterior ? Elements.FromBits(bits, Certain, -Certain, 0) : default,
            Frames = frames,
            FailedFrameIndices =
                [.. Enumerable.Range(0, frames).Where(frame => bits.AsSpan(frame * k, k).Contains(Bit.Erased))],
        };
    }

    private static RawDecodingResult DecodeBits(
        CoupledCode code, ReceivedValues received, RawDecodingOptions options, CancellationToken token)
    {
        if (options.Channel is null && !received.HasContradiction
            && TryDecodeErasures(code, received.Bits, options, token) is { } result)
        {
            return result;
        }

        SymmetricChannel channel = options.Channel ?? SymmetricChannel.WithCapacity(code.Rate + ((1 - code.Rate) / 8));
        float[] llrs = Elements.Scale(received.ToSoft().Span, (float)channel.Reliability);
        RawDecodingResult soft = DecodeSoftly(
            code, received, [llrs], options with { Decoder = options.Decoder with { LlrScale = null } }, token);
        double crossover = 1 / (1 + Math.Exp(channel.Reliability * soft.LlrScale!.Value));
        return soft with { LlrScale = null, AssumedChannel = options.Channel is null ? new(crossover) : null };
    }

    private static RawDecodingResult DecodeSoftly(
        CoupledCode code,
        ReceivedValues received,
        ReadOnlyMemory<float>[] parts,
        RawDecodingOptions options,
        CancellationToken token)
    {
        // The decoders get true LLRs. Those of a channel that hardly flips a bit are left for them to scale down.
        DecoderOptions decoding = options.Decoder with { LlrScale = options.Channel is null ? 1 : null };
        int sent = received.Sent?.AsSpan().Count(1f) ?? (int)code.CodewordLength;
        var frames = new ReceivedFrames(code, parts, sent, options with { Decoder = decoding }, token);
        double? stated = options.Channel is null ? options.Decoder.LlrScale : 1;
        int[] all = [.. Enumerable.Range(0, frames.Count)];
        float[] gains = stated is null ? new FileGains(frames).Run() : Array.ConvertAll(parts, _ => (float)stated);
        frames.Decode(stated is null ? [] : all, gains);
        (SignVerdict sign, bool failsAll) = SignTest.Judge(frames, gains, received.IsSignStated);
        return new RawDecodingResult
        {
            Bits = frames.Bits,
            Posterior = frames.Posterior,
            Frames = frames.Count,
            FailedFrameIndices = [.. all.Where(frame => failsAll || !frames.Best[frame].IsTrusted)],
            IsSoft = true,
            LlrScale = stated ?? gains[0],
            Sign = sign,
        };
    }

    private static FailureCause Diagnose(
        CoupledCode code, ReceivedValues received, RawDecodingOptions options, RawDecodingResult result)
    {
        if (result.Sign == SignVerdict.Opposite)
        {
            return received.Opposite;
        }

        int n = (int)code.CodewordLength;
        Range frame = (result.FailedFrameIndices[0] * n)..((result.FailedFrameIndices[0] + 1) * n);
        ReadOnlyMemory<float>[] parts = received.ToParts();
        ReadOnlySpan<float> llrs = (received.Parts is null ? parts[0] : received.Llrs).Span[frame];
        FailureCause cause = Diagnosis.Of(
            code, options.Decoder.Window, llrs, received.Sent, Array.ConvertAll(parts, values => values[frame]));

        // Bits that fit the code can only have stayed erased for want of iterations.
        return cause == FailureCause.NoCodeword && !result.IsSoft ? FailureCause.Erasures : cause;
    }
}
