namespace TurboCoupling;

/// <summary>
/// Decodes one frame after another: in the design's window for as long as every block passes, and from the first that
/// fails as a whole chain, in which a wave from the far end meets the stall from behind. Not thread-safe.
/// </summary>
/// <typeparam name="T">An LLR, or a bit that may be erased.</typeparam>
internal abstract class FrameReceiver<T>(Framing framing)
    where T : unmanaged
{
    private readonly Layout _layout = framing.Layout;
    private readonly T[] _values = GC.AllocateUninitializedArray<T>((int)framing.Design.Code.CodewordLength);
    private readonly T[] _block = new T[framing.Layout.SentLength(0)];
    private readonly byte[] _bits = new byte[framing.Layout.InformationLength(0)];
    private readonly byte[] _decoded = new byte[framing.Layout.BlockCount * framing.BlockBytes];
    private readonly BlockKind[] _kinds = new BlockKind[framing.Layout.BlockCount];
    private ChainDriver<T>? _window, _chain;
    private long _frame;
    private int _count, _pushed, _released;
    private bool _hasStalled;

    /// <summary>The first so many blocks have passed in the window.</summary>
    public int Prompt { get; private set; }

    /// <summary>Whether no block's verdict will change any more.</summary>
    public bool IsSettled { get; private set; }

    public bool IsFull => _count == _values.Length;

    /// <summary>The blocks whose values have all come.</summary>
    public int Received { get; private set; }

    /// <summary>The block that holds the content's end, once it has passed.</summary>
    public int? Last { get; private set; }

    protected abstract T Erasure { get; }

    private int FirstOpen => Enumerable.Range(0, Last ?? _kinds.Length).FirstOrDefault(IsOpen, -1);

    /// <summary>What is known of a block. One without room for content is <see cref="BlockKind.Unknown"/>.</summary>
    public BlockKind Kind(int block) => _kinds[block];

    public ReadOnlySpan<byte> Content(int block) => framing.Content(block, _kinds[block], Bytes(block));

    public void Begin(long frame)
    {
        (_frame, _count, Prompt, Received, IsSettled, Last) = (frame, 0, 0, 0, false, null);
        Array.Clear(_kinds);
        RestartWindow();
    }

    /// <summary>Keeps as many values as the frame has room for, and tells how many.</summary>
    public int Take(ReadOnlySpan<T> values)
    {
        int taken = Math.Min(values.Length, _values.Length - _count);
        values[..taken].CopyTo(_values.AsSpan(_count));
        _count += taken;
        while (Received < _layout.BlockCount && _layout.CodewordStart(Received + 1) <= _count)
        {
            Received++;
        }

        return taken;
    }

    /// <summary>Decodes what has come.</summary>
    /// <param name="isInputOver">Whether no more values will follow.</param>
    /// <param name="cancellation">Is looked at between blocks.</param>
    public void Advance(bool isInputOver, CancellationToken cancellation)
    {
        if (!_hasStalled && !Slide(cancellation))
        {
            // Values on another scale stall the window at once, and should not make a whole frame late.
            int passed = Prompt;
            Rescale(_values.AsMemory(0, (int)_layout.CodewordStart(_pushed)), guesses: 1, () =>
            {
                RestartWindow();
                bool slides = Slide(cancellation);
                return (Prompt > passed, slides);
            });
        }

        IsSettled = IsFull || isInputOver || Last is not null;
        (bool HasGained, bool IsDone) TryChain() => (Recover(cancellation), FirstOpen < 0);
        if (IsSettled && FirstOpen >= 0 && Received > 0 && !TryChain().IsDone)
        {
            Rescale(_values.AsMemory(0, _count), guesses: int.MaxValue, TryChain);
        }
    }

    /// <summary>Drops what the frames so far have taught about the values.</summary>
    public virtual void ForgetContent()
    {
    }

    protected abstract T Certain(int bit);

    protected abstract ChainDriver<T> CreateDriver(DecoderOptions options);

    /// <summary>A block's values as a decoder is to take them, until the next call.</summary>
    protected virtual ReadOnlySpan<T> Scaled(ReadOnlySpan<T> values) => values;

    /// <summary>Repeats an attempt that has failed on up to so many other scales, if values can have any.</summary>
    protected virtual void Rescale(ReadOnlyMemory<T> values, int guesses, Func<(bool HasGained, bool IsDone)> attempt)
    {
    }

    private void RestartWindow()
    {
        (_pushed, _released, _hasStalled) = (0, 0, false);
        _window?.Reset();
    }

    /// <summary>Moves the window over the blocks that have come. False if it stalls.</summary>
    private bool Slide(CancellationToken cancellation)
    {
        _window ??= CreateDriver(framing.Design.Decoder);
        while (!_hasStalled && Last is null && _released < _kinds.Length && (_pushed < Received || IsFull))
        {
            cancellation.ThrowIfCancellationRequested();
            if (Step(_window, _pushed < Received ? Scaled(_values.AsSpan(_layout.CodewordRange(_pushed++))) : []))
            {
                Judge(_released);
                _hasStalled = IsOpen(_released++);
                Prompt = _hasStalled ? Prompt : Math.Max(Prompt, _released);
            }
        }

        return !_hasStalled;
    }

    private bool IsOpen(int block) => _kinds[block] == BlockKind.Unknown && framing.Capacity(block) > 0;

    private Span<byte> Bytes(int block) => _decoded.AsSpan(block * framing.BlockBytes, framing.BlockBytes);

    /// <summary>Pushes a block, or flushes if there is none. True if a block's bits have come out.</summary>
    private bool Step(ChainDriver<T> driver, ReadOnlySpan<T> block)
    {
        try
        {
            return block.IsEmpty ? driver.Flush(_bits, out _) : driver.Push(block, _bits, out _);
        }
        catch (InvalidDataException)
        {
            // Bits that contradict each other come out as erasures, and fail like any others.
            return true;
        }
    }

    private void Judge(int block)
    {
        Span<byte> bits = _bits.AsSpan(0, _layout.InformationLength(block));
        if (IsOpen(block) && !(block > Last) && !bits.Contains(Bit.Erased))
        {
            PackedBits.Pack(bits, Bytes(block));
            _kinds[block] = framing.Check(_frame, block, Bytes(block));
            Last = _kinds[block] == BlockKind.Last ? block : Last;
        }
    }

    /// <summary>
    /// Decodes the whole chain. The blocks after the content's end are zeros, which start a wave too, so it tries where
    /// that end may be. A wrong guess does no harm, since only checksums decide.
    /// </summary>
    /// <returns>Whether more blocks have passed.</returns>
    private bool Recover(CancellationToken cancellation)
    {
        int open = _kinds.AsSpan().Count(BlockKind.Unknown), byLength = Received - 1 - _layout.Graph.Memory;
        void Try(int? last)
        {
            if (FirstOpen >= 0 && (Last is null || Last == last))
            {
                cancellation.ThrowIfCancellationRequested();
                DecodeChain(last);
            }
        }

        int? guess = Last ?? (IsFull || byLength < 0 ? null : byLength);
        Try(guess);
        if (guess != Last)
        {
            Try(Last);
        }

        // Noise that goes on after the content's end stalls the window just before it.
        int first = FirstOpen;
        if (first >= 0 && Last is null && !_kinds.AsSpan(first).Contains(BlockKind.Full))
        {
            for (int last = first; last < Math.Min(byLength, first + (framing.Design.Window ?? 1)); last++)
            {
                Try(last);
            }
        }

        return _kinds.AsSpan().Count(BlockKind.Unknown) < open;
    }

    private void DecodeChain(int? last)
    {
        _chain ??= CreateDriver(new DecoderOptions());
        _chain.Reset();
        int sent = Math.Min(Received, last is int end ? framing.SentBlocks(end) : Received);
        for (int pushed = 0, released = 0; released < _kinds.Length; pushed++)
        {
            if (Step(_chain, pushed < _kinds.Length ? AllThatIsKnown(pushed, pushed < sent, pushed > last) : []))
            {
                Judge(released++);
            }
        }
    }

    private Span<T> AllThatIsKnown(int block, bool isSent, bool isAfterEnd)
    {
        Span<T> values = _block.AsSpan(0, _layout.SentLength(block));
        Span<T> information = values[.._layout.InformationLength(block)];
        values.Fill(Erasure);
        Scaled(isSent ? _values.AsSpan(_layout.CodewordRange(block)) : []).CopyTo(values);
        if (isAfterEnd || framing.Capacity(block) == 0)
        {
            information.Fill(Certain(0));
        }
        else if (!IsOpen(block))
        {
            ReadOnlySpan<T> certain = [Certain(0), Certain(1)];
            PackedBits.Unpack(Bytes(block), _bits.AsSpan(0, 8 * (framing.Capacity(block) + sizeof(uint))));
            for (int i = 0; i < information.Length; i++)
            {
                information[i] = certain[i < information.Length / 8 * 8 ? _bits[i] : 0];
            }
        }

        return values;
    }
}
