using System.Diagnostics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>
/// Turbo iterations on one block of erasures, whose cells are single bits, 32-bit symbols or 256 frames. It knows
/// nothing of other blocks. Only a newly resolved bit goes to its twins, once, so an iteration on single bits costs
/// little more than K/256 vector steps.
/// </summary>
/// <remarks>
/// A block is its layers, each with all the planes of the <see cref="CellMap"/>, and then the metrics at the segment
/// borders of each trellis. Work is a mask with a bit for each trellis that a pass could get further with.
/// </remarks>
internal sealed class ErasureTurboDecoder
{
    private readonly CellMap _map;
    private readonly int _layers, _rows, _frames, _segments, _states;
    private readonly int[] _statesOf;
    private readonly bool _exactIterations;
    private readonly ErasureBcjr[] _bcjr;
    private readonly BitRows _resolved, _earlierResolved, _earlierParities, _scratch, _edges;
    private readonly FanOut<int> _manyTwins = new();
    private BitRows _twinned;

    /// <param name="map">Where the bits are.</param>
    /// <param name="layers">2 for real words, 1 for erasure patterns.</param>
    /// <param name="exactIterations">
    /// Whether metrics cross all segment borders within a pass, as in an unbroken BCJR. Otherwise they cross one border
    /// a pass, which is faster and ends at the same bits.
    /// </param>
    public ErasureTurboDecoder(CellMap map, int layers, bool exactIterations)
    {
        (_map, _layers, _rows, _frames) = (map, layers, map.Shape.Rows, map.Shape.Frames);
        _exactIterations = exactIterations && map.Shape.Segments > 1;
        _states = map.Graph.Shape.MaxStates;
        _bcjr = Array.ConvertAll(
            map.Graph.Shape.Trellises.ToArray(),
            trellis => ErasureBcjr.Create(trellis.Code, layers == 2, map.Graph.SharesParities));
        _segments = map.Shape.Segments;
        _statesOf = Array.ConvertAll(map.Graph.Shape.Trellises.ToArray(), trellis => trellis.Code.StateCount);
        _resolved = new BitRows(layers * _rows);
        _earlierResolved = new BitRows(_exactIterations ? _resolved.Count : 0);
        _scratch = new BitRows(_states * _rows);
        _edges = new BitRows(2 * _states);
        _earlierParities = new BitRows(map.Graph.SharesParities ? _resolved.Count : 0);
        FollowMap();
    }

    public int AllWork => (1 << _bcjr.Length) - 1;

    /// <summary>The rows of one layer of a block.</summary>
    public int LayerRows { get; private set; }

    /// <summary>The passes over a trellis so far, in all blocks.</summary>
    public long Passes { get; private set; }

    public int BlockRows => (_layers * LayerRows) + (_bcjr.Length * _edges.Count);

    /// <summary>Follows the map to another draw.</summary>
    public void FollowMap()
    {
        LayerRows = _map.Planes * _rows;
        BitRows.Resize(ref _twinned, _map.TwinPlanes * _rows);
        if (_map.IsPaired)
        {
            return;
        }

        ReadOnlySpan<int> twins = _map.Twins;
        Span<Row> twinned = _twinned.All;
        twinned.Clear();
        _manyTwins.Clear(_map.HasManyTwins ? twins.Length : 0, severalEach: true);
        for (int cell = 0; cell < twins.Length; cell++)
        {
            for (int twin = twins[cell]; twin != cell && _map.HasManyTwins; twin = twins[twin])
            {
                _manyTwins.Add(cell, twin);
            }

            BitRows.Set(twinned, cell, _frames, twins[cell] != cell);
        }
    }

    /// <summary>Makes a block in which everything is possible.</summary>
    public void Reset(Span<Row> block)
    {
        block.Fill(Row.AllBitsSet);
        for (int index = 0; index < _bcjr.Length; index++)
        {
            Trellis trellis = _map.Graph.Shape.Trellises[index];
            Span<Row> borders = Borders(block, index);
            for (int state = 1; state < trellis.Code.StateCount; state++)
            {
                BitRows.Set(borders[state..], 0, _frames, false);
                BitRows.Set(borders[(_states + state)..], _map.Shape.Segments - 1, _frames, trellis.TailSteps == 0);
            }
        }
    }

