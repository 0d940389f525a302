namespace TurboCoupling;

/// <summary>
/// The sliding-window decoder for the erasure channel: push a block, get the block from W − 1 pushes ago. Its memory
/// does not depend on the chain's length, and it allocates nothing after construction. Not thread-safe.
/// </summary>
public sealed class StreamingErasureDecoder
{
    private readonly ChainDriver<byte> _driver;
    private OneThread _guard;

    /// <summary>Makes a decoder that stands before block 0.</summary>
    /// <param name="code">The code.</param>
    /// <param name="options">The schedule, which must set <see cref="DecoderOptions.Window"/>.</param>
    /// <exception cref="ArgumentException">The window is missing, too small or too large.</exception>
    public StreamingErasureDecoder(CoupledCode code, DecoderOptions options)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(options);
        options.RequireWindow();
        _driver = ReceivedWordChain.CreateDriver(code, options);
    }

    /// <summary>The index of the block that <see cref="Push"/> takes next.</summary>
    public int NextBlock => _driver.NextBlock;

    /// <summary>Takes the next block and, once the window is full, gives the oldest.</summary>
    /// <param name="block">That block's <see cref="CoupledCode.BlockCodewordLength"/> bits or erasures.</param>
    /// <param name="information">
    /// Receives the oldest block's bits, with <see cref="Bit.Erased"/> for those not recovered. K bytes always suffice.
    /// </param>
    /// <param name="written">The number of bits written.</param>
    /// <returns>Whether a block came out.</returns>
    /// <exception cref="ArgumentException">A length or a value is wrong; the block was not taken.</exception>
    /// <exception cref="InvalidOperationException">The previous frame has not been flushed.</exception>
    /// <exception cref="InvalidDataException">The received bits contradict the code.</exception>
    public bool Push(ReadOnlySpan<byte> block, Span<byte> information, out int written)
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        Bit.RequireBitsOrErasures(block);
        return _driver.Push(block, information, out written);
    }

    /// <summary>After a frame's last push, gives one of the blocks still held. Then the next frame may start.</summary>
    /// <param name="information">Receives the oldest block's bits.</param>
    /// <param name="written">The number of bits written.</param>
    /// <returns>Whether a block came out; false when none is left.</returns>
    /// <exception cref="InvalidOperationException">The frame's last block has not been pushed.</exception>
    /// <exception cref="InvalidDataException">The received bits contradict the code.</exception>
    public bool Flush(Span<byte> information, out int written)
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        return _driver.Flush(information, out written);
    }

    /// <summary>Abandons the frame under way, so that the next block is block 0.</summary>
    public void Reset()
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        _driver.Reset();
    }
}
