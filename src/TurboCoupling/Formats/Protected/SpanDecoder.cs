using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>Restores the messages of spans from their packets, keeping code and buffers between them.</summary>
internal sealed class SpanDecoder(CancellationToken cancellationToken)
{
    // With less than this, little could be saved, and a few forged packets could order up a lot of work.
    private const double MinCoverage = 0.25;

    // Each thread holds a frame at about 50 bytes a trellis step, and scratch worth some blocks more. This bounds the
    // memory on machines with many cores.
    private const int MaxStepsHeld = 3 << 20, BlocksOfScratch = 20;

    private readonly ConcurrentStack<SymbolDecoder> _idleDecoders = new();
    private (CodeRecipe Recipe, CoupledCode Code)? _latest;
    private Symbols _codeword, _message;

    /// <summary>The message, valid until the next call; null if nothing of it can be had or trusted.</summary>
    public Symbols? Decode(ReceivedSpan span)
    {
        SpanHeader header = span.Header;
        if (span.Coverage < MinCoverage || Draw(header.Code) is not { } code || !header.Admits(code))
        {
            return null;
        }

        int frames = header.Message.Frames(code);
        Symbols codeword = Symbols.Reuse(ref _codeword, frames * (int)code.CodewordLength);
        Symbols message = Symbols.Reuse(ref _message, frames * (int)code.InformationLength);
        span.Gather(codeword.Values.Span, codeword.Erased.Span);
        if (!TryDecodeFrames(code, frames, codeword, message))
        {
            return null;
        }

        header.Message.Parity.Repair(message.Values.Span, message.Erased.Span);
        return message;
    }

    // The information is sent as it is, so frames that lost none of it need no decoder.
    private static bool TryCopyInformation(Layout layout, Symbols codeword, Symbols information)
    {
        for (int block = 0; block < layout.BlockCount; block++)
        {
            Symbols sent = codeword[layout.CodewordRange(block)];
            sent[..layout.InformationLength(block)].CopyTo(information[layout.InformationRange(block)]);
        }

        return !information.Erased.Span.Contains(true);
    }

    private CoupledCode? Draw(CodeRecipe recipe)
    {
        try
        {
            if (_latest?.Recipe != recipe)
            {
                _latest = (recipe, recipe.Draw());
                _idleDecoders.Clear();
            }

            return _latest.Value.Code;
        }
        catch (ArgumentException)
        {
            // The fields of a forged header can each be in range and still make no code.
            return null;
        }
    }

    private bool TryDecodeFrames(CoupledCode code, int frames, Symbols codeword, Symbols message)
    {
        int k = (int)code.InformationLength, n = (int)code.CodewordLength;
        int stepsPerThread = code.BlockLength * (code.ChainLength + BlocksOfScratch);
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Clamp(MaxStepsHeld / stepsPerThread, 1, Environment.ProcessorCount),
            CancellationToken = cancellationToken,
        };
        return Parallel.For(0, frames, options, (frame, loop) =>
        {
            if (!TryDecodeFrame(code.Layout, codeword.Slice(frame * n, n), message.Slice(frame * k, k)))
            {
                loop.Stop();
            }
        }).IsCompleted;
    }

    private bool TryDecodeFrame(Layout layout, Symbols codeword, Symbols information)
    {
        if (TryCopyInformation(layout, codeword, information))
        {
            return true;
        }

        SymbolDecoder decoder = _idleDecoders.TryPop(out SymbolDecoder? idle) ? idle : new SymbolDecoder(layout);
        bool consistent = decoder.TryDecode(codeword, information, cancellationToken);
        _idleDecoders.Push(decoder);
        return consistent;
    }
}
