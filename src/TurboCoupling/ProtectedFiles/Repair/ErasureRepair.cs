namespace TurboCoupling;

/// <summary>Restores the messages of stripes from their intact packets, keeping decoders between them.</summary>
internal sealed class ErasureRepair(CancellationToken cancellationToken)
{
    // Each thread holds a frame at about 50 bytes a trellis step, and scratch worth some blocks more. This bounds the
    // memory on machines with many cores.
    private const int MaxStepsHeld = 3 << 20, BlocksOfScratch = 20;

    private readonly SymbolsByRound _received = new();
    private Workers<Lazy<FrameDecoder>>? _decoders;
    private Layout? _layout;
    private Symbols _message;

    /// <summary>The message, valid until the next call; null if the packets contradict the code.</summary>
    /// <param name="code">The stripe's code.</param>
    /// <param name="packets">The symbols of each packet; null for those that are lost.</param>
    /// <param name="erased">For each packet, the symbols that are lost all the same, if any.</param>
    public Symbols? Restore(StripeCode code, uint[]?[] packets, bool[]?[]? erased = null)
    {
        if (DecodeFrames(code, packets, code.Frames, erased) is not { } message)
        {
            return null;
        }

        code.Message.Parity.Repair(message.Values.Span, message.Erased.Span);
        return message;
    }

    /// <summary>What the turbo code alone restores of the first frames, as in <see cref="Restore"/>.</summary>
    public Symbols? DecodeFrames(StripeCode code, uint[]?[] packets, int frames, bool[]?[]? erased = null)
    {
        if (_decoders is null || _layout != code.Layout)
        {
            int stepsPerThread = code.Code.BlockLength * (code.Code.ChainLength + BlocksOfScratch);
            int threads = Math.Clamp(MaxStepsHeld / stepsPerThread, 1, Environment.ProcessorCount);
            (_layout, _decoders) = (code.Layout, new(threads, () => new(() => new FrameDecoder(code))));
        }

        Symbols message = Symbols.Reuse(ref _message, frames * code.FrameInformation);
        _received.Take(code, packets, erased);
        bool isConsistent = true;
        void Decode(Lazy<FrameDecoder> decoder, int frame)
        {
            Symbols information = message.Slice(frame * code.FrameInformation, code.FrameInformation);
            if (isConsistent && !TryCopyInformation(code, frame, information)
                && !TryDecodeFrame(code, decoder.Value, frame, information))
            {
                isConsistent = false;
            }
        }

        _decoders.ForEach(frames, Decode, cancellationToken);
        return isConsistent ? message : null;
    }

    // The information is sent as it is, so a frame that lost none of it needs no decoder.
    private bool TryCopyInformation(StripeCode code, int frame, Symbols information)
    {
        for (int block = 0; block < code.Layout.BlockCount; block++)
        {
            Symbols part = information[code.Layout.InformationRange(block)];
            _received.Gather(code.Find(frame, block, part.Length), part);
            if (part.Erased.Span.Contains(true))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryDecodeFrame(StripeCode code, FrameDecoder own, int frame, Symbols information)
    {
        _received.Gather(code.Dealing.Find(frame * code.FrameCodeword, code.FrameCodeword), own.Codeword);
        return own.Decoder.TryDecode(own.Codeword, information, cancellationToken);
    }

    private sealed class FrameDecoder(StripeCode code)
    {
        public SymbolDecoder Decoder { get; } = new(code.Layout);

        public Symbols Codeword { get; } = new(new uint[code.FrameCodeword], new bool[code.FrameCodeword]);
    }
}
