namespace TurboCoupling;

/// <summary>Feeds a chain by its <see cref="Schedule"/>, a whole frame at once or as a stream of blocks.</summary>
internal sealed class ChainDriver<TSymbol>(Layout layout, IReceivingChain<TSymbol> chain, int window, int maxRounds)
{
    private readonly Schedule _schedule = new(chain, layout, window, maxRounds);

    public int NextBlock => _schedule.Admitted % layout.BlockCount;

    public void Reset() => _schedule.Reset();

    /// <summary>Decodes a frame whose lengths the caller has checked.</summary>
    public void Decode(ReadOnlySpan<TSymbol> received, Span<byte> information, CancellationToken cancellationToken) =>
        _schedule.Run(new FrameInMemory(layout, chain, received, information), cancellationToken);

    /// <summary>Takes the next block and, once the window is full, gives the oldest one.</summary>
    public bool Push(ReadOnlySpan<TSymbol> block, Span<byte> information, out int written)
    {
        if (_schedule.Admitted == layout.BlockCount)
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
                $"Flush follows a frame's last block, but only {NextBlock} of {layout.BlockCount} were pushed."));
        }

        return TryRead(information, out written);
    }

    private void RequireRoom(Span<byte> information) =>
        Require.Room(information.Length, layout.InformationLength(_schedule.Released), nameof(information));

    private bool TryRead(Span<byte> information, out int written)
    {
        written = 0;
        if (!_schedule.TryRelease(out int block))
        {
            return false;
        }

        if (block == layout.BlockCount - 1)
        {
            _schedule.Reset();
        }

        written = layout.InformationLength(block);
        chain.Read(block, information[..written]);
        return true;
    }

    private readonly ref struct FrameInMemory(
        Layout layout, IReceivingChain<TSymbol> chain, ReadOnlySpan<TSymbol> received, Span<byte> information)
        : IFrameBlocks
    {
        private readonly ReadOnlySpan<TSymbol> _received = received;
        private readonly Span<byte> _information = information;

        public void Load(int block) => chain.Load(block, _received[layout.CodewordRange(block)]);

        public void Read(int block) => chain.Read(block, _information[layout.InformationRange(block)]);
    }
}
