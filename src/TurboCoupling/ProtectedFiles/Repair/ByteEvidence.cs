using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// What a stripe's packets say of one byte of every symbol, and so of 8 of its 32 codewords, its lanes. It is laid out
/// round by round, as a decoder reads it. Thread-safe between calls of <see cref="Collect"/>.
/// </summary>
internal sealed class ByteEvidence
{
    public const int Lanes = 8;

    /// <summary>The LLR of a bit in an intact packet, which no sum of noisy copies can overturn.</summary>
    public const float Certain = 1e4f;

    private readonly StripeCode _code;
    private readonly uint[]?[] _intact;
    private readonly NoisyPacket[] _noisy;

    // A column for each index, and then one for each further copy. A chain of them starts at the index and ends at 0.
    private readonly int _columns;
    private readonly int[] _nextCopy;
    private readonly byte[] _bytes;
    private readonly float[] _llrs;

    public ByteEvidence(StripeCode code, uint[]?[] intact, NoisyPacket[] noisy)
    {
        (_code, _intact, _noisy, _columns) = (code, intact, noisy, code.PacketCount + noisy.Length);
        _nextCopy = new int[_columns];
        _bytes = new byte[_columns * code.PacketSymbols];
        _llrs = new float[_columns * NoisyPacket.Pieces(code.PacketSymbols)];
    }

    /// <summary>The symbols that were received, but no more than were sent.</summary>
    public int SymbolCount => _code.PacketSymbols
        * Math.Min(_intact.Length, _noisy.Length + _intact.Count(symbols => symbols is not null));

    /// <summary>Takes a byte, from 0 to 3, of the packets as they are now placed and trusted.</summary>
    public void Collect(int place)
    {
        Array.Clear(_nextCopy);
        Array.Clear(_llrs);
        for (int index = 0; index < _intact.Length; index++)
        {
            if (_intact[index] is { } symbols)
            {
                Fill(index, symbols, place, _ => Certain);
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
            Fill(column, packet.Received.Symbols, place, packet.Llr);
        }
    }

    /// <summary>The LLRs of the first symbols of a block, lane after lane.</summary>
    public void Read(int frame, int block, int firstLane, int lanes, Span<float> llrs)
    {
        int count = llrs.Length / lanes;
        llrs.Clear();
        foreach (Dealing.Hand hand in _code.Find(frame, block, count))
        {
            Add(hand, firstLane, llrs[hand.Start..], count);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Fill(int column, uint[] symbols, int place, Func<int, float> llrOfPiece)
    {
        for (int round = 0; round < symbols.Length; round++)
        {
            _bytes[(round * _columns) + column] = (byte)(symbols[round] >> (Lanes * place));
        }

        for (int piece = 0; piece < NoisyPacket.Pieces(symbols.Length); piece++)
        {
            _llrs[(piece * _columns) + column] = llrOfPiece(piece);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Add(Dealing.Hand hand, int firstLane, Span<float> sums, int stride)
    {
        ReadOnlySpan<ushort> packets = hand.Packets.Span;
        ReadOnlySpan<byte> bytes = _bytes.AsSpan(hand.Round * _columns, _columns);
        ReadOnlySpan<float> llrs = _llrs.AsSpan(hand.Round / NoisyPacket.PieceSymbols * _columns, _columns);
        for (int i = 0; i < packets.Length; i++)
        {
            int column = packets[i];
            do
            {
                // A bit of 1 sets the sign.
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
