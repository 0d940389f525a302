using System.Diagnostics.CodeAnalysis;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Where the bits of a <see cref="CodeGraph"/> lie among the cells of a block, for erasure decoders. Not thread-safe.
/// </summary>
/// <remarks>
/// A block is planes of <see cref="LaneShape.Cells"/>: the inputs of each trellis; then, if there is any, the loose
/// information that only later blocks read; then the parities of each trellis. A bit's first cell is its home, where
/// the channel and the other blocks reach it. The other cells of the block that hold it are its twins: in a turbo code,
/// its place in the interleaved input. A link joins the homes of one bit in two blocks.
/// </remarks>
internal sealed class CellMap
{
    private const int Nowhere = -1;

    private readonly int[] _cellsInOrder, _twins;
    private readonly List<int> _homes = [], _zeros = [];
    private readonly List<Link>[] _links;

    public CellMap(Layout layout, LaneShape shape)
    {
        (Shape, InputPlanes) = (shape, layout.Graph.Shape.Trellises.Length);
        _cellsInOrder = shape.CellsInOrder();
        _twins = new int[(layout.Graph.SharesParities ? (2 * InputPlanes) + 1 : InputPlanes) * shape.Cells];
        _links = [.. Enumerable.Range(0, layout.Graph.Memory).Select(_ => new List<Link>())];
        Adopt(layout);
    }

    public LaneShape Shape { get; }

    public Layout Layout { get; private set; }

    public CodeGraph Graph => Layout.Graph;

    /// <summary>The number of trellises. Plane i holds the inputs of trellis i.</summary>
    public int InputPlanes { get; }

    /// <summary>The plane of the first trellis's parities, which follows all inputs and information.</summary>
    public int FirstParityPlane { get; private set; }

    public int Planes => FirstParityPlane + InputPlanes;

    /// <summary>The first planes, in which all twins lie. Parities have twins only if their block reads them.</summary>
    public int TwinPlanes => Graph.ReadsOwnParities ? Planes : InputPlanes;

    /// <summary>
    /// Whether there are two trellises, and the second reads each input of the first once and no other.
    /// </summary>
    public bool IsPaired { get; private set; }

    /// <summary>Whether some bit has several twins.</summary>
    public bool HasManyTwins { get; private set; }

    /// <summary>Whether some bit has a twin in the same trellis.</summary>
    public bool RepeatsWithinTrellis { get; private set; }

    /// <summary>Whether some bit is shared among more than two blocks.</summary>
    public bool HasManyLinks { get; private set; }

    /// <summary>The home of each bit, by its number.</summary>
    public ReadOnlySpan<int> Homes => CollectionsMarshal.AsSpan(_homes);

    /// <summary>
    /// For each cell of the <see cref="TwinPlanes"/> the next twin, in a ring; itself if it has none. From a home, that
    /// is the bit's last cell.
    /// </summary>
    public ReadOnlySpan<int> Twins => _twins.AsSpan(0, TwinPlanes * Shape.Cells);

    /// <summary>The cells that are zero in every block: shortened inputs, and those that stand for no bit.</summary>
    public ReadOnlySpan<int> Zeros => CollectionsMarshal.AsSpan(_zeros);

    /// <summary>
    /// All pairs of homes that hold one bit in blocks <paramref name="distance"/> apart, from 1 to m.
    /// </summary>
    public ReadOnlySpan<Link> Links(int distance) => CollectionsMarshal.AsSpan(_links[distance - 1]);

    /// <summary>The homes of a block's information, in order.</summary>
    public ReadOnlySpan<int> Information(int block) => Homes[..Layout.InformationLength(block)];

    /// <summary>The homes of the bits that are zero because the block is near the chain's start.</summary>
    public ReadOnlySpan<int> LeadingZeros(int block) => Homes[Graph.BeforeStart(block)];

    /// <summary>The homes of the bits that are zero because the block is near the chain's end.</summary>
    public ReadOnlySpan<int> TrailingZeros(int block) => Homes[Layout.Padding(block)];

    /// <summary>The homes of the parity bits that a block sends, in order.</summary>
    public int[] SentParities()
    {
        int[] cells = new int[Graph.SentParities.Length];
        Permute.Gather(Homes, Graph.SentParities, cells.AsSpan());
        return cells;
    }

