using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>Restores the messages of stripes from their intact packets, keeping decoders between them.</summary>
internal sealed class ErasureRepair(CancellationToken cancellationToken)
{
    // Each thread holds a frame at about 50 bytes a trellis step, and scratch worth some blocks more. This bounds the
    // memory on machines with many cores.
    private const int MaxStepsHeld = 3 << 20, BlocksOfScratch = 20;

    private readonly ConcurrentStack<(SymbolDecoder Decoder, Symbols Codeword)> _idle = new();
    private readonly ErasureEvidence _evidence = new();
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
        if (_layout != code.Layout)
        {
            _layout = code.Layout;
            _idle.Clear();
        }

        Symbols message = Symbols.Reuse(ref _message, frames * code.FrameInformation);
        _evidence.Take(code, packets, erased);
        int stepsPerThread = code.Code.BlockLength * (code.Code.ChainLength + BlocksOfScratch);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Clamp(MaxStepsHeld / stepsPerThread, 1, Environment.ProcessorCount),
            CancellationToken = cancellationToken,
        };
        bool consistent = Parallel.For(0, frames, options, (frame, loop) =>
        {
            Symbols information = message.Slice(frame * code.FrameInformation, code.FrameInformation);
            if (!TryCopyInformation(code, frame, information) && !TryDecodeFrame(code, frame, information))
            {
                loop.Stop();
            }
        }).IsCompleted;
        return consistent ? message : null;
    }

    // The information is sent as it is, so a frame that lost none of it needs no decoder.
    private bool TryCopyInformation(StripeCode code, int frame, Symbols information)
    {
        for (int block = 0; block < code.Layout.BlockCount; block++)
        {
            Symbols part = information[code.Layout.InformationRange(block)];
            _evidence.Gather(code.Find(frame, block, part.Length), part);
            if (part.Erased.Span.Contains(true))
            {
                return false;
            }
        }

        return true;
    }

    private bool TryDecodeFrame(StripeCode code, int frame, Symbols information)
    {
        int n = code.FrameCodeword;
        var (decoder, codeword) = _idle.TryPop(out var idle)
            ? idle
            : (new SymbolDecoder(code.Layout), new Symbols(new uint[n], new bool[n]));
        _evidence.Gather(code.Dealing.Find(frame * n, n), codeword);
        bool consistent = decoder.TryDecode(codeword, information, cancellationToken);
        _idle.Push((decoder, codeword));
        return consistent;
    }
}
