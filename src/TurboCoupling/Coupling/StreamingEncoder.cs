namespace TurboCoupling;

/// <summary>
/// Encodes a chain one block at a time, in memory that does not depend on its length and without allocating. After the
/// last block it starts the next frame. Not thread-safe.
/// </summary>
public sealed class StreamingEncoder
{
    private readonly Layout _layout;
    private readonly ChainEncoder<byte> _encoder;
    private OneThread _guard;

    /// <summary>Makes an encoder that stands before block 0.</summary>
    /// <param name="code">The code.</param>
    public StreamingEncoder(CoupledCode code)
    {
        ArgumentNullException.ThrowIfNull(code);
        _layout = code.Layout;
        _encoder = new ChainEncoder<byte>(_layout);
    }

    /// <summary>The index of the block that <see cref="Push"/> takes next.</summary>
    public int NextBlock { get; private set; }

    /// <summary>Encodes the next block.</summary>
    /// <param name="information">That block's <see cref="CoupledCode.BlockInformationLength"/> bits.</param>
    /// <param name="codeword">Receives its <see cref="CoupledCode.BlockCodewordLength"/> bits; may be longer.</param>
    /// <returns>The number of code bits written.</returns>
    /// <exception cref="ArgumentException">A length is wrong, the spans overlap, or a value is not 0 or 1.</exception>
    public int Push(ReadOnlySpan<byte> information, Span<byte> codeword)
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        int expected = _layout.InformationLength(NextBlock), written = _layout.SentLength(NextBlock);
        Require.Length(information.Length, expected, "information bits", nameof(information));
        Require.Room(codeword.Length, written, nameof(codeword));
        Bit.RequireBits(information);
        Require.Apart(information, codeword[..written], nameof(codeword));
        _encoder.EncodeBlock(NextBlock, information, codeword);
        NextBlock = (NextBlock + 1) % _layout.BlockCount;
        return written;
    }

    /// <summary>Abandons the frame under way, so that the next block is block 0.</summary>
    public void Reset()
    {
        using OneThread.Turn turn = OneThread.Enter(ref _guard, this);
        NextBlock = 0;
    }
}