    /// <summary>Takes another draw of the same <see cref="BlockShape"/>, in place.</summary>
    [MemberNotNull(nameof(Layout))]
    public void Adopt(Layout layout)
    {
        Layout = layout;
        CollectionsMarshal.SetCount(_homes, Graph.BitCount);
        Span<int> homes = CollectionsMarshal.AsSpan(_homes);
        homes.Fill(Nowhere);
        _zeros.Clear();
        (IsPaired, HasManyTwins, RepeatsWithinTrellis) = (InputPlanes == 2, false, false);
        for (int trellis = 0; trellis < InputPlanes; trellis++)
        {
            PlaceInputs(trellis, homes);
        }

        PlaceLooseInformation(homes[..Graph.Shape.Information]);
        IsPaired &= !RepeatsWithinTrellis && FirstParityPlane == InputPlanes;
        for (int cell = InputPlanes * Shape.Cells; cell < Twins.Length; cell++)
        {
            _twins[cell] = cell;
        }

        for (int trellis = 0; trellis < InputPlanes; trellis++)
        {
            PlaceParities(trellis, homes);
        }

        FindLinks(homes);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceInputs(int trellis, Span<int> homes)
    {
        ReadOnlySpan<int> inputs = Graph.Inputs(trellis);
        ReadOnlySpan<int> cells = _cellsInOrder.AsSpan(^Graph.Shape.Trellises[trellis].Steps)[..inputs.Length];
        Span<int> twins = _twins;
        int plane = trellis * Shape.Cells, zero = Graph.Shape.Zero;
        bool hasHomes = false, many = false, repeats = false;
        for (int step = 0; step < inputs.Length; step++)
        {
            int cell = plane + cells[step], bit = inputs[step], home = homes[bit];
            if (bit == zero)
            {
                _zeros.Add(twins[cell] = cell);
            }
            else if (home == Nowhere)
            {
                homes[bit] = twins[cell] = cell;
                hasHomes = true;
            }
            else
            {
                int last = twins[home];
                (twins[cell], twins[home]) = (last, cell);
                many |= last != home;
                repeats |= last >= plane;
            }
        }

        IsPaired &= trellis == 0 || !hasHomes;
        HasManyTwins |= many;
        RepeatsWithinTrellis |= repeats;
    }

    private void PlaceLooseInformation(Span<int> homes)
    {
        int cell = InputPlanes * Shape.Cells;
        for (; homes.IndexOf(Nowhere) is >= 0 and int bit; homes = homes[bit..])
        {
            homes[bit] = cell++;
        }

        FirstParityPlane = (cell + Shape.Cells - 1) / Shape.Cells;
        _zeros.AddRange(Enumerable.Range(cell, (FirstParityPlane * Shape.Cells) - cell));
    }

    private void PlaceParities(int index, Span<int> homes)
    {
        Trellis trellis = Graph.Shape.Trellises[index];
        int inputs = index * Shape.Cells, parities = (FirstParityPlane + index) * Shape.Cells;
        foreach (int spare in _cellsInOrder.AsSpan(..^trellis.Steps))
        {
            _zeros.AddRange(_twins[inputs + spare] = inputs + spare, parities + spare);
        }

        ReadOnlySpan<int> cells = _cellsInOrder.AsSpan(^trellis.Steps);
        PlaceParities(cells[..trellis.Length], parities, homes[trellis.Parities]);
        for (int step = 0, at = trellis.Length; step < trellis.TailSteps; step++)
        {
            if (trellis.Code.SideTaps != 0)
            {
                int side = inputs + cells[at++];
                _zeros.Add(_twins[side] = side);
            }

            int cell = cells[at++];
            homes[trellis.FirstTail + (2 * step)] = _twins[inputs + cell] = inputs + cell;
            homes[trellis.FirstTail + (2 * step) + 1] = parities + cell;
        }
    }

    /// <summary>A parity that a trellis of its block reads has its home there, and a twin here.</summary>
    private void PlaceParities(ReadOnlySpan<int> cells, int plane, Span<int> homes)
    {
        if (!Graph.ReadsOwnParities)
        {
            TensorPrimitives.Add(cells, plane, homes);
            return;
        }

        for (int step = 0; step < cells.Length; step++)
        {
            int cell = plane + cells[step], home = homes[step] = homes[step] == Nowhere ? cell : homes[step];
            HasManyTwins |= _twins[home] != home;
            (_twins[cell], _twins[home]) = (_twins[home], cell);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FindLinks(Span<int> homes)
    {
        HasManyLinks = false;
        Array.ForEach(_links, links => links.Clear());

        // Several later blocks may inherit one bit, and those must be linked to each other too. So for each own bit
        // this keeps a list of the numbers under which it has been inherited so far, the farthest first.
        (int Bit, int Distance)[] next = new (int, int)[Graph.Memory > 1 ? homes.Length : 0];
        for (int distance = 1; distance <= Graph.Memory; distance++)
        {
            int bit = Graph.Inherited(distance).Start.Value;
            foreach (int source in Graph.Sources(distance))
            {
                _links[distance - 1].Add(new Link(homes[source], homes[bit]));
                if (next.Length > 0)
                {
                    for (var nearer = next[source]; nearer.Distance > 0; nearer = next[nearer.Bit])
                    {
                        _links[distance - nearer.Distance - 1].Add(new Link(homes[nearer.Bit], homes[bit]));
                        HasManyLinks = true;
                    }

                    (next[bit], next[source]) = (next[source], (bit, distance));
                }

                bit++;
            }
        }
    }

    /// <summary>The homes of one bit in two blocks.</summary>
    internal readonly record struct Link(int Earlier, int Later);
}
