using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>The blocks of a window on the erasure channel, and the exchange of found bits between them.</summary>
/// <remarks>
/// Each block has a mailbox: the values that its links still hold possible. Mailboxes reach m blocks past both ends of
/// the window, so a bit can be posted without asking whether its reader has arrived or left. Unlike the soft exchange
/// this one moves a bit only once, which is much of why the erasure benchmarks run some 30 times as fast.
/// </remarks>
internal sealed class ErasureChain : IChain
{
    private readonly ErasureTurboDecoder _turbo;
    private readonly FanOut<Address> _links = new();
    private readonly int _layers, _window, _mailboxMask, _maxIterations;
    private readonly int[] _work;
    private readonly bool[] _hasMail, _hasNews;
    private BitRows _blocks, _mailboxes, _linked, _outgoing;

    public ErasureChain(Layout layout, int frames, int window, DecoderOptions options, bool hasValues)
    {
        RequireBytes(layout, frames, window, hasValues);
        Map = new CellMap(layout, LaneShape.For(layout.Graph.Shape, BitRows.Lanes, frames));
        (_window, _layers) = (window, hasValues ? 2 : 1);
        _turbo = new ErasureTurboDecoder(Map, _layers, exactIterations: !RunsToTheEnd(options));
        _maxIterations = options.Iterations ?? int.MaxValue;
        (_work, _hasNews) = (new int[window], new bool[window]);
        _hasMail = new bool[MailboxCount(layout, window)];
        _mailboxMask = _hasMail.Length - 1;
        FollowMap();
    }

    public CellMap Map { get; }

    /// <summary>The rows of one layer of a block.</summary>
    public int LayerRows => _turbo.LayerRows;

    /// <summary>The turbo iterations that all blocks together may still take.</summary>
    public long IterationsLeft { get; set; } = long.MaxValue;

    /// <summary>
    /// Whether decoding goes on until nothing changes, so that the order of the work does not matter.
    /// </summary>
    public static bool RunsToTheEnd(DecoderOptions options) => options is { Iterations: null, Rounds: null };

    /// <summary>About the memory that a chain needs; refuses what no machine should be asked for.</summary>
    public static long RequireBytes(Layout layout, int frames, int window, bool hasValues)
    {
        BlockShape shape = layout.Graph.Shape;
        long rows = (hasValues ? 2L : 1) * LaneShape.For(shape, BitRows.Lanes, frames).Rows;
        long blockRows = 2 * shape.Trellises.Length * (rows + shape.MaxStates);
        long mailboxRows = layout.Graph.IsCoupled ? (shape.Trellises.Length + 1) * rows : 0;
        long allRows = (window * blockRows) + (MailboxCount(layout, window) * mailboxRows);
        return DecoderMemory.Check(allRows * BitRows.BytesPerRow, window);
    }

    /// <summary>Takes another draw of the same code.</summary>
    public void Adopt(Layout layout)
    {
        Map.Adopt(layout);
        _turbo.FollowMap();
        FollowMap();
    }

    /// <summary>Opens the next block, in which everything is possible. Block 0 starts a new frame.</summary>
    public void Open(int block)
    {
        _turbo.Reset(Block(block));
        (_work[block % _window], _hasNews[block % _window]) = (_turbo.AllWork, true);
        int memory = Map.Graph.Memory;
        for (int reader = block == 0 ? 0 : block + memory; reader <= block + memory; reader++)
        {
            for (int layer = 0; layer < _layers; layer++)
            {
                Mailbox(reader, layer).Fill(Row.AllBitsSet);
            }

            _hasMail[reader & _mailboxMask] = false;
        }
    }

    /// <summary>Keeps only the <paramref name="possible"/> values, given for the first planes of a layer.</summary>
    public void Receive(int block, int layer, ReadOnlySpan<Row> possible)
    {
        if (_turbo.Narrow(Layer(block, layer), possible) is >= 0 and int work)
        {
            _work[block % _window] |= work;
            _hasNews[block % _window] = true;
        }
    }

    /// <summary>The cells that may still be 1 (layer 0) or 0 (layer 1).</summary>
    public Span<Row> Possible(int block, int layer)
    {
        ReadMail(block);
        return Layer(block, layer);
    }

    public bool NeedsVisit(int block) =>
        IterationsLeft > 0 && (_hasNews[block % _window] || _hasMail[block & _mailboxMask]);

