using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Where the totals of a block's bits lie, in the cells of some <see cref="SoftLanes"/>. Blocks follow each other in
/// memory, so an inherited bit lies at a negative cell. Immutable.
/// </summary>
/// <remarks>
/// A block holds the parities of each trellis, in that trellis's rows, without the rows that are wholly punctured; then
/// the inputs, in the order in which the trellises first read them; then the tails. If a code is lifted, that order
/// puts the bits that one row of steps reads into one row of cells, however the code numbers them.
/// </remarks>
internal sealed class TotalsMap
{
    /// <summary>Stands for a row of parities of which none is sent or shared.</summary>
    public const int Punctured = -1;

    private const int Nowhere = -1;

    private readonly CodeGraph _graph;
    private readonly SoftLanes _lanes;
    private readonly int[] _segments;

    // The cell of each own bit.
    private readonly int[] _homes;
    private readonly List<int> _zeros = [];

    /// <param name="graph">The code.</param>
    /// <param name="lanes">The segments and frames.</param>
    /// <param name="decodesParities">Whether parities get extrinsics even if no other trellis reads them.</param>
    public TotalsMap(CodeGraph graph, SoftLanes lanes, bool decodesParities = false)
    {
        (_graph, _lanes) = (graph, lanes);
        _segments = [.. Enumerable.Range(0, lanes.Segments).Select(lanes.Segment)];
        _homes = new int[graph.Shape.OwnBits];
        Array.Fill(_homes, Nowhere);
        Trellises = [.. graph.Shape.Trellises.ToArray().Select(trellis => new TrellisCells(trellis, lanes))];
        PlaceParities(decodesParities);
        int firstInput = Cells;
        int[][] delays = PlaceInputs();
        Inputs = firstInput..Cells;
        Array.ForEach(Trellises, PlaceTail);
        foreach ((TrellisCells trellis, int[] delay) in Trellises.Zip(delays))
        {
            TensorPrimitives.Multiply(delay, -Cells, delay);
            TensorPrimitives.Add(trellis.Inputs.AsSpan(0, delay.Length), delay, trellis.Inputs);
        }

        SentParities = new int[graph.SentParities.Length];
        Permute.Gather<int>(_homes, graph.SentParities, SentParities);
    }

    /// <summary>The cells of a block: whole rows.</summary>
    public int Cells { get; private set; }

    public TrellisCells[] Trellises { get; }

    /// <summary>The cells of the information, in order.</summary>
    public ReadOnlySpan<int> Information => _homes.AsSpan(0, _graph.Shape.Information);

    /// <summary>The cells of the parity bits that are sent, in order.</summary>
    public int[] SentParities { get; }

    /// <summary>The cells that are zero in every block: shortened inputs, and those that stand for no bit.</summary>
    public ReadOnlySpan<int> Zeros => System.Runtime.InteropServices.CollectionsMarshal.AsSpan(_zeros);

    /// <summary>The cells that hold all the information, and otherwise only zeros.</summary>
    public Range Inputs { get; }

    /// <summary>The most inputs and parities, in all blocks together, at which one bit stands.</summary>
    public int MostPositions { get; private set; }

    /// <summary>Whether so much information stands at only two positions that light codewords are common.</summary>
    public bool HasHighFloor { get; private set; }

    /// <summary>Whether the last trellis reads all the bits that the others do.</summary>
    public bool LastReadsAll { get; private set; }

    /// <summary>Whether every row of steps reads a single row of cells.</summary>
    public bool HasRows => Array.TrueForAll(Trellises, trellis => trellis.ReadsRows());

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PlaceParities(bool decodesAll)
    {
        bool[] isUsed = new bool[_graph.BitCount];
        for (int distance = 1; _graph.SharesParities && distance <= _graph.Memory; distance++)
        {
            Permute.Fill(isUsed, _graph.Sources(distance), true);
        }

        for (int trellis = 1; _graph.ReadsOwnParities && trellis < Trellises.Length; trellis++)
        {
            Permute.Fill(isUsed, _graph.Inputs(trellis), true);
        }

        Array.ForEach(
            Trellises,
            cells => cells.DecodesParities = decodesAll || isUsed.AsSpan(cells.Trellis.Parities).Contains(true));
        Permute.Fill(isUsed, _graph.SentParities, true);
        foreach (TrellisCells cells in Trellises)
        {
            int spare = _lanes.SpareSteps(cells.Trellis), rows = cells.Rows;
            Span<int> homes = _homes.AsSpan(cells.Trellis.Parities);
            ReadOnlySpan<bool> used = isUsed.AsSpan(cells.Trellis.Parities);
            for (int row = 0; row < rows; row++)
            {
                bool isNeeded = cells.Trellis.Code.SideTaps != 0 && row % 2 == 1;
                for (int step = row - spare; step < used.Length && !isNeeded; step += rows)
                {
                    isNeeded = step >= 0 && used[step];
                }

                int cell = cells.Parities[row] = isNeeded ? NewRow() : Punctured;
                for (int i = 0; isNeeded && i < _segments.Length; i++, cell++)
                {
                    if ((_segments[i] * rows) + row - spare is >= 0 and int step)
                    {
                        homes[step] = cell;
                    }
                }
            }
        }
    }

