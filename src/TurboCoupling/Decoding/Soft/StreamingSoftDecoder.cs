namespace TurboCoupling;

/// <summary>
/// The sliding-window decoder for LLRs: push a block, get the block from W − 1 pushes ago. Its memory does not depend
/// on the chain's length, and it allocates nothing after construction. Not thread-safe.
/// </summary>
/// <remarks>
/// LLRs are read as by <see cref="SoftDecoder"/>. Unless <see cref="DecoderOptions.LlrScale"/> states
/// their scale, a block's is judged from the frame's blocks so far.
/// </remarks>
public sealed class StreamingSoftDecoder
{
    private readonly Layout _layout;
    private readonly int _window;

    // The values of a frame's first window, in case their scale is refuted before a block has come out.
    private readonly float[] _opening;
    private readonly SoftReceiver _receiver;
    private readonly ChainDriver<float> _driver;
    private OneThread _guard;

    // Once a stream has shown itself to be LLRs, a weak block may look like anything.
    private bool _holdsLlrs;

    /// <summary>Makes a decoder that stands before block 0.</summary>
    /// <param name="code">The code.</param>
    /// <param name="options">The algorithm and schedule, which must set <see cref="DecoderOptions.Window"/>.</param>
    /// <exception cref="ArgumentException">The window is missing, too small or too large.</exception>
    public StreamingSoftDecoder(CoupledCode code, DecoderOptions options)
    {
        ArgumentNullException.ThrowIfNull(code);
        ArgumentNullException.ThrowIfNull(options);
        options.RequireWindow();
        _receiver = new SoftReceiver(code, options, frames: 1);
        (_layout, _window, _holdsLlrs) = (code.Layout, options.WindowFor(code), options.LlrScale is not null);
        _opening = new float[options.LlrScale is null ? _layout.CodewordStart(_window) : 0];
        _driver = _receiver.CreateDriver();
    }

    /// <summary>The index of the block that <see cref="Push"/> takes next.</summary>
    public int NextBlock => _driver.NextBlock;

    /// <summary>The a-posteriori LLRs of the block that came out last, until the next does; 0 if undecided.</summary>
    public ReadOnlySpan<float> Posterior => _receiver.Posterior;

    /// <summary>How the frame has gone, up to the block that came out last.</summary>
    public SoftDecodingResult Result => _receiver.Result(0);

    /// <summary>Takes the next block and, once the window is full, gives the oldest.</summary>
    /// <param name="block">That block's <see cref="CoupledCode.BlockCodewordLength"/> LLRs; positive means 0.</param>
    /// <param name="information">Receives the oldest block's bits. K bytes always suffice.</param>
    /// <param name="written">The number of bits written.</param>
    /// <returns>Whether a block came out.</returns>
    /// <exception cref="ArgumentException">
    /// A length is wrong, an LLR is NaN, or the values are bits; the block was not taken.
    /// </exception>
    /// <exception cref="InvalidOperationException">The previous frame has not been flushed.</exception>
    public bool Push(ReadOnlySpan<float> block, Span<byte> information, out int written) =>
        PushDeclared(block, Declaration.None, information, out written);

    /// <summary>After a frame's last push, gives one of the blocks still held. Then the next frame may start.</summary>
    /// <param name="information">Receives the oldest block's bits.</param>
    /// <param name="written">The number of bits written.</param>
    /// <returns>Whether a block came out; false when none is left.</returns>
    /// <exception cref="InvalidOperationException">The frame's last block has not been pushed.</exception>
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

    internal bool PushDeclared(
        ReadOnlySpan<float> block, Declaration declared, Span<byte> information, out int written)
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        _holdsLlrs |= SoftValues.RequireLlrs(block, _holdsLlrs ? Declaration.Llrs : declared) == ValueKind.Signed;
        int index = NextBlock;
        if (index >= _window || _opening.Length == 0)
        {
            return _driver.Push(block, information, out written);
        }

        block.CopyTo(_opening.AsSpan(_layout.CodewordRange(index)));
        if (!_driver.Push(block, information, out written))
        {
            return false;
        }

        _receiver.Scale(0).Review(_opening, Posterior);
        if (_receiver.Scale(0).TryRetract())
        {
            _driver.Reset();
            for (int again = 0; again <= index; again++)
            {
                _driver.Push(_opening.AsSpan(_layout.CodewordRange(again)), information, out written);
            }
        }

        return true;
    }
}
