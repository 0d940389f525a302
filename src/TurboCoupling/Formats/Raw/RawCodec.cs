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
    /// output of a symmetric channel near the worst that the code's rate allows.
    /// </summary>
    /// <param name="code">The code.</param>
    /// <param name="received">One or more whole frames.</param>
    /// <param name="options">The schedule and effort.</param>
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
        if (received.Bits.IsEmpty)
        {
            return channel is null
                ? DecodeLlrs(code, received.Llrs.Span, options, cancellationToken)
                : throw Require.Invalid(nameof(channel), $"A crossover probability applies to bits, not to LLRs.");
        }

        if (channel is null && TryDecodeErasures(code, received.Bits.Span, options, cancellationToken) is { } result)
        {
            return result;
        }

        SymmetricChannel assumed = channel ?? SymmetricChannel.WithCapacity(code.Rate + ((1 - code.Rate) / 8));
        float[] meanings = [(float)assumed.Reliability, (float)-assumed.Reliability, 0];
        float[] llrs = Array.ConvertAll(received.Bits.ToArray(), bit => meanings[bit]);
        RawDecodingResult soft = DecodeLlrs(code, llrs, options, cancellationToken);
        return soft with { AssumedChannel = channel is null ? assumed : null };
    }

    private static int CountFrames(int length, long frameLength, string name) =>
        length > 0 && frameLength > 0 && length % frameLength == 0
            ? (int)(length / frameLength)
            : throw Require.Invalid(name, $"Expected whole frames of {frameLength} values, but got {length} values.");

    private static RawDecodingResult? TryDecodeErasures(
        CoupledCode code, ReadOnlySpan<byte> received, DecoderOptions? options, CancellationToken cancellationToken)
    {
        var decoder = new ErasureDecoder(code, options);
        int n = (int)code.CodewordLength, k = (int)code.InformationLength, frames = received.Length / n, failed = 0;
        byte[] bits = new byte[frames * k];
        try
        {
            for (int frame = 0; frame < frames; frame++)
            {
                Span<byte> information = bits.AsSpan(frame * k, k);
                failed += decoder.Decode(received.Slice(frame * n, n), information, cancellationToken) > 0 ? 1 : 0;
            }
        }
        catch (InvalidDataException)
        {
            return null;
        }

        return new RawDecodingResult { Bits = bits, Frames = frames, FailedFrames = failed };
    }

    private static RawDecodingResult DecodeLlrs(
        CoupledCode code, ReadOnlySpan<float> llrs, DecoderOptions? options, CancellationToken cancellationToken)
    {
        var decoder = new SoftDecoder(code, options);
        int n = (int)code.CodewordLength, k = (int)code.InformationLength, frames = llrs.Length / n, failed = 0;
        byte[] bits = new byte[frames * k];
        var results = new SoftDecodingResult[frames];
        decoder.DecodeMany(llrs, bits, results, cancellationToken);

        // With a wrong code or sign a decoder can still converge, but half of the parity then disagrees. The limit
        // lies between that and the most errors that the rate can bear, with room for chance in short frames.
        double bearable = SymmetricChannel.WithCapacity(code.Rate).Crossover, unrelated = (1 - code.Rate) / 2;
        double limit = ((bearable + unrelated) / 2) + (0.5 / Math.Sqrt(n));
        for (int frame = 0; frame < frames; frame++)
        {
            bool trusted = results[frame].Converged
                && Disagreement(code.Encode(bits.AsSpan(frame * k, k)), llrs.Slice(frame * n, n)) <= limit;
            failed += trusted ? 0 : 1;
        }

        return new RawDecodingResult { Bits = bits, Frames = frames, FailedFrames = failed, IsSoft = true };
    }

    private static double Disagreement(ReadOnlySpan<byte> codeword, ReadOnlySpan<float> llrs)
    {
        int against = 0;
        for (int i = 0; i < llrs.Length; i++)
        {
            against += (codeword[i] == 0 ? llrs[i] < 0 : llrs[i] > 0) ? 1 : 0;
        }

        return (double)against / (llrs.Length - llrs.Count(0));
    }
}
