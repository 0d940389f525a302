namespace TurboCoupling;

/// <summary>The transmissions of a file's transport blocks, and their decoding.</summary>
internal sealed class ReceivedTransportBlocks
{
    private const int FramesForSign = 4;
    private const long BytesPerDecoder = 1 << 22, BytesPerInformationBit = 16;

    private readonly LteTransportCode _code;
    private readonly (LteTransmission Transmission, ReadOnlyMemory<float> Llrs)[] _received;
    private readonly Workers<Receiver> _receivers;
    private readonly CancellationToken _cancellationToken;
    private readonly double? _statedScale;
    private readonly int _frames;
    private readonly bool _mayBeCertain;

    public ReceivedTransportBlocks(
        LteTransportCode code,
        IReadOnlyList<(LteTransmission Transmission, ReceivedValues Values)> received,
        RawDecodingOptions options,
        CancellationToken cancellationToken)
    {
        (_code, _cancellationToken, _statedScale) = (code, cancellationToken, options.Decoder.LlrScale);
        _frames = CountFrames(code, received);
        RawCodec.RequireSize(_frames, code.InformationLength, nameof(received));
        if (options.WithPosterior)
        {
            throw Require.Invalid(nameof(options), $"Transport blocks give bits and verdicts, not a-posteriori LLRs.");
        }

        received = [.. received.Where(one => !one.Values.MayBeSilence)];
        foreach ((_, ReceivedValues values) in received.Where(one => one.Values.HasBits || !one.Values.Llrs.IsEmpty))
        {
            received.ToList().ForEach(other => values.RequireSameKind(other.Values, nameof(received)));
            options.RequireApplies(toBits: values.HasBits);
        }

        _received = [.. received.Select(one => (one.Transmission, one.Values.ToSoft()))];
        _mayBeCertain = options.Channel is null && received.Any(one => one.Values.HasBits);
        DecoderOptions decoding = options.Channel is { Reliability: double reliability }
            ? options.Decoder with { LlrScale = Math.Clamp(reliability, 1e-9, 1e9) }
            : options.Decoder;
        _receivers = options.Workers(
            BytesPerDecoder + (BytesPerInformationBit * code.InformationLength), () => new Receiver(this, decoding));
    }

    public RawDecodingResult Decode()
    {
        (int a, int c) = (_code.InformationLength, _code.BlockCount);
        byte[] bits = new byte[_frames * a];
        bool[] passed = new bool[_frames * c];
        _receivers.ForEach(_frames, (receiver, frame) =>
        {
            int failed = receiver.Decode(frame, gain: 1);
            receiver.CopyTo(bits.AsSpan(frame * a), passed.AsSpan(frame * c));

            // Bits without errors bear more erasures if they are taken for certain.
            if (failed > 0 && _mayBeCertain && receiver.Decode(frame, float.PositiveInfinity) < failed)
            {
                receiver.CopyTo(bits.AsSpan(frame * a), passed.AsSpan(frame * c));
            }
        });

        int[] failedBlocks = [.. Enumerable.Range(0, passed.Length).Where(block => !passed[block])];
        bool isOpposite = failedBlocks.Length == passed.Length && Enumerable.Range(0, Math.Min(_frames, FramesForSign))
            .Any(frame => _receivers.First.Decode(frame, gain: -1) < c);
        return new RawDecodingResult
        {
            Bits = bits,
            Frames = _frames,
            FailedFrameIndices = [.. failedBlocks.Select(block => block / c).Distinct()],
            FailedBlockIndices = failedBlocks,
            IsSoft = true,
            LlrScale = _statedScale,
            Sign = isOpposite ? SignVerdict.Opposite : SignVerdict.Accepted,
        };
    }

    private static int CountFrames(
        LteTransportCode code, IReadOnlyList<(LteTransmission Transmission, ReceivedValues Values)> received)
    {
        int? first = null;
        foreach ((LteTransmission transmission, ReceivedValues values) in received)
        {
            code.RequireFits(transmission);
            ArgumentNullException.ThrowIfNull(values, nameof(received));
            int frames = RawCodec.CountFrames(values.Length, transmission.CodeBits, nameof(received));
            RawCodec.RequireSameFrames(first ??= frames, frames);
        }

        return first ?? throw Require.Invalid(nameof(received), $"At least one transmission is needed.");
    }

    private sealed class Receiver(ReceivedTransportBlocks file, DecoderOptions options)
    {
        private readonly LteHarqBuffer _buffer = new(file._code);
        private readonly LteDecoder _decoder = new(options);
        private readonly byte[] _bits = new byte[file._code.InformationLength];

        /// <returns>The code blocks that failed.</returns>
        public int Decode(int frame, float gain)
        {
            _buffer.Clear();
            foreach ((LteTransmission transmission, ReadOnlyMemory<float> all) in file._received)
            {
                ReadOnlySpan<float> llrs = all.Span.Slice(frame * transmission.CodeBits, transmission.CodeBits);
                _buffer.AddValid(gain == 1 ? llrs : Elements.Scale(llrs, gain), transmission);
            }

            return _decoder.Decode(_buffer, _bits, file._cancellationToken).FailedBlocks;
        }

        public void CopyTo(Span<byte> bits, Span<bool> passed)
        {
            _bits.CopyTo(bits);
            _buffer.Passed.CopyTo(passed);
        }
    }
}