    public void Visit(int block)
    {
        ReadMail(block);
        ref int work = ref _work[block % _window];
        IterationsLeft -= _turbo.Iterate(Block(block), ref work, (int)Math.Min(_maxIterations, IterationsLeft));

        // Without neighbours a block has one visit, so that the limit counts its turbo iterations.
        _hasNews[block % _window] = work != 0 && Map.Graph.IsCoupled;
        for (int layer = 0; layer < _layers && Map.Graph.IsCoupled; layer++)
        {
            PostNews(block, layer);
        }
    }

    private static int MailboxCount(Layout layout, int window) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)(window + (2 * layout.Graph.Memory)));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowMap()
    {
        // Mailboxes end with the last plane that has a link.
        int lastCell = -1;
        for (int distance = 1; distance <= Map.Graph.Memory; distance++)
        {
            foreach ((int earlier, int later) in Map.Links(distance))
            {
                lastCell = Math.Max(lastCell, Math.Max(earlier, later));
            }
        }

        int planes = (lastCell + Map.Shape.Cells) / Map.Shape.Cells, rows = planes * Map.Shape.Rows;
        BitRows.Resize(ref _blocks, _window * _turbo.BlockRows);
        BitRows.Resize(ref _mailboxes, _hasMail.Length * _layers * rows);
        BitRows.Resize(ref _outgoing, rows);
        BitRows.Resize(ref _linked, rows);
        Span<Row> linked = _linked.All;
        linked.Clear();
        _links.Clear(planes * Map.Shape.Cells, Map.HasManyLinks);
        for (int distance = 1, frames = Map.Shape.Frames; distance <= Map.Graph.Memory; distance++)
        {
            foreach ((int earlier, int later) in Map.Links(distance))
            {
                _links.Add(earlier, new Address(later, distance));
                _links.Add(later, new Address(earlier, -distance));
                BitRows.Set(linked, earlier, frames, true);
                BitRows.Set(linked, later, frames, true);
            }
        }
    }

    private void ReadMail(int block)
    {
        for (int layer = 0; layer < _layers && _hasMail[block & _mailboxMask]; layer++)
        {
            Receive(block, layer, Mailbox(block, layer));
        }

        _hasMail[block & _mailboxMask] = false;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PostNews(int block, int layer)
    {
        Span<Row> possible = Layer(block, layer), known = Mailbox(block, layer);
        Span<Row> linked = _linked.All, outgoing = _outgoing.All;
        for (int row = 0; row < known.Length; row++)
        {
            outgoing[row] = Vector256.AndNot(known[row] & linked[row], possible[row]);
            known[row] ^= outgoing[row];
        }

        Span<Row> mailboxes = _mailboxes.Slice(layer * _hasMail.Length * known.Length, _hasMail.Length * known.Length);
        News.Spread(outgoing, 0, new Routes(this, block), mailboxes, Map.Shape.Frames);
    }

    private Span<Row> Block(int block) => _blocks.Slice(block % _window * _turbo.BlockRows, _turbo.BlockRows);

    private Span<Row> Layer(int block, int layer) => Block(block).Slice(layer * LayerRows, LayerRows);

    private Span<Row> Mailbox(int block, int layer) =>
        _mailboxes.Slice(((layer * _hasMail.Length) + (block & _mailboxMask)) * _outgoing.Count, _outgoing.Count);

    /// <summary>A cell of the block that lies <paramref name="Distance"/> further along the chain.</summary>
    private readonly record struct Address(int Cell, int Distance);

    /// <summary>Finds a linked cell in its reader's mailbox, counted from the first, and flags that reader.</summary>
    private readonly ref struct Routes(ErasureChain chain, int block) : IRoutes
    {
        private readonly ReadOnlySpan<Address> _addresses = chain._links.Targets;
        private readonly bool[] _hasMail = chain._hasMail;
        private readonly int _mask = chain._mailboxMask;
        private readonly nint _cells = chain._outgoing.Count * chain.Map.Shape.Segments;

        public ReadOnlySpan<int> Next { get; } = chain._links.Next;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Target(nint entry)
        {
            (int cell, int distance) = _addresses[(int)entry];
            int reader = (block + distance) & _mask;
            _hasMail[reader] = true;
            return (reader * _cells) + cell;
        }
    }
}
