using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// The channel LLRs that a stripe's packets give for one byte of every symbol. Thread-safe between calls of
/// <see cref="Collect"/>.
/// </summary>
/// <remarks>
/// Each bit of a symbol belongs to a binary codeword of its own, so a byte holds 8 codewords, which are called its
/// lanes. A bit gives the sign of its LLR, and all bits in a piece of a <see cref="NoisyPacket"/> share the magnitude.
/// Both are stored with a row for each round of the <see cref="Dealing"/> or each piece, and a column for each packet,
/// since a decoder reads them round by round.
/// </remarks>
internal sealed class PacketLlrs
{
    public const int Lanes = 8;

    /// <summary>The LLR of a bit in an intact packet, which no sum of noisy copies can overturn.</summary>
    public const float Certain = 1e4f;

    private readonly StripeCode _code;
    private readonly uint[]?[] _intact;
    private readonly NoisyPacket[] _noisy;

    // There is a column for each index, and after those one for each further copy of a packet. The copies of an index
    // form a linked list through _nextCopy, which 0 ends. Their LLRs add up.
    private readonly int _columns;
    private readonly int[] _nextCopy;
    private readonly byte[] _bytes;
    private readonly float[] _llrs;

    public PacketLlrs(StripeCode code, uint[]?[] intact, NoisyPacket[] noisy)
    {
        (_code, _intact, _noisy, _columns) = (code, intact, noisy, code.PacketCount + noisy.Length);
        _nextCopy = new int[_columns];
        _bytes = new byte[_columns * code.PacketSymbols];
        _llrs = new float[_columns * NoisyPacket.Pieces(code.PacketSymbols)];
    }

    /// <summary>The symbols that were received, but no more than were sent.</summary>
    public int SymbolCount => _code.PacketSymbols
        * Math.Min(_intact.Length, _noisy.Length + _intact.Count(symbols => symbols is not null));

    /// <summary>
    /// Takes one byte, from 0 to 3, of every symbol, with the indices and correlations that the packets have at
    /// present.
    /// </summary>
    public void Collect(int byteIndex)
    {
        Array.Clear(_nextCopy);
        Array.Clear(_llrs);
        for (int index = 0; index < _intact.Length; index++)
        {
            if (_intact[index] is { } symbols)
            {
                Fill(index, symbols, byteIndex, _ => Certain);
            }
        }

        bool[] isTaken = new bool[_intact.Length];
        int spare = _intact.Length;
        foreach (NoisyPacket packet in _noisy.Where(packet => _intact[packet.Index] is null))
        {
            int column = isTaken[packet.Index] ? spare++ : packet.Index;
            if (isTaken[packet.Index])
            {
                (_nextCopy[column], _nextCopy[packet.Index]) = (_nextCopy[packet.Index], column);
            }

            isTaken[packet.Index] = true;
            Fill(column, packet.Received.Symbols, byteIndex, packet.Llr);
        }
    }

    /// <summary>The LLRs of the first symbols of a block, lane after lane.</summary>
    public void Read(int frame, int block, int firstLane, int lanes, Span<float> llrs)
    {
        int count = llrs.Length / lanes;
        llrs.Clear();
        foreach (Dealing.Run run in _code.Find(frame, block, count))
        {
            Add(run, firstLane, llrs[run.Start..], count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int column, uint[] symbols, int byteIndex, Func<int, float> llrOfPiece)
    {
        for (int round = 0; round < symbols.Length; round++)
        {
            _bytes[(round * _columns) + column] = (byte)(symbols[round] >> (Lanes * byteIndex));
        }

        for (int piece = 0; piece < NoisyPacket.Pieces(symbols.Length); piece++)
        {
            _llrs[(piece * _columns) + column] = llrOfPiece(piece);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Dealing.Run run, int firstLane, Span<float> sums, int stride)
    {
        ReadOnlySpan<ushort> packets = run.Packets.Span;
        ReadOnlySpan<byte> bytes = _bytes.AsSpan(run.Round * _columns, _columns);
        ReadOnlySpan<float> llrs = _llrs.AsSpan(run.Round / NoisyPacket.PieceSymbols * _columns, _columns);
        for (int i = 0; i < packets.Length; i++)
        {
            int column = packets[i];
            do
            {
                // A bit of 1 makes the LLR negative, so it is shifted into the float's sign.
                int llr = BitConverter.SingleToInt32Bits(llrs[column]), bits = bytes[column] >> firstLane;
                for (int at = i; (uint)at < (uint)sums.Length; at += stride, bits >>= 1)
                {
                    sums[at] += BitConverter.Int32BitsToSingle(llr ^ (bits << 31));
                }
            }
            while ((column = _nextCopy[column]) != 0);
        }
    }
}
