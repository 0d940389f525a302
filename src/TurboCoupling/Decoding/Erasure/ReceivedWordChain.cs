using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>An <see cref="ErasureChain"/> that takes and gives bits, one to a byte.</summary>
internal sealed class ReceivedWordChain : IReceivingChain<byte>
{
    private readonly Layout _layout;
    private readonly Folding _folding;
    private readonly ErasureChain _chain;
    private readonly int[] _informationCells, _checkCells;
    private readonly byte[] _unreceived, _symbols;
    private readonly BitRows _possible;

    private ReceivedWordChain(Layout layout, int window, DecoderOptions options)
    {
        _layout = layout;
        _folding = new Folding(layout);
        _chain = new ErasureChain(_folding, window, options, hasValues: true);
        _informationCells = Array.ConvertAll(layout.Information(0).ToArray(), _folding.Cell);
        _checkCells = Array.ConvertAll(layout.SentChecks.ToArray(), _folding.Cell);
        _possible = new BitRows(Folding.Planes * _folding.Rows);
        _symbols = new byte[Folding.Planes * _folding.CellsPerPlane];
        _unreceived = new byte[_symbols.Length];
        for (int cell = 0; cell < _unreceived.Length; cell++)
        {
            _unreceived[cell] = BitRows.Get(BitRows.Words(_folding.Spare.All), cell) == 1 ? (byte)0 : Bit.Erased;
        }
    }

    public static ChainDriver<byte> CreateDriver(CoupledCode code, DecoderOptions options)
    {
        int window = options.WindowFor(code);
        var chain = new ReceivedWordChain(code.Layout, window, options);
        return new ChainDriver<byte>(code.Layout, chain, window, options.Rounds ?? int.MaxValue);
    }

    public bool NeedsVisit(int block) => _chain.NeedsVisit(block);

    public void Visit(int block) => _chain.Visit(block);

    public void Load(int block, ReadOnlySpan<byte> received)
    {
        int information = _layout.Information(block).Length;
        _unreceived.CopyTo(_symbols, 0);
        Permute.Scatter(received, _informationCells.AsSpan(0, information), _symbols.AsSpan());
        Permute.Scatter(received[information..], _checkCells, _symbols.AsSpan());
        SetZero(_layout.LeadingZeros(block));
        SetZero(_layout.TrailingZeros(block));

        _chain.Open(block);
        _chain.Receive(block, 0, CellsOtherThan(0));
        _chain.Receive(block, 1, CellsOtherThan(1));
    }

    public void Read(int block, Span<byte> information)
    {
        const byte Impossible = 3;
        ReadOnlySpan<byte> byPossibleValues = [Impossible, 0, 1, Bit.Erased];
        Span<ulong> one = BitRows.Words(_chain.Inputs(block, 0)), zero = BitRows.Words(_chain.Inputs(block, 1));
        for (int i = 0; i < information.Length; i++)
        {
            int cell = _informationCells[i];
            information[i] = byPossibleValues[(2 * BitRows.Get(one, cell)) + BitRows.Get(zero, cell)];
        }

        if (information.Contains(Impossible))
        {
            information.Fill(Bit.Erased);
            throw new InvalidDataException(
                Invariant($"No codeword fits the bits received around block {block}: ")
                + "some are wrong rather than erased, or the code differs from the encoder's.");
        }
    }

    private void SetZero(ReadOnlySpan<int> positions)
    {
        foreach (int position in positions)
        {
            _symbols[_folding.Cell(position)] = 0;
        }
    }

    private Span<Row> CellsOtherThan(byte value)
    {
        ReadOnlySpan<Vector128<byte>> symbols = MemoryMarshal.Cast<byte, Vector128<byte>>(_symbols);
        Span<ushort> cells = MemoryMarshal.Cast<Row, ushort>(_possible.All);
        for (int i = 0; i < symbols.Length; i++)
        {
            cells[i] = (ushort)~Vector128.Equals(symbols[i], Vector128.Create(value)).ExtractMostSignificantBits();
        }

        return _possible.All;
    }
}
