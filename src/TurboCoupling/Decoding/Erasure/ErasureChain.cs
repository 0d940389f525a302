using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Work = TurboCoupling.FoldedTurboDecoder.Work;

namespace TurboCoupling;

/// <summary>The blocks of a window on the erasure channel, and the exchange of found bits between them.</summary>
/// <remarks>
/// Each block has a mailbox: the values that its links still hold possible. Mailboxes reach m blocks past both ends of
/// the window, so a bit can be posted without asking whether its reader has arrived or left.
/// </remarks>
internal sealed class ErasureChain : IChain
{
    private const long MaxBytes = 8L << 30;

    private readonly Folding _folding;
    private readonly FoldedTurboDecoder _turbo;
    private readonly int _layers, _window, _blockRows, _mailboxMask, _maxIterations;
    private readonly BitRows _blocks, _mailboxes, _outgoing;
    private readonly Work[] _work;
    private readonly bool[] _hasMail;

    public ErasureChain(Folding folding, int window, DecoderOptions options, bool hasValues)
    {
        Layout layout = folding.Layout;
        (_folding, _window, _layers) = (folding, window, hasValues ? 2 : 1);
        RequireBytes(layout, window, hasValues);
        _turbo = new FoldedTurboDecoder(folding, _layers, exactIterations: !RunsToTheEnd(options));
        _maxIterations = options.Iterations ?? int.MaxValue;
        _blockRows = (int)FoldedTurboDecoder.BlockRows(layout.Component, _layers);
        _blocks = new BitRows(window * _blockRows);
        _work = new Work[window];
        _hasMail = new bool[MailboxCount(layout, window)];
        _mailboxMask = _hasMail.Length - 1;
        _mailboxes = new BitRows(_hasMail.Length * _layers * folding.LinkedRows);
        _outgoing = new BitRows(folding.LinkedRows);
    }

    /// <summary>
    /// Whether decoding goes on until nothing changes, so that the order of the work does not matter.
    /// </summary>
    public static bool RunsToTheEnd(DecoderOptions options) => options is { Iterations: null, Rounds: null };

    /// <summary>The memory that a chain needs; refuses what no machine should be asked for.</summary>
    public static long RequireBytes(Layout layout, int window, bool hasValues)
    {
        int layers = hasValues ? 2 : 1;
        long linkedRows = layout.LinkCount == 0 ? 0 : Folding.LowerInputs * Folding.RowsFor(layout.Component);
        long blockRows = window * FoldedTurboDecoder.BlockRows(layout.Component, layers);
        long bytes = (blockRows + (linkedRows * layers * MailboxCount(layout, window))) * BitRows.BytesPerRow;
        return bytes <= MaxBytes
            ? bytes
            : throw Require.OutOfRange(
                "chainLength",
                $"Holding {window} blocks at once needs over {MaxBytes >> 30} GiB; use a window or fewer blocks.");
    }

    /// <summary>Opens the next block, in which everything is possible. Block 0 starts a new frame.</summary>
    public void Open(int block)
    {
        _turbo.Reset(Block(block));
        _work[block % _window] = Work.Both;
        int memory = _folding.Layout.Memory;
        for (int reader = block == 0 ? 0 : block + memory; reader <= block + memory; reader++)
        {
            for (int layer = 0; layer < _layers; layer++)
            {
                Mailbox(reader, layer).Fill(Row.AllBitsSet);
            }

            _hasMail[reader & _mailboxMask] = false;
        }
    }

    /// <summary>Keeps only the <paramref name="possible"/> values, given for all four planes of a layer.</summary>
    public void Receive(int block, int layer, ReadOnlySpan<Row> possible) =>
        _work[block % _window] |= _turbo.Narrow(Layer(block, layer), possible);

    /// <summary>The upper inputs that may still be 1 (layer 0) or 0 (layer 1).</summary>
    public Span<Row> Inputs(int block, int layer)
    {
        ReadMail(block);
        return Layer(block, layer)[.._folding.Rows];
    }

    public bool NeedsVisit(int block) => _work[block % _window] != Work.None || _hasMail[block & _mailboxMask];

    public void Visit(int block)
    {
        ReadMail(block);
        ref Work work = ref _work[block % _window];
        work = _turbo.Iterate(Block(block), work, _maxIterations);
        if (_outgoing.Count == 0)
        {
            // Without neighbours a block has one visit, so that the limit counts its turbo iterations.
            work = Work.None;
            return;
        }

        for (int layer = 0; layer < _layers; layer++)
        {
            PostNews(block, layer);
        }
    }

    private static int MailboxCount(Layout layout, int window) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)(window + (2 * layout.Memory)));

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
        Span<Row> possible = Layer(block, layer), told = Mailbox(block, layer);
        Span<Row> linked = _folding.Linked.All, outgoing = _outgoing.All;
        for (int row = 0; row < told.Length; row++)
        {
            outgoing[row] = Vector256.AndNot(told[row] & linked[row], possible[row]);
            told[row] ^= outgoing[row];
        }

        SetCells.ClearTargets(outgoing, new Addresses(this, block), Mailbox(0, layer));
    }

    private Span<Row> Block(int block) => _blocks.Slice(block % _window * _blockRows, _blockRows);

    private Span<Row> Layer(int block, int layer) => Block(block).Slice(layer * _turbo.LayerRows, _turbo.LayerRows);

    private Span<Row> Mailbox(int block, int layer) =>
        _mailboxes.Slice(((layer * _hasMail.Length) + (block & _mailboxMask)) * _outgoing.Count, _outgoing.Count);

    /// <summary>Finds a linked cell in its reader's mailbox, counted from the first, and flags that reader.</summary>
    private readonly struct Addresses(ErasureChain chain, int block) : ICellMap
    {
        private readonly Folding.Link[] _links = chain._folding.Links;
        private readonly bool[] _hasMail = chain._hasMail;
        private readonly int _mask = chain._mailboxMask;
        private readonly nint _cells = chain._outgoing.Count * BitRows.Lanes;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Target(nint cell)
        {
            (int target, int distance) = _links[cell];
            int reader = (block + distance) & _mask;
            _hasMail[reader] = true;
            return (reader * _cells) + target;
        }
    }
}
