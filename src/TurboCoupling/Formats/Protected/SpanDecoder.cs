using System.Collections.Concurrent;

namespace TurboCoupling;

/// <summary>Restores the messages of spans from their packets, keeping code and buffers between them.</summary>
internal sealed class SpanDecoder(CancellationToken cancellationToken)
{
    // With less than this, little could be saved, and a few forged packets could order up a lot of work.
    private const double MinCoverage = 0.25;

    // Each thread holds a frame, so this bounds the memory on machines with many cores.
    private const int MaxThreads = 8;

    private readonly ConcurrentStack<SymbolDecoder> _idleDecoders = new();
    private (CodeRecipe Recipe, CoupledCode Code)? _latest;
    private Symbols _codeword, _message;

    /// <summary>The message, valid until the next call; null if nothing of it can be had or trusted.</summary>
    public Symbols? Decode(ReceivedSpan span)
    {
        SpanHeader header = span.Header;
        if (span.Coverage < MinCoverage || Draw(header.Code) is not { } code || !Suits(code, header))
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

    private static bool Suits(CoupledCode code, SpanHeader header)
    {
        long frames = header.Message.Frames(code);
        return frames * code.CodewordLength <= header.PacketCount * header.PacketSymbols
            && frames * code.BlockLength * code.ChainLength <= SpanHeader.MaxExpansion * header.Message.Symbols;
    }

    // The information is sent as it is, so a frame that lost none of it needs no decoder.
    private static bool TryCopyInformation(Layout layout, Symbols codeword, Symbols information)
    {
        for (int block = 0; block < layout.ChainLength; block++)
        {
            Symbols target = information[layout.InformationRange(block)];
            codeword.Slice((int)layout.CodewordStart(block), target.Length).CopyTo(target);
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
        int[] damaged = [.. Enumerable.Range(0, frames).Where(
            frame => !TryCopyInformation(code.Layout, codeword.Slice(frame * n, n), message.Slice(frame * k, k)))];
        var options = new ParallelOptions
        {
            MaxDegreeOfParallelism = Math.Min(Environment.ProcessorCount, MaxThreads),
            CancellationToken = cancellationToken,
        };
        return Parallel.For(0, damaged.Length * sizeof(uint), options, (task, loop) =>
        {
            int frame = damaged[task / sizeof(uint)];
            SymbolDecoder decoder = _idleDecoders.TryPop(out SymbolDecoder? idle) ? idle : new SymbolDecoder(code);
            try
            {
                decoder.Decode(codeword.Slice(frame * n, n), message.Slice(frame * k, k), task % sizeof(uint), cancellationToken);
                _idleDecoders.Push(decoder);
            }
            catch (InvalidDataException)
            {
                loop.Stop();
            }
        }).IsCompleted;
    }
}
