namespace TurboCoupling;

/// <summary>The transmissions of a file's transport blocks, and their decoding.</summary>
internal sealed class ReceivedTransportBlocks
{
    // Each other way to read the file is tried on so many failed frames. It is a choice: more would also find the
    // mistake where noise loses most frames, but would delay the report on every file that fails.
    private const int TrialFrames = 4;

    // Rough figures for the memory of a receiver. They only limit the number of threads.
    private const long BytesPerDecoder = 1 << 22, BytesPerInformationBit = 4;

    // Every product of a Qm up to 8 and an N_L up to 4, with those of a single layer first.
    private static readonly int[] SymbolSizes = [1, 2, 4, 6, 8, 3, 12, 16, 18, 24, 32];

    private readonly LteTransportCode _code;
    private readonly LteTransmission[] _transmissions;
    private readonly ReadOnlyMemory<float>[] _values;
    private readonly Workers<Receiver> _receivers;
    private readonly CancellationToken _cancellationToken;
    private readonly FailureCause _causeIfOpposite;
    private readonly double? _statedScale;
    private readonly int _frames;

    public ReceivedTransportBlocks(
        LteTransportCode code,
        IReadOnlyList<(LteTransmission Transmission, ReceivedValues Values)> received,
        RawDecodingOptions options,
        CancellationToken cancellationToken)
    {
        (_code, _cancellationToken, _statedScale) = (code, cancellationToken, options.Decoder.LlrScale);
        _frames = CountFrames(code, received);
        WholeFrames.TotalLength(_frames, code.InformationLength, nameof(received));
        if (options.WithPosterior)
        {
            throw Require.Invalid(nameof(options), $"Transport blocks give bits and verdicts, not a-posteriori LLRs.");
        }

        foreach ((_, ReceivedValues values) in received.Where(one => one.Values.HasBits || !one.Values.Llrs.IsEmpty))
        {
            foreach ((_, ReceivedValues other) in received)
            {
                values.RequireSameKind(other, nameof(received));
            }

            options.RequireApplies(values);
        }

        _transmissions = [.. received.Select(one => one.Transmission)];
        _causeIfOpposite = received[0].Values.CauseIfOpposite;
        _values = [.. received.Select(one => one.Values.ToSoft())];

        // Bits have become ±1, so the LLR of a received bit is their scale. Without a channel that is estimated.
        DecoderOptions decoding = options.Channel is { Reliability: double reliability }
            ? options.Decoder with { LlrScale = Math.Clamp(reliability, 1e-9, 1e9) }
            : options.Decoder with { LlrScale = received.Any(one => one.Values.HasBits) ? null : _statedScale };
        long bytes = BytesPerDecoder + (BytesPerInformationBit * code.InformationLength)
            + _transmissions.Sum(transmission => (long)sizeof(float) * transmission.CodeBits);
        _receivers = options.Workers(bytes, () => new Receiver(this, decoding));
    }

    public RawDecodingResult Decode()
    {
        (int a, int c) = (_code.InformationLength, _code.BlockCount);
        byte[] bits = new byte[_frames * a];
        bool[] passed = new bool[_frames * c];
        _receivers.ForEach(_frames, (receiver, frame) =>
        {
            receiver.Decode(frame, _transmissions, sign: 1);
            receiver.Bits.CopyTo(bits.AsSpan(frame * a));
            receiver.Buffer.Passed.CopyTo(passed.AsSpan(frame * c));
        });

        int[] failedBlocks = [.. Enumerable.Range(0, passed.Length).Where(block => !passed[block])];
        int[] failedFrames = [.. failedBlocks.Select(block => block / c).Distinct()];

        // A frame that has passed shows that the file is read rightly, unless it is all zeros.
        bool isReadRightly = Enumerable.Range(0, _frames).Except(failedFrames)
            .Any(frame => bits.AsSpan(frame * a, a).Contains((byte)1));
        (FailureCause cause, int? suggestion) = (FailureCause.None, null);
        if (failedBlocks.Length > 0)
        {
            (FailureCause, int?)? mistake = isReadRightly ? null : FindOtherReading(failedFrames);
            (cause, suggestion) = mistake ?? (Diagnose(failedBlocks[0]), null);
        }

        return new RawDecodingResult
        {
            Bits = bits,
            Frames = _frames,
            FailedFrameIndices = failedFrames,
            FailedBlockIndices = failedBlocks,
            IsSoft = true,
            LlrScale = _statedScale,
            Sign = cause == _causeIfOpposite ? SignVerdict.Opposite : SignVerdict.Accepted,
            Cause = cause,
            Suggestion = suggestion,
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
            int frames = WholeFrames.Count(values.Length, transmission.CodeBits, nameof(received));
            first ??= frames;
            WholeFrames.RequireSameCount(first.Value, frames);
        }

        return first ?? throw Require.Invalid(nameof(received), $"At least one transmission is needed.");
    }