    /// <summary>Keeps only the <paramref name="possible"/> values in the first planes of a layer.</summary>
    /// <param name="layer">The layer.</param>
    /// <param name="possible">Whole planes.</param>
    /// <param name="toTwins">False if the caller will carry the inputs to their twins.</param>
    /// <returns>The work that this makes, or −1 if nothing changed.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Narrow(Span<Row> layer, ReadOnlySpan<Row> possible, bool toTwins)
    {
        Span<Row> resolved = _resolved.Slice(0, _rows);
        int work = -1;
        for (int plane = 0; plane * _rows < possible.Length; plane++)
        {
            Span<Row> held = layer.Slice(plane * _rows, resolved.Length);
            ReadOnlySpan<Row> kept = possible.Slice(plane * _rows, resolved.Length);
            Row ruledOut = Row.Zero;
            for (int row = 0; row < resolved.Length; row++)
            {
                ruledOut |= resolved[row] = Vector256.AndNot(held[row], kept[row]);
                held[row] &= kept[row];
            }

            if (ruledOut != Row.Zero)
            {
                int trellis = plane < _bcjr.Length ? plane : plane - _map.FirstParityPlane;
                work = Math.Max(work, 0) | (trellis < 0 ? 0 : 1 << trellis);
                work |= toTwins && plane < _map.TwinPlanes ? SpreadToTwins(layer, resolved, plane) : 0;
            }
        }

        return work;
    }

    /// <summary>Iterates until nothing changes or the limit is reached, and leaves the work that remains.</summary>
    /// <returns>The iterations run.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Iterate(Span<Row> block, ref int work, int maxIterations, CancellationToken cancellationToken = default)
    {
        int iteration = 0;
        for (; iteration < maxIterations && work != 0; iteration++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            for (int trellis = 0; trellis < _bcjr.Length; trellis++)
            {
                work = (work & (1 << trellis)) == 0 ? work : (work & ~(1 << trellis)) | Pass(block, trellis);
            }
        }

        return iteration;
    }

    /// <summary>
    /// Runs one trellis if it has work, and leaves it to the caller to carry its inputs to their twins.
    /// </summary>
    /// <returns>How many lanes of inputs it found.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int SweepAlone(Span<Row> block, int trellis, ref int work)
    {
        if ((work & (1 << trellis)) == 0)
        {
            return 0;
        }

        work = Sweep(block, trellis) ? work : work & ~(1 << trellis);
        return BitRows.CountSet(_resolved.All);
    }

