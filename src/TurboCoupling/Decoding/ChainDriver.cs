namespace TurboCoupling;

/// <summary>Feeds a chain by its <see cref="Schedule"/>, a whole frame at once or as a stream of blocks.</summary>
internal sealed class ChainDriver<TSymbol>(Layout layout, IReceivingChain<TSymbol> chain, int window, int maxRounds)
{
    private readonly Schedule _schedule = new(chain, layout.ChainLength, window, maxRounds, layout.Memory);

    public int NextBlock => _schedule.Admitted % layout.ChainLength;

    public void Reset() => _schedule.Reset();

    /// <summary>Decodes a frame whose lengths the caller has checked.</summary>
    public void Decode(ReadOnlySpan<TSymbol> received, Span<byte> information, CancellationToken cancellationToken)
    {
        _schedule.Reset();
        for (int block = 0; block < layout.ChainLength; block++)
        {
            chain.Load(block, received[layout.CodewordRange(block)]);
            _schedule.Admit(cancellationToken);
            while (_schedule.TryRelease(out int done))
            {
                chain.Read(done, information[layout.InformationRange(done)]);
            }
        }
    }

    /// <summary>Takes the next block and, once the window is full, gives the oldest one.</summary>
    public bool Push(ReadOnlySpan<TSymbol> block, Span<byte> information, out int written)
    {
        if (_schedule.Admitted == layout.ChainLength)
        {
            throw new InvalidOperationException("The frame has ended. Call Flush until it returns false, or Reset.");
        }

        Require.Length(block.Length, layout.SentLength(NextBlock), "code bits in this block", nameof(block));
        if (_schedule.Admitted + 1 - _schedule.Released == window)
        {
            RequireRoom(information);
        }

        chain.Load(NextBlock, block);
        _schedule.Admit(CancellationToken.None);
        return TryRead(information, out written);
    }

    /// <summary>Gives one of the blocks still held after a frame's last push.</summary>
    public bool Flush(Span<byte> information, out int written)
    {
        if (_schedule.CanRelease)
        {
            RequireRoom(information);
        }
        else if (_schedule.Admitted > 0)
        {
            throw new InvalidOperationException(Invariant(
                $"Flush follows a frame's last block, but only {NextBlock} of {layout.ChainLength} were pushed."));
        }

        return TryRead(information, out written);
    }

    private void RequireRoom(Span<byte> information) =>
        Require.Room(information.Length, layout.Information(_schedule.Released).Length, nameof(information));

    private bool TryRead(Span<byte> information, out int written)
    {
        written = 0;
        if (!_schedule.TryRelease(out int block))
        {
            return false;
        }

        if (block == layout.ChainLength - 1)
        {
            _schedule.Reset();
        }

        written = layout.Information(block).Length;
        chain.Read(block, information[..written]);
        return true;
    }
}
