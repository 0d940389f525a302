using System.Diagnostics;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// The exchange of resolved bits between the blocks of a chain on the erasure channel. Each block has an inbox, which
/// holds the values that its neighbours still think possible, laid out as the block's own cells.
/// </summary>
/// <remarks>
/// Inboxes reach m blocks past both ends of the window, so a bit can be sent without asking whether its reader has
/// arrived or left. A bit is sent once, where a <see cref="SoftChain"/> updates every total in every pass. That is why
/// erasures have a decoder of their own: in <c>SecondPathBenchmarks</c> they decode several times as fast this way.
/// </remarks>
internal sealed class CouplingMessages
{
    private readonly CellMap _map;
    private readonly FanOut<Address> _links = new();
    private readonly int _layers, _mask;
    private readonly bool[] _hasMessages;
    private BitRows _inboxes, _linked, _outgoing;

    public CouplingMessages(CellMap map, int window, int layers)
    {
        (_map, _layers, _hasMessages) = (map, layers, new bool[Count(map.Graph, window)]);
        _mask = _hasMessages.Length - 1;
        FollowMap();
    }

    public static int Count(CodeGraph graph, int window) =>
        (int)BitOperations.RoundUpToPowerOf2((uint)(window + (2 * graph.Memory)));

    /// <summary>Follows the map to another draw.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void FollowMap()
    {
        // An inbox ends with the last plane that has a link.
        int lastCell = -1;
        for (int distance = 1; distance <= _map.Graph.Memory; distance++)
        {
            foreach ((int earlier, int later) in _map.Links(distance))
            {
                lastCell = Math.Max(lastCell, Math.Max(earlier, later));
            }
        }

        int planes = (lastCell + _map.Shape.Cells) / _map.Shape.Cells, rows = planes * _map.Shape.Rows;
        BitRows.Resize(ref _inboxes, _hasMessages.Length * _layers * rows);
        BitRows.Resize(ref _outgoing, rows);
        BitRows.Resize(ref _linked, rows);
        Span<Row> linked = _linked.All;
        linked.Clear();
        _links.Clear(planes * _map.Shape.Cells, _map.HasManyLinks);
        for (int distance = 1, frames = _map.Shape.Frames; distance <= _map.Graph.Memory; distance++)
        {
            foreach ((int earlier, int later) in _map.Links(distance))
            {
                _links.Add(earlier, new Address(later, distance));
                _links.Add(later, new Address(earlier, -distance));
                BitRows.Set(linked, earlier, frames, true);
                BitRows.Set(linked, later, frames, true);
            }
        }
    }

    /// <summary>Empties the inboxes that the next block is the first to reach. Block 0 starts a new frame.</summary>
    public void Open(int block)
    {
        int last = block + _map.Graph.Memory;
        for (int reader = block == 0 ? 0 : last; reader <= last; reader++)
        {
            for (int layer = 0; layer < _layers; layer++)
            {
                Of(reader, layer).Fill(Row.AllBitsSet);
            }

            HasMessages(reader) = false;
        }
    }

    /// <summary>Whether a block's inbox has changed since it was read; the reader resets it.</summary>
    public ref bool HasMessages(int block) => ref _hasMessages[block & _mask];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<Row> Of(int block, int layer) =>
        _inboxes.Slice(((layer * _hasMessages.Length) + (block & _mask)) * _outgoing.Count, _outgoing.Count);

    /// <summary>Sends the values that a layer of a block has ruled out, and its inbox has not yet.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Send(int block, int layer, ReadOnlySpan<Row> possible)
    {
        Span<Row> known = Of(block, layer), linked = _linked.All, outgoing = _outgoing.All;
        Row any = Row.Zero;
        for (int row = 0; row < known.Length; row++)
        {
            any |= outgoing[row] = Vector256.AndNot(known[row] & linked[row], possible[row]);
            known[row] ^= outgoing[row];
        }

        if (any != Row.Zero)
        {
            int layerRows = _hasMessages.Length * known.Length;
            Span<Row> inboxes = _inboxes.Slice(layer * layerRows, layerRows);
            Propagation.Spread(outgoing, 0, new Routes(this, block), inboxes, _map.Shape.Frames);
        }
    }

    /// <summary>A cell of the block that lies <paramref name="Distance"/> further along the chain.</summary>
    private readonly record struct Address(int Cell, int Distance);

    /// <summary>Finds a linked cell in its reader's inbox, counted from the first, and flags that reader.</summary>
    private readonly ref struct Routes(CouplingMessages messages, int block) : IRoutes
    {
        private readonly ReadOnlySpan<Address> _addresses = messages._links.Targets;
        private readonly ref bool _hasMessages = ref messages._hasMessages[0];
        private readonly int _mask = messages._mask;
        private readonly nint _cells = messages._outgoing.Count * messages._map.Shape.Segments;

        public ReadOnlySpan<int> Next { get; } = messages._links.Next;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Target(nint entry)
        {
            Debug.Assert((nuint)entry < (nuint)_addresses.Length, "The resolved cell has no link.");
            ref Address address = ref Unsafe.Add(ref MemoryMarshal.GetReference(_addresses), entry);
            nint reader = (nint)(uint)((block + address.Distance) & _mask);
            Unsafe.Add(ref _hasMessages, reader) = true;
            return (reader * _cells) + address.Cell;
        }
    }
}