    /// <summary>Rules the values that were just ruled out in a plane out of their twins too.</summary>
    /// <returns>The work that this makes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int SpreadToTwins(Span<Row> layer, Span<Row> resolved, int plane)
    {
        Span<Row> twinned = _twinned.Slice(plane * _rows, _map.IsPaired ? 0 : _rows);
        for (int row = 0; row < twinned.Length; row++)
        {
            resolved[row] &= twinned[row];
        }

        var routes = _map.HasManyTwins ? new Twins(_manyTwins.Targets, _manyTwins.Next) : new Twins(_map.Twins, []);
        bool any = Propagation.Spread(resolved, plane * _rows * _segments, routes, layer[..LayerRows], _frames);
        int trellis = plane < _bcjr.Length ? plane : plane - _map.FirstParityPlane;
        return !any ? 0 : _map.RepeatsWithinTrellis ? AllWork : AllWork & ~(1 << trellis);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Pass(Span<Row> block, int trellis)
    {
        Span<Row> resolved = _resolved.All;
        int parities = _map.FirstParityPlane + trellis;
        bool handsOnParities = _map.Graph.ReadsOwnParities && trellis < _bcjr.Length - 1;
        for (int layer = 0; handsOnParities && layer < _layers; layer++)
        {
            block.Slice((layer * LayerRows) + (parities * _rows), _rows).CopyTo(EarlierParities(layer));
        }

        bool crossed = Sweep(block, trellis);
        while (crossed && _exactIterations)
        {
            resolved.CopyTo(_earlierResolved.All);
            crossed = Sweep(block, trellis);
            Span<ulong> words = BitRows.Words(resolved);
            TensorPrimitives.BitwiseOr(words, BitRows.Words(_earlierResolved.All), words);
        }

        int work = crossed ? 1 << trellis : 0;
        for (int layer = 0; layer < _layers; layer++)
        {
            work |= SpreadToTwins(block[(layer * LayerRows)..], resolved.Slice(layer * _rows, _rows), trellis);
        }

        // A sweep does not say which parities it has found, so they are compared.
        for (int layer = 0; handsOnParities && layer < _layers; layer++)
        {
            Span<Row> held = block[(layer * LayerRows)..], ruledOut = EarlierParities(layer);
            Span<ulong> words = BitRows.Words(ruledOut);
            TensorPrimitives.Xor(words, BitRows.Words(held.Slice(parities * _rows, _rows)), words);
            work |= SpreadToTwins(held, ruledOut, parities);
        }

        return work;
    }

    private Span<Row> EarlierParities(int layer) => _earlierParities.Slice(layer * _rows, _rows);

    /// <returns>Whether a segment has learnt something from its neighbours.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Sweep(Span<Row> block, int trellis)
    {
        Span<Row> borders = Borders(block, trellis), edges = _edges.All;
        for (int row = 0; row < edges.Length; row++)
        {
            edges[row] = borders[row];
        }

        Passes++;
        _bcjr[trellis].Sweep(new TrellisRows
        {
            Inputs = block.Slice(trellis * _rows, _rows),
            Parities = block.Slice((_map.FirstParityPlane + trellis) * _rows, _rows),
            LayerDistance = LayerRows,
            Resolved = _resolved.All,
            Forward = edges,
            Backward = edges[_states..],
            Scratch = _scratch.All,
        });
        return _segments > 1 && CrossBorders(borders, edges, _statesOf[trellis]);
    }

    /// <summary>
    /// Hands each segment's last forward metrics to the next segment, and its first backward metrics to the one before.
    /// That is a shift of the 256-bit row by one cell, made of a shift within each 64-bit word and the bits that carry
    /// over from its neighbour. The metrics are inverted first, so that the zeros which enter at the ends rule out
    /// nothing.
    /// </summary>
    /// <returns>Whether that has ruled out any state.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool CrossBorders(Span<Row> borders, Span<Row> edges, int states)
    {
        int shift = _frames, carry = 64 - shift;
        Row ruledOut = Row.Zero;
        for (int state = 0; state < states; state++)
        {
            Row last = ~edges[state], first = ~edges[_states + state];
            Row notBefore = (last << shift) | (Vector256.Shuffle(last, Vector256.Create(4UL, 0, 1, 2)) >>> carry);
            Row notAfter = (first >>> shift) | (Vector256.Shuffle(first, Vector256.Create(1UL, 2, 3, 4)) << carry);
            ruledOut |= (borders[state] & notBefore) | (borders[_states + state] & notAfter);
            borders[state] &= ~notBefore;
            borders[_states + state] &= ~notAfter;
        }

        return ruledOut != Row.Zero;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Span<Row> Borders(Span<Row> block, int trellis) =>
        block.Slice((_layers * LayerRows) + (trellis * _edges.Count), _edges.Count);

    private readonly ref struct Twins(ReadOnlySpan<int> targets, ReadOnlySpan<int> next) : IRoutes
    {
        private readonly ReadOnlySpan<int> _targets = targets;

        public ReadOnlySpan<int> Next { get; } = next;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public nint Target(nint entry)
        {
            Debug.Assert((nuint)entry < (nuint)_targets.Length, "The resolved cell is no input.");
            return Unsafe.Add(ref MemoryMarshal.GetReference(_targets), entry);
        }
    }
}
