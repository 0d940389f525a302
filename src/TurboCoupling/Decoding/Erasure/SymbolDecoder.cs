using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>
/// Decodes frames of symbols by FF-FB, to the same bits as an <see cref="ErasureDecoder"/> would for each of their 32
/// codewords. Not thread-safe.
/// </summary>
internal sealed class SymbolDecoder : IFrameBlocks
{
    private const int BitsPerSymbol = 32;

    // Far more than a chain needs at its threshold. It ends the work on erasures that were crafted to be slow.
    private const int MaxIterationsPerBlock = 1000;

    private readonly Layout _layout;
    private readonly ErasureChain _chain;
    private readonly Schedule _schedule;
    private readonly int[] _sentParities;
    private readonly BitRows _mayBeOne, _mayBeZero;
    private Symbols _codeword, _information;
    private bool _isConsistent;

    public SymbolDecoder(Layout layout)
    {
        _layout = layout;
        _chain = new ErasureChain(layout, BitsPerSymbol, layout.BlockCount, new DecoderOptions(), hasValues: true);
        _schedule = new Schedule(_chain, layout, layout.BlockCount, int.MaxValue);
        _sentParities = _chain.Map.SentParities();
        (_mayBeOne, _mayBeZero) = (new BitRows(_chain.LayerRows), new BitRows(_chain.LayerRows));
    }

    /// <summary>Decodes one frame. Symbols that stay erased are zero.</summary>
    /// <returns>False if the symbols contradict the code.</returns>
    public bool TryDecode(Symbols codeword, Symbols information, CancellationToken cancellationToken)
    {
        (_codeword, _information, _isConsistent) = (codeword, information, true);
        _chain.IterationsLeft = (long)MaxIterationsPerBlock * _layout.BlockCount;
        _schedule.Run(this, cancellationToken);
        return _isConsistent;
    }

    public void Load(int block)
    {
        CellMap map = _chain.Map;
        Symbols sent = _codeword[_layout.CodewordRange(block)];
        _mayBeOne.All.Fill(Row.AllBitsSet);
        _mayBeZero.All.Fill(Row.AllBitsSet);
        Place(sent, map.Information(block));
        Place(sent[_layout.InformationLength(block)..], _sentParities);
        Permute.Fill(Cells(_mayBeOne.All), map.Zeros, 0u);
        Permute.Fill(Cells(_mayBeOne.All), map.LeadingZeros(block), 0u);
        Permute.Fill(Cells(_mayBeOne.All), map.TrailingZeros(block), 0u);
        _chain.Open(block);
        _chain.Receive(block, 0, _mayBeOne.All);
        _chain.Receive(block, 1, _mayBeZero.All);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Read(int block)
    {
        ReadOnlySpan<int> cells = _chain.Map.Information(block);
        Span<uint> ones = Cells(_chain.Possible(block, 0)), zeros = Cells(_chain.Possible(block, 1));
        Symbols information = _information[_layout.InformationRange(block)];
        Span<uint> values = information.Values.Span;
        Span<bool> erased = information.Erased.Span;
        uint possible = uint.MaxValue;
        for (int i = 0; i < cells.Length; i++)
        {
            uint one = ones[cells[i]], zero = zeros[cells[i]];
            (values[i], erased[i]) = (one & ~zero, (one & zero) != 0);
            possible &= one | zero;
        }

        _isConsistent &= possible == uint.MaxValue;
    }

    private static Span<uint> Cells(Span<Row> rows) => MemoryMarshal.Cast<Row, uint>(rows);

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Place(Symbols symbols, ReadOnlySpan<int> cells)
    {
        ReadOnlySpan<uint> values = symbols.Values.Span;
        ReadOnlySpan<bool> erased = symbols.Erased.Span;
        Span<uint> ones = Cells(_mayBeOne.All), zeros = Cells(_mayBeZero.All);
        for (int i = 0; i < cells.Length; i++)
        {
            uint anything = (uint)-Unsafe.BitCast<bool, byte>(erased[i]);
            (ones[cells[i]], zeros[cells[i]]) = (values[i] | anything, ~values[i] | anything);
        }
    }
}
