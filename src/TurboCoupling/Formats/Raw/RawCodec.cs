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
        long length = frames * code.CodewordLength;
        Require.InRange(length, 0, WholeFile.MaxLength, "The number of code bits", nameof(information));
        byte[] codewords = new byte[length];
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
    /// they are given. Frames are also decoded with the opposite sign, to see which fits better.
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
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(received);
        CountFrames(received.Bits.Length + received.Llrs.Length, code.CodewordLength, nameof(received));
        options ??= new DecoderOptions();
        RawDecodingResult Soft(ReadOnlyMemory<float> values, double? scale, double? decoderScale = 1) => DecodeSoftly(
            new ReceivedFrames(code, values, options with { LlrScale = decoderScale }, cancellationToken),
            scale,
            received.IsSignStated);
        if (received.Bits.IsEmpty)
        {
            return channel is null
                ? Soft(received.Llrs, options.LlrScale)
                : throw Require.Invalid(nameof(channel), $"A crossover probability applies to bits, not to LLRs.");
        }

        if (options.LlrScale is not null)
        {
            throw Require.Invalid(nameof(options), $"An LLR scale applies to soft values, not to bits.");
        }

        if (channel is null && TryDecodeErasures(code, received.Bits.Span, options, cancellationToken) is { } result)
        {
            return result;
        }

        double reliability = (channel ?? SymmetricChannel.WithCapacity(code.Rate + ((1 - code.Rate) / 8))).Reliability;
        float[] meanings = [(float)reliability, (float)-reliability, 0];
        float[] llrs = Array.ConvertAll(received.Bits.ToArray(), bit => meanings[bit]);
        if (channel is not null)
        {
            return Soft(llrs, scale: 1, decoderScale: null) with { LlrScale = null };
        }

        RawDecodingResult soft = Soft(llrs, scale: null);
        double crossover = 1 / (1 + Math.Exp(reliability * soft.LlrScale!.Value));
        return soft with { LlrScale = null, AssumedChannel = new SymmetricChannel(crossover) };
    }

    private static int CountFrames(int length, long frameLength, string name) =>
        length > 0 && frameLength > 0 && length % frameLength == 0
            ? (int)(length / frameLength)
            : throw Require.Invalid(name, $"Expected whole frames of {frameLength} values, but got {length} values.");

    private static RawDecodingResult? TryDecodeErasures(
        CoupledCode code, ReadOnlySpan<byte> received, DecoderOptions? options, CancellationToken cancellationToken)
    {
        var decoder = new ErasureDecoder(code, options);
        int n = (int)code.CodewordLength, k = (int)code.InformationLength, frames = received.Length / n;
        List<int> failed = [];
        byte[] bits = new byte[frames * k];
        try
        {
            for (int frame = 0; frame < frames; frame++)
            {
                Span<byte> information = bits.AsSpan(frame * k, k);
                if (decoder.Decode(received.Slice(frame * n, n), information, cancellationToken) > 0)
                {
                    failed.Add(frame);
                }
            }
        }
        catch (InvalidDataException)
        {
            return null;
        }

        return new RawDecodingResult { Bits = bits, Frames = frames, FailedFrameIndices = failed };
    }

    // Without a scale it is searched for.
    private static RawDecodingResult DecodeSoftly(ReceivedFrames frames, double? scale, bool isSignStated)
    {
        IEnumerable<int> all = Enumerable.Range(0, frames.Count);
        if (scale is double stated)
        {
            frames.Decode(all, stated);
        }

        scale ??= new ScaleSearch(frames).Run();
        SignVerdict sign = SignTest.Evidence(frames, scale.Value) switch
        {
            <= -SignTest.Clear => SignVerdict.Opposite,
            < 0 when !isSignStated => SignVerdict.Opposite,
            < SignTest.Clear when !isSignStated => SignVerdict.InDoubt,
            _ => SignVerdict.Accepted,
        };
        return new RawDecodingResult
        {
            Bits = frames.Bits,
            Frames = frames.Count,
            FailedFrameIndices = [.. all.Where(frame => sign == SignVerdict.Opposite || !frames.Best[frame].IsTrusted)],
            IsSoft = true,
            LlrScale = scale,
            Sign = sign,
        };
    }
}
