using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The blocks of a window on the erasure channel. A visit takes in the bits that the block's neighbours have resolved,
/// iterates, and sends them those that it has resolved itself.
/// </summary>
internal sealed class ErasureChain : IChain
{
    // With fewer blocks, a GroupInterleaver would be slower than moving single bits.
    private const int FewestInGroup = 4;

    private readonly ErasureTurboDecoder _turbo;
    private readonly CouplingMessages _messages;
    private readonly GroupInterleaver? _groups;
    private readonly int _layers, _window, _maxIterations;
    private readonly bool _isCoupled;
    private readonly int[] _work;
    private readonly bool[] _hasChanged;
    private BitRows _blocks;
    private int _blockRows;

    // The blocks from this one on have yet to be iterated as a group. Until then, what is resolved in them is not
    // carried to its twins.
    private int _firstWaitingForGroup;

    public ErasureChain(Layout layout, int frames, int window, DecoderOptions options, bool hasValues)
    {
        RequireBytes(layout, frames, window, hasValues);
        Map = new CellMap(layout, LaneShape.For(layout.Graph.Shape, BitRows.Lanes, frames));
        (_window, _layers, _isCoupled) = (window, hasValues ? 2 : 1, layout.Graph.IsCoupled);
        _turbo = new ErasureTurboDecoder(Map, _layers, exactIterations: !RunsToTheEnd(options));
        _messages = new CouplingMessages(Map, window, _layers);
        _maxIterations = options.Iterations ?? int.MaxValue;
        (_work, _hasChanged) = (new int[window], new bool[window]);
        bool orderIsFree = RunsToTheEnd(options) && window == layout.BlockCount;
        _groups = orderIsFree && frames == 1 && window >= FewestInGroup ? new GroupInterleaver(Map.Shape) : null;
        FollowMap();
    }

    public CellMap Map { get; }

    /// <summary>The rows of one layer of a block.</summary>
    public int LayerRows => _turbo.LayerRows;

    /// <inheritdoc cref="ErasureTurboDecoder.Passes"/>
    public long Passes => _turbo.Passes;

    /// <summary>The turbo iterations that all blocks together may still take.</summary>
    public long IterationsLeft { get; set; } = long.MaxValue;

    /// <summary>
    /// Whether decoding goes on until nothing changes, so that the order of the work does not matter.
    /// </summary>
    public static bool RunsToTheEnd(DecoderOptions options) => options is { Iterations: null, Rounds: null };

    /// <summary>Roughly the bytes that a chain allocates. It throws if they are over the limit.</summary>
    public static long RequireBytes(Layout layout, int frames, int window, bool hasValues)
    {
        BlockShape shape = layout.Graph.Shape;
        long rows = (hasValues ? 2L : 1) * LaneShape.For(shape, BitRows.Lanes, frames).Rows;
        long blockRows = 2 * shape.Trellises.Length * (rows + shape.MaxStates);
        long inboxRows = layout.Graph.IsCoupled ? (shape.Trellises.Length + 1) * rows : 0;
        long allRows = (window * blockRows) + (CouplingMessages.Count(layout.Graph, window) * inboxRows);
        return DecoderMemory.Check(allRows * BitRows.BytesPerRow, window);
    }

    /// <summary>Takes another draw of the same code.</summary>
    public void Adopt(Layout layout)
    {
        Map.Adopt(layout);
        _turbo.FollowMap();
        _messages.FollowMap();
        FollowMap();
    }

    /// <summary>Opens the next block, in which everything is possible. Block 0 starts a new frame.</summary>
    public void Open(int block)
    {
        _turbo.Reset(Block(block));
        _messages.Open(block);
        (_work[block % _window], _hasChanged[block % _window]) = (_turbo.AllWork, true);
        _firstWaitingForGroup = _groups is not null && Map.IsPaired ? 0 : int.MaxValue;
    }

    /// <summary>Keeps only the <paramref name="possible"/> values, given for the first planes of a layer.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Receive(int block, int layer, ReadOnlySpan<Row> possible)
    {
        if (_turbo.Narrow(Layer(block, layer), possible, toTwins: block < _firstWaitingForGroup) is >= 0 and int work)
        {
            _work[block % _window] |= work;
            _hasChanged[block % _window] = true;
        }
    }

    /// <summary>The cells that may still be 1 (layer 0) or 0 (layer 1).</summary>
    public Span<Row> Possible(int block, int layer)
    {
        ReceiveMessages(block);
        return Layer(block, layer);
    }

    public bool NeedsVisit(int block) =>
        IterationsLeft > 0 && (_hasChanged[block % _window] || _messages.HasMessages(block));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Visit(int block)
    {
        if (block >= _firstWaitingForGroup)
        {
            IterateGroup();
        }

        ReceiveMessages(block);
        ref int work = ref _work[block % _window];
        IterationsLeft -= _turbo.Iterate(Block(block), ref work, (int)Math.Min(_maxIterations, IterationsLeft));

        // Without neighbours a block has one visit, so that the limit counts its turbo iterations.
        _hasChanged[block % _window] = work != 0 && _isCoupled;
        SendMessages(block);
    }

    private void FollowMap()
    {
        _blockRows = _turbo.BlockRows;
        BitRows.Resize(ref _blocks, _window * _blockRows);
        if (Map.IsPaired)
        {
            _groups?.Follow(Map);
        }
    }

    /// <summary>
    /// Iterates the next group of blocks in step. The first iterations resolve about half of all erasures, and for as
    /// long as they resolve so many, interleaving whole planes is faster than moving the resolved bits one by one.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void IterateGroup()
    {
        // The blocks that are left are split into groups of nearly equal size.
        int first = _firstWaitingForGroup, left = _window - first;
        int count = left / (((left - 1) / GroupInterleaver.MaxBlocks) + 1);
        for (long found = long.MaxValue; found > Map.Shape.Cells;)
        {
            found = 0;
            for (int block = first; block < first + count; block++)
            {
                ReceiveMessages(block);
                found += _turbo.SweepAlone(Block(block), 0, ref _work[block]);
                SendMessages(block);
            }

            CarryToTwins(first, count, plane: 0);
            for (int block = first; block < first + count; block++)
            {
                found += _turbo.SweepAlone(Block(block), 1, ref _work[block]);
            }

            CarryToTwins(first, count, plane: 1);
        }

        _firstWaitingForGroup += count;
    }

    private void CarryToTwins(int first, int count, int plane)
    {
        for (int layer = 0; layer < _layers; layer++)
        {
            Span<Row> blocks = _blocks.All[((first * _blockRows) + (layer * LayerRows))..];
            _groups!.Carry(blocks, _blockRows, _work.AsSpan(first, count), plane);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void SendMessages(int block)
    {
        for (int layer = 0; layer < _layers && _isCoupled; layer++)
        {
            _messages.Send(block, layer, Layer(block, layer));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ReceiveMessages(int block)
    {
        for (int layer = 0; layer < _layers && _messages.HasMessages(block); layer++)
        {
            Receive(block, layer, _messages.Of(block, layer));
        }

        _messages.HasMessages(block) = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Row> Block(int block) => _blocks.Slice(block % _window * _blockRows, _blockRows);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Row> Layer(int block, int layer) => Block(block).Slice(layer * LayerRows, LayerRows);
}