    /// <summary>
    /// Looks for a mistake in the options, by decoding some failed frames with the opposite sign, another symbol size
    /// or another redundancy version. It names the first with which a CRC passes.
    /// </summary>
    private (FailureCause Cause, int? Suggestion)? FindOtherReading(int[] failedFrames)
    {
        Receiver receiver = _receivers.First;
        bool Passes(LteTransmission[] transmissions) => failedFrames.Take(TrialFrames).Any(frame =>
            receiver.Decode(frame, transmissions, sign: 1).Passed && receiver.Bits.Contains((byte)1));
        bool PassesOpposite(int frame) =>
            receiver.Decode(frame, _transmissions, sign: -1).FailedBlocks < _code.BlockCount
            && Enumerable.Range(0, _code.BlockCount).Any(receiver.HasPassedWithOnes);
        if (failedFrames.Take(TrialFrames).Any(PassesOpposite))
        {
            return (_causeIfOpposite, null);
        }

        // The symbol size only decides how G is split among the code blocks, so each split is decoded just once.
        List<LteTransmission[]> tried = [_transmissions];
        foreach (int size in SymbolSizes.Where(size => Array.TrueForAll(_transmissions, one => Fits(one, size))))
        {
            LteTransmission[] other = Array.ConvertAll(_transmissions, one => WithSymbolSize(one, size));
            if (!tried.Exists(before => before.Zip(other).All(AreSplitAlike)) && Passes(other))
            {
                return (FailureCause.OtherSymbolSize, size);
            }

            tried.Add(other);
        }

        for (int version = 0; version < 4 && _transmissions is [var only]; version++)
        {
            if (version != only.RedundancyVersion && Passes([only with { RedundancyVersion = version }]))
            {
                return (FailureCause.OtherVersion, version);
            }
        }

        return null;
    }

    private static LteTransmission WithSymbolSize(LteTransmission transmission, int size)
    {
        int bitsPerSymbol = ((int[])[8, 6, 4, 2, 1]).First(bits => size % bits == 0);
        return transmission with { BitsPerSymbol = bitsPerSymbol, Layers = size / bitsPerSymbol };
    }

    private bool Fits(LteTransmission transmission, int symbolSize) =>
        transmission.CodeBits % symbolSize == 0 && transmission.CodeBits / symbolSize >= _code.BlockCount;

    private bool AreSplitAlike((LteTransmission First, LteTransmission Second) pair) =>
        Enumerable.Range(0, _code.BlockCount)
            .All(block => pair.First.Part(block, _code.BlockCount).Equals(pair.Second.Part(block, _code.BlockCount)));

    private FailureCause Diagnose(int failedBlock)
    {
        (int frame, int block) = Math.DivRem(failedBlock, _code.BlockCount);
        CircularBuffer buffer = _code.Blocks[block].Buffer;
        ReadOnlyMemory<float>[] parts =
        [
            .. _transmissions.Select((transmission, i) =>
                Values(i, frame)[transmission.Part(block, _code.BlockCount)]),
        ];

        // A codeword that is 0 wherever no value of nonzero weight has arrived. Weights that are never negative keep
        // the copies of a bit from cancelling.
        float[] Known(Converter<float, float> weight)
        {
            float[] sums = new float[buffer.Length], codeword = new float[buffer.Code.CodewordLength];
            foreach ((LteTransmission transmission, ReadOnlyMemory<float> part) in _transmissions.Zip(parts))
            {
                buffer.Accumulate(Array.ConvertAll(part.ToArray(), weight), 1, transmission.RedundancyVersion, sums);
            }

            buffer.ToCodeword(sums, codeword);
            return codeword;
        }

        return Diagnosis.Of(buffer.Code, window: null, Known(Math.Abs), Known(_ => 1), parts);
    }

    private ReadOnlyMemory<float> Values(int index, int frame) =>
        _values[index].Slice(frame * _transmissions[index].CodeBits, _transmissions[index].CodeBits);

    private sealed class Receiver(ReceivedTransportBlocks file, DecoderOptions options)
    {
        private readonly LteDecoder _decoder = new(options);

        public LteHarqBuffer Buffer { get; } = new(file._code);

        public byte[] Bits { get; } = new byte[file._code.InformationLength];

        public LteDecodingResult Decode(int frame, LteTransmission[] transmissions, float sign)
        {
            Buffer.Clear();
            for (int i = 0; i < transmissions.Length; i++)
            {
                Buffer.AddLlrs(file.Values(i, frame).Span, transmissions[i], sign);
            }

            return _decoder.Decode(Buffer, Bits, file._cancellationToken);
        }

        public bool HasPassedWithOnes(int block) =>
            Buffer.Passed[block] && Buffer.Decoded.AsSpan(file._code.Blocks[block].Payload).Contains((byte)1);
    }
}
