using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Decodes frames of symbols by FF-FB, to the same bits as an <see cref="ErasureDecoder"/> would for each of their 32
/// codewords. The <see cref="Schedule"/> visits groups of eight blocks. Not thread-safe.
/// </summary>
internal sealed class SymbolDecoder : IChain
{
    private const int GroupSize = BitRows.BytesPerRow / sizeof(uint);
    private const int IterationsPerVisit = 2;

    // Far more than a chain needs at its threshold. It ends the work on erasures that were crafted to be slow.
    private const int MaxVisitsPerBlock = 200;

    private readonly Layout _layout;
    private readonly SymbolTurboDecoder _turbo;
    private readonly BitRows _groups;
    private readonly bool[] _hasWork;

    // For each position of a block's word, how far its "may be 1" cell lies from the block's first cell.
    private readonly int[] _cellOf;
    private readonly int _layerCells;
    private int _blocks;
    private long _visitsLeft;

    public SymbolDecoder(Layout layout)
    {
        _layout = layout;
        _turbo = new SymbolTurboDecoder(layout.Component, layout.LinksParity);
        _hasWork = new bool[GroupsOf(FramesAtOnce(layout) * layout.ChainLength)];
        _groups = new BitRows(_hasWork.Length * 2 * _turbo.LayerRows);
        _cellOf = [.. Enumerable.Range(0, layout.Component.WordLength).Select(at => _turbo.RowOf(at) * GroupSize)];
        _layerCells = _turbo.LayerRows * GroupSize;
    }

    /// <summary>How many frames a call takes at most. Short chains come several at a time, to fill a group.</summary>
    public static int FramesAtOnce(Layout layout) => Math.Max(1, GroupSize / layout.ChainLength);

    /// <summary>Decodes whole frames. Symbols that stay erased are zero.</summary>
    /// <returns>False if the symbols contradict the code.</returns>
    public bool TryDecode(Symbols codewords, Symbols information, CancellationToken cancellationToken)
    {
        int length = _layout.ChainLength;
        int k = (int)_layout.InformationStart(length), n = (int)_layout.CodewordStart(length);
        _blocks = codewords.Length / n * length;
        _visitsLeft = (long)MaxVisitsPerBlock * _blocks;
        _groups.All.Fill(Row.AllBitsSet);
        for (int block = 0; block < _blocks; block++)
        {
            Load(block, codewords[(block / length * n)..][_layout.CodewordRange(block % length)]);
        }

        int groups = GroupsOf(_blocks);
        Array.Fill(_hasWork, true);
        var schedule = new Schedule(this, groups, groups, int.MaxValue, GroupsOf(_layout.Memory));
        while (schedule.Admitted < groups)
        {
            schedule.Admit(cancellationToken);
        }

        return Enumerable.Range(0, _blocks).All(
            block => TryRead(block, information[(block / length * k)..][_layout.InformationRange(block % length)]));
    }

    public bool NeedsVisit(int group) => _hasWork[group] && _visitsLeft > 0;

    public void Visit(int group)
    {
        _visitsLeft--;
        for (int iteration = 0; iteration < IterationsPerVisit && _hasWork[group]; iteration++)
        {
            _hasWork[group] = _turbo.Iterate(_groups.Slice(group * 2 * _turbo.LayerRows, 2 * _turbo.LayerRows));
        }

        // Every link with an end in the group, once.
        int first = group * GroupSize, end = Math.Min(first + GroupSize, _blocks);
        for (int distance = 1; distance <= _layout.Memory; distance++)
        {
            for (int source = Math.Max(0, first - distance); source < end; source++)
            {
                bool inFrame = (source % _layout.ChainLength) + distance < _layout.ChainLength;
                if (inFrame && (source >= first || source + distance < end))
                {
                    Exchange(source, distance);
                }
            }
        }
    }

    private static int GroupsOf(int blocks) => (blocks + GroupSize - 1) / GroupSize;

    private Span<uint> Cells(int block) =>
        MemoryMarshal.Cast<Row, uint>(_groups.All)[((block / GroupSize * 2 * _layerCells) + (block % GroupSize))..];

    private void Load(int block, Symbols sent)
    {
        int place = block % _layout.ChainLength;
        Span<uint> cells = Cells(block);
        Receive(cells, _layout.Information(place), sent);
        Receive(cells, _layout.SentChecks, sent[_layout.Information(place).Length..]);
        SetZero(cells, _layout.LeadingZeros(place));
        SetZero(cells, _layout.TrailingZeros(place));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Receive(Span<uint> cells, ReadOnlySpan<int> positions, Symbols symbols)
    {
        ReadOnlySpan<uint> values = symbols.Values.Span;
        ReadOnlySpan<bool> erased = symbols.Erased.Span;
        for (int i = 0; i < positions.Length; i++)
        {
            uint anything = (uint)-Unsafe.BitCast<bool, byte>(erased[i]);
            int cell = _cellOf[positions[i]];
            cells[cell] = values[i] | anything;
            cells[cell + _layerCells] = ~values[i] | anything;
        }
    }

    private void SetZero(Span<uint> cells, ReadOnlySpan<int> positions)
    {
        foreach (int position in positions)
        {
            cells[_cellOf[position]] = 0;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Exchange(int block, int distance)
    {
        ReadOnlySpan<int> sources = _layout.LinkSources(distance), targets = _layout.LinkTargets(distance);
        uint newsForEarlier = 0, newsForLater = 0;
        for (int layer = 0; layer < 2; layer++)
        {
            Span<uint> earlier = Cells(block)[(layer * _layerCells)..];
            Span<uint> later = Cells(block + distance)[(layer * _layerCells)..];
            for (int i = 0; i < sources.Length; i++)
            {
                ref uint source = ref earlier[_cellOf[sources[i]]], target = ref later[_cellOf[targets[i]]];
                newsForEarlier |= source & ~target;
                newsForLater |= target & ~source;
                source = target &= source;
            }
        }

        _hasWork[block / GroupSize] |= newsForEarlier != 0;
        _hasWork[(block + distance) / GroupSize] |= newsForLater != 0;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool TryRead(int block, Symbols information)
    {
        ReadOnlySpan<int> positions = _layout.Information(block % _layout.ChainLength);
        Span<uint> cells = Cells(block), values = information.Values.Span;
        Span<bool> erased = information.Erased.Span;
        uint possible = uint.MaxValue;
        for (int i = 0; i < positions.Length; i++)
        {
            uint one = cells[_cellOf[positions[i]]], zero = cells[_cellOf[positions[i]] + _layerCells];
            (values[i], erased[i]) = (one & ~zero, (one & zero) != 0);
            possible &= one | zero;
        }

        return possible == uint.MaxValue;
    }
}
