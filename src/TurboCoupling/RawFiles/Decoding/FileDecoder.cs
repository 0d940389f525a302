namespace TurboCoupling;

/// <summary>
/// Does the work of <see cref="RawCodec.DecodeFrames"/>, whose checks its arguments have passed: chooses the decoder
/// that suits the values, runs it on all frames, and names the cause of a failure.
/// </summary>
internal sealed class FileDecoder(
    CoupledCode code, ReceivedValues received, RawDecodingOptions options, CancellationToken token)
{
    public RawDecodingResult Decode()
    {
        RawDecodingResult result = received.Bits.IsEmpty
            ? DecodeSoftly(received.ToTransmissions(), options.Decoder.LlrScale)
            : DecodeBits();
        return result.FailedFrames == 0 ? result : result with { Cause = Diagnose(result) };
    }

    private RawDecodingResult DecodeBits()
    {
        if (options.Channel is null && !received.HasContradiction && TryDecodeErasures() is { } result)
        {
            return result;
        }

        // Some bits are wrong, so they are decoded as the LLRs of a binary symmetric channel. If none is given, one a
        // little better than the Shannon limit stands in. That is only a starting point, and its margin a choice: the
        // scale that is then found for those LLRs corrects it, and tells the crossover probability.
        SymmetricChannel channel = options.Channel ?? SymmetricChannel.WithCapacity(code.Rate + ((1 - code.Rate) / 8));
        float[] llrs = Elements.Scale(received.ToSoft().Span, (float)channel.Reliability);
        RawDecodingResult soft = DecodeSoftly([llrs], statedScale: options.Channel is null ? null : 1);
        double crossover = 1 / (1 + Math.Exp(channel.Reliability * soft.LlrScale!.Value));
        return soft with { LlrScale = null, AssumedChannel = options.Channel is null ? new(crossover) : null };
    }

    /// <summary>Null if the bits that are not erased fit no codeword.</summary>
    private RawDecodingResult? TryDecodeErasures()
    {
        // A generous figure for the memory of an erasure decoder. It only limits the number of threads.
        const long BytesPerInput = 8;
        int n = (int)code.CodewordLength, k = (int)code.InformationLength, frames = received.Length / n;
        byte[] bits = new byte[frames * k];
        Workers<ErasureDecoder> decoders = options.Workers(
            BytesPerInput * code.BlockLength * code.BlockCount, () => new ErasureDecoder(code, options.Decoder));
        try
        {
            decoders.ForEach(frames, (decoder, frame) =>
                decoder.Decode(received.Bits.Span.Slice(frame * n, n), bits.AsSpan(frame * k, k), token));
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

    /// <param name="transmissions">The soft values of the whole file, for each transmission.</param>
    /// <param name="statedScale">The factor that makes them true LLRs; null if it is to be estimated.</param>
    private RawDecodingResult DecodeSoftly(ReadOnlyMemory<float>[] transmissions, double? statedScale)
    {
        // The values are scaled before they reach a decoder, which therefore takes them as they are. The exception is a
        // given channel: if that hardly flips a bit its LLRs are huge, and the decoder may scale them down.
        DecoderOptions decoding = options.Decoder with { LlrScale = options.Channel is null ? 1 : null };
        int sent = received.Sent?.AsSpan().Count(1f) ?? (int)code.CodewordLength;
        var frames = new ReceivedFrames(code, transmissions, sent, options with { Decoder = decoding }, token);
        int[] all = [.. Enumerable.Range(0, frames.Count)];
        float[] gains;
        if (statedScale is double scale)
        {
            gains = Array.ConvertAll(transmissions, _ => (float)scale);
            frames.Decode(all, gains);
        }
        else
        {
            gains = new FileGains(frames).DecodeAll();
        }

        (SignVerdict sign, bool failsAll) = SignTest.Judge(frames, gains, received.IsSignStated);
        return new RawDecodingResult
        {
            Bits = frames.Bits,
            Posterior = frames.Posterior,
            Frames = frames.Count,
            FailedFrameIndices = [.. all.Where(frame => failsAll || !frames.Best[frame].IsTrusted)],
            IsSoft = true,
            LlrScale = statedScale ?? gains[0],
            Sign = sign,
        };
    }

    private FailureCause Diagnose(RawDecodingResult result)
    {
        if (result.Sign == SignVerdict.Opposite)
        {
            return received.CauseIfOpposite;
        }

        int n = (int)code.CodewordLength;
        Range frame = (result.FailedFrameIndices[0] * n)..((result.FailedFrameIndices[0] + 1) * n);
        ReadOnlyMemory<float>[] transmissions = received.ToTransmissions();
        ReadOnlyMemory<float> sums = received.Transmissions is null ? transmissions[0] : received.Llrs;
        ReadOnlyMemory<float>[] ofFrame = Array.ConvertAll(transmissions, values => values[frame]);
        FailureCause cause = Diagnosis.Of(code, options.Decoder.Window, sums.Span[frame], received.Sent, ofFrame);

        // The erasure decoder has found no contradiction, and the diagnosis has resolved all erasures. So the decoder
        // was only given too few iterations.
        return cause == FailureCause.NoCodeword && !result.IsSoft ? FailureCause.Erasures : cause;
    }
}
