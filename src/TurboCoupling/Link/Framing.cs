using System.Buffers.Binary;
using System.IO.Hashing;

namespace TurboCoupling;

/// <summary>What a block's checksum says of it.</summary>
internal enum BlockKind
{
    /// <summary>It fails, or has not been decoded yet.</summary>
    Unknown,

    /// <summary>It is full of content, and more follows.</summary>
    Full,

    /// <summary>It holds the content's end.</summary>
    Last,
}

/// <summary>How content lies in the blocks of a chain. docs/link-format.md specifies it. Immutable.</summary>
internal sealed class Framing
{
    private const byte Version = 1, EndMark = 0x80;
    private const int ChecksumBytes = sizeof(uint);

    // Entry t: the bytes of content that a frame holds before block t.
    private readonly long[] _before;
    private readonly Lazy<RowGraph?> _rows;

    /// <exception cref="ArgumentException">The blocks are too short, or the chain is too long.</exception>
    public Framing(DesignedCode design)
    {
        (Design, Layout) = (design, design.Code.Layout);
        design.Code.RequireWholeFrame();
        _rows = new(() => RowGraph.TryFind(Layout.Graph));
        _before = new long[Layout.BlockCount + 1];
        for (int block = 0; block < Layout.BlockCount; block++)
        {
            _before[block + 1] = _before[block] + Capacity(block);
        }

        if (Capacity(0) == 0)
        {
            throw Require.Invalid(
                nameof(design), $"A block of {Layout.InformationLength(0)} information bits has no room for content.");
        }
    }

    public DesignedCode Design { get; }

    public Layout Layout { get; }

    /// <summary>The code by rows; null if it is not lifted. Only a sender needs them.</summary>
    public RowGraph? Rows => _rows.Value;

    /// <summary>The bytes that hold all the information bits of any block.</summary>
    public int BlockBytes => (Layout.Graph.Shape.Information + 7) / 8;

    /// <summary>The bytes of content in a block. One near the chain's end may have none, and is all zeros.</summary>
    public int Capacity(int block) => Math.Max(0, (Layout.InformationLength(block) / 8) - ChecksumBytes);

    /// <summary>Where a block's bytes lie in the content.</summary>
    public long Offset(long frame, int block) => (frame * _before[^1]) + _before[block];

    /// <summary>The blocks that are sent of the frame in which the content ends: m more follow, of zeros.</summary>
    public int SentBlocks(int last) => Math.Min(Layout.BlockCount, last + 1 + Layout.Graph.Memory);

    /// <summary>The code bits that content of some length takes.</summary>
    public long CodeBits(long length)
    {
        (long frames, long rest) = Math.DivRem(length, _before[^1]);
        int last = Array.FindIndex(_before, before => before > rest) - 1;
        return checked((frames * Layout.CodewordStart(Layout.BlockCount)) + Layout.CodewordStart(SentBlocks(last)));
    }

    /// <summary>
    /// Completes a block that starts with so many bytes of content. Unless they fill it, it is the last.
    /// </summary>
    public void Seal(long frame, int block, Span<byte> bytes, int length)
    {
        int capacity = Capacity(block);
        bytes[length..].Clear();
        if (capacity > 0)
        {
            bytes[length] = length < capacity ? EndMark : default;
            uint checksum = Crc32.HashToUInt32(bytes[..capacity]) ^ Tag(frame, block, isLast: length < capacity);
            BinaryPrimitives.WriteUInt32LittleEndian(bytes[capacity..], checksum);
        }
    }

    public BlockKind Check(long frame, int block, ReadOnlySpan<byte> bytes)
    {
        int capacity = Capacity(block);
        uint tag = Crc32.HashToUInt32(bytes[..capacity]) ^ BinaryPrimitives.ReadUInt32LittleEndian(bytes[capacity..]);
        return tag == Tag(frame, block, isLast: false) ? BlockKind.Full
            : tag == Tag(frame, block, isLast: true) && bytes[..capacity].TrimEnd((byte)0) is [.., EndMark]
                ? BlockKind.Last
            : BlockKind.Unknown;
    }

    /// <summary>The content in a block that has passed.</summary>
    public ReadOnlySpan<byte> Content(int block, BlockKind kind, ReadOnlySpan<byte> bytes) =>
        kind == BlockKind.Last ? bytes[..Capacity(block)].TrimEnd((byte)0)[..^1] : bytes[..Capacity(block)];

    // Folded into the checksum, the version, place and kind take no room, and a block passes only where it belongs.
    private uint Tag(long frame, int block, bool isLast)
    {
        Span<byte> fields = [Version, isLast ? (byte)1 : (byte)0, 0, 0, 0, 0, 0, 0, 0, 0];
        BinaryPrimitives.WriteInt64LittleEndian(fields[2..], (frame * Layout.BlockCount) + block);
        return Crc32.HashToUInt32(fields);
    }
}
