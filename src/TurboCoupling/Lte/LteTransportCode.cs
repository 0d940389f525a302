namespace TurboCoupling;

/// <summary>
/// How LTE sends a transport block of A bits, 3GPP TS 36.212 section 5.1: CRC24A, code blocks with filler bits and
/// CRC24B, turbo coding, rate matching and concatenation. Immutable and thread-safe.
/// </summary>
/// <remarks>The way back is an <see cref="LteHarqBuffer"/> and an <see cref="LteDecoder"/>.</remarks>
public sealed class LteTransportCode
{
    private const int MaxInformationLength = 1 << 24;

    private readonly CodeBlock[] _blocks;

    // Kept between calls to spare its buffers; a thread that finds it taken makes another.
    private LteEncoder? _idleEncoder;

    /// <summary>Segments a transport block.</summary>
    /// <param name="informationLength">A, from 1 to 2²⁴. It need not be in the standard's tables of sizes.</param>
    /// <param name="softBufferBits">N_IR, the receiver's room for all code blocks together, if it is limited.</param>
    /// <exception cref="ArgumentOutOfRangeException">A value is out of range.</exception>
    public LteTransportCode(int informationLength, int? softBufferBits = null)
    {
        InformationLength = Require.InRange(informationLength, 1, MaxInformationLength, "A transport block's length");
        _blocks = Segment(informationLength + LteCrc.Length, RequireSoftBuffer(softBufferBits));
        CodewordLength = _blocks.Sum(block => (int)block.Buffer.Code.CodewordLength) - (2 * FillerBits);
    }

    /// <summary>A, the bits of a transport block without its CRC.</summary>
    public int InformationLength { get; }

    /// <summary>The code bits before rate matching, without filler bits and their parity.</summary>
    public int CodewordLength { get; }

    /// <summary>C, the number of code blocks.</summary>
    public int BlockCount => _blocks.Length;

    /// <summary>F, the zeros that start block 0.</summary>
    public int FillerBits => _blocks[0].Buffer.FillerBits;

    internal ReadOnlySpan<CodeBlock> Blocks => _blocks;

    /// <summary>The K of a code block, with its filler bits and CRC.</summary>
    /// <param name="block">From 0 to <see cref="BlockCount"/> − 1.</param>
    /// <returns>The number of bits.</returns>
    public int BlockLength(int block) => _blocks[RequireBlock(block)].Buffer.Code.BlockLength;

    /// <summary>Where a code block's E bits stand among those of a transmission.</summary>
    /// <param name="block">From 0 to <see cref="BlockCount"/> − 1.</param>
    /// <param name="transmission">The transmission.</param>
    /// <returns>The range of its bits.</returns>
    /// <exception cref="ArgumentException">The transmission's bits cannot be shared out among the blocks.</exception>
    public Range SentRange(int block, LteTransmission transmission)
    {
        RequireFits(transmission);
        return transmission.Part(RequireBlock(block), BlockCount);
    }

    /// <summary>Encodes a transport block into a new array.</summary>
    /// <param name="information"><see cref="InformationLength"/> bits, one to a byte.</param>
    /// <param name="transmission">How many bits to send, and which.</param>
    /// <returns><see cref="LteTransmission.CodeBits"/> bits.</returns>
    /// <exception cref="ArgumentException">A length is wrong, or a value is not 0 or 1.</exception>
    public byte[] Encode(ReadOnlySpan<byte> information, LteTransmission transmission)
    {
        RequireFits(transmission);
        byte[] sent = new byte[transmission.CodeBits];
        Encode(information, transmission, sent);
        return sent;
    }

    /// <summary>Encodes a transport block.</summary>
    /// <param name="information"><see cref="InformationLength"/> bits, one to a byte.</param>
    /// <param name="transmission">How many bits to send, and which.</param>
    /// <param name="sent">Receives <see cref="LteTransmission.CodeBits"/> bits.</param>
    /// <exception cref="ArgumentException">A length is wrong, or a value is not 0 or 1.</exception>
    public void Encode(ReadOnlySpan<byte> information, LteTransmission transmission, Span<byte> sent)
    {
        LteEncoder encoder = Interlocked.Exchange(ref _idleEncoder, null) ?? new(this);
        encoder.Encode(information, transmission, sent);
        _idleEncoder = encoder;
    }

    /// <summary>Describes the segmentation for people; the wording may change.</summary>
    /// <returns>A, and the blocks.</returns>
    public override string ToString()
    {
        IEnumerable<string> sizes = _blocks.CountBy(block => block.Buffer.Code.BlockLength)
            .Select(size => Invariant($"{size.Value} × {size.Key}"));
        return Invariant($"A = {InformationLength} in code blocks of {string.Join(" + ", sizes)}, F = {FillerBits}");
    }

    internal static int RequireSoftBuffer(int? softBufferBits) =>
        Require.InRange(softBufferBits ?? int.MaxValue, 1, int.MaxValue, "The soft buffer", nameof(softBufferBits));

    internal int RequireBlock(int block) => Require.InRange(block, 0, BlockCount - 1, "The block index");

    internal void RequireFits(LteTransmission transmission)
    {
        ArgumentNullException.ThrowIfNull(transmission);
        transmission.RequireFits(BlockCount);
    }

    // Section 5.1.2. It takes the fewest blocks that hold the bits, each with a CRC of its own if there are several,
    // and the smallest K with which they do. As many blocks as the room to spare allows then get the next smaller K,
    // and filler bits in the first block take up what is left.
    private static CodeBlock[] Segment(int bits, int softBuffer)
    {
        int[] sizes = LteTurboCode.BlockLengths;
        int crc = bits > sizes[^1] ? LteCrc.Length : 0, mostPayload = sizes[^1] - crc;
        int count = (bits + mostPayload - 1) / mostPayload, total = bits + (count * crc);
        int index = Array.FindIndex(sizes, k => count * k >= total), larger = sizes[index];
        int smallerBlocks = 0, fillerBits = (count * larger) - total;
        if (count > 1)
        {
            (smallerBlocks, fillerBits) = Math.DivRem(fillerBits, larger - sizes[index - 1]);
        }

        var blocks = new CodeBlock[count];
        CircularBuffer? buffer = null;
        for (int i = 0, start = 0; i < count; i++)
        {
            int k = i < smallerBlocks ? sizes[index - 1] : larger, filler = i == 0 ? fillerBits : 0;

            // Blocks of the same K and without filler bits share one table of positions.
            if (buffer is not { FillerBits: 0 } || buffer.Code.BlockLength != k)
            {
                buffer = new CircularBuffer(k, filler, softBuffer / count);
            }

            int end = start + k - crc - filler;
            blocks[i] = new CodeBlock(buffer, Payload: start..end, Inputs: filler..(k - crc));
            start = end;
        }

        return blocks;
    }
}