    /// <returns>
    /// For each trellis and cell, how many blocks earlier its input's own block is; none if uncoupled.
    /// </returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int[][] PlaceInputs()
    {
        BlockShape shape = _graph.Shape;
        (int Bit, int Delay)[] origins = _graph.IsCoupled ? _graph.Origins() : [];

        // For each bit by its number in the block, 1 + the last trellis that has read it.
        byte[] readers = new byte[_graph.BitCount];
        short[] positions = new short[_homes.Length];
        int[] homes = _homes, segments = _segments;
        int[][] delays = new int[Trellises.Length][];
        int next = Cells, zero = shape.Zero;
        for (int index = 0; index < Trellises.Length; index++)
        {
            TrellisCells cells = Trellises[index];
            ReadOnlySpan<int> inputs = _graph.Inputs(index);
            int spare = _lanes.SpareSteps(cells.Trellis), rows = cells.Rows;
            int[] placed = cells.Inputs, delay = delays[index] = new int[_graph.IsCoupled ? rows * segments.Length : 0];
            bool repeats = false;
            for (int row = 0, at = 0; row < rows; row++)
            {
                int zerosBefore = _zeros.Count;
                for (int i = 0; i < segments.Length; i++, at++)
                {
                    int step = (segments[i] * rows) + row - spare, bit = step < 0 ? zero : inputs[step];
                    if (bit == zero)
                    {
                        _zeros.Add(placed[at] = next++);
                        continue;
                    }

                    repeats |= readers[bit] == index + 1;
                    readers[bit] = (byte)(index + 1);
                    if (bit > zero)
                    {
                        (bit, delay[at]) = origins[bit];
                    }

                    positions[bit]++;
                    placed[at] = homes[bit] == Nowhere ? homes[bit] = next++ : homes[bit];
                }

                cells.IsShortened[row] = _zeros.Count - zerosBefore == segments.Length;
            }

            cells.RepeatsBits = repeats;
        }

        // A parity also stands at the trellis that makes it.
        MostPositions = TensorPrimitives.Max<short>(positions) + (_graph.SharesParities ? 1 : 0);
        ReadOnlySpan<short> ofInformation = positions.AsSpan(0, shape.Information);
        double unshared = (double)ofInformation.CountAny((short)0, (short)1, (short)2) / shape.Information;
        HasHighFloor = unshared > CodeGraph.NegligiblyUnshared && !_graph.ProtectsParities;
        LastReadsAll = !readers.AsSpan().ContainsAnyExcept((byte)0, (byte)Trellises.Length);
        for (Span<int> unread = homes.AsSpan(0, shape.Information); unread.IndexOf(Nowhere) is >= 0 and int bit;)
        {
            (unread = unread[bit..])[0] = next++;
        }

        for (; next % segments.Length != 0; next++)
        {
            _zeros.Add(next);
        }

        Cells = next;
        return delays;
    }

    /// <summary>Gives each step of a tail a row, in which only the last segment holds anything.</summary>
    private void PlaceTail(TrellisCells cells)
    {
        for (int step = 0, last = _segments.Length - 1; step < cells.Trellis.TailSteps; step++)
        {
            int row = cells.Rows + step, input = NewRow(), parity = cells.Parities[row] = NewRow();
            for (int i = 0; i <= last; i++)
            {
                cells.Inputs[(row * _segments.Length) + i] = input + i;
            }

            _homes[cells.Trellis.FirstTail + (2 * step)] = input + last;
            _homes[cells.Trellis.FirstTail + (2 * step) + 1] = parity + last;
        }
    }

    private int NewRow() => (Cells += _segments.Length) - _segments.Length;
}
