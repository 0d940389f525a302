using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace TurboCoupling;

/// <summary>An <see cref="ErasureChain"/> that takes and gives bits, one to a byte.</summary>
internal sealed class ReceivedWordChain : IReceivingChain<byte>
{
    private readonly ErasureChain _chain;
    private readonly CellMap _map;
    private readonly int[] _sentParities;
    private readonly byte[] _unreceived, _symbols;
    private readonly BitRows _possible;

    private ReceivedWordChain(Layout layout, int window, DecoderOptions options)
    {
        _chain = new ErasureChain(layout, frames: 1, window, options, hasValues: true);
        _map = _chain.Map;
        _sentParities = _map.SentParities();
        _possible = new BitRows(_chain.LayerRows);
        _symbols = new byte[_map.Planes * _map.Shape.Cells];
        _unreceived = new byte[_symbols.Length];
        Array.Fill(_unreceived, Bit.Erased);
        Permute.Fill<byte>(_unreceived, _map.Zeros, 0);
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
        _unreceived.CopyTo(_symbols, 0);
        Permute.Scatter(received, _map.Information(block), _symbols.AsSpan());
        Permute.Scatter(received[^_sentParities.Length..], _sentParities, _symbols.AsSpan());
        Permute.Fill<byte>(_symbols, _map.LeadingZeros(block), 0);
        Permute.Fill<byte>(_symbols, _map.TrailingZeros(block), 0);
        _chain.Open(block);
        _chain.Receive(block, 0, CellsOtherThan(0));
        _chain.Receive(block, 1, CellsOtherThan(1));
    }

    public void Read(int block, Span<byte> information)
    {
        const byte Impossible = 3;
        ReadOnlySpan<byte> byPossibleValues = [Impossible, 0, 1, Bit.Erased];
        Span<ulong> one = BitRows.Words(_chain.Possible(block, 0)), zero = BitRows.Words(_chain.Possible(block, 1));
        ReadOnlySpan<int> cells = _map.Information(block);
        for (int i = 0; i < information.Length; i++)
        {
            int cell = cells[i];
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
