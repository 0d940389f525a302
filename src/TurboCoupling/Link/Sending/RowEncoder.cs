using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Encodes a lifted code, with all 16 segments of a trellis at once as the bits of one integer.</summary>
/// <remarks>
/// A segment starts in the state in which the one before it ends. The code is linear, so all segments first run from
/// state 0. That tells their true first states, and the parities that those alone would cause are then added.
/// </remarks>
internal sealed class RowEncoder : BlockEncoder
{
    private const int Lanes = Lifting.Lanes;

    private readonly Layout _layout;
    private readonly RowGraph _graph;
    private readonly Segments[] _trellises;

    // The rows of the block and of the m before it, the newest first. Lane 0 is a row's top bit.
    private readonly ushort[] _rows, _inputs, _sent;
    private readonly byte[] _tails;

    public RowEncoder(Layout layout, RowGraph graph)
    {
        (_layout, _graph) = (layout, graph);
        BlockShape shape = layout.Graph.Shape;
        _trellises = Array.ConvertAll(shape.Trellises.ToArray(), trellis => new Segments(trellis));
        _rows = new ushort[(layout.Graph.Memory + 1) * graph.Rows];
        (_inputs, _sent) = (new ushort[shape.MaxSteps / Lanes], new ushort[graph.SentParities.Count]);
        _tails = new byte[shape.OwnBits - shape.Trellises[0].FirstTail];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public override void Encode(int block, ReadOnlySpan<byte> information, BitWriter output)
    {
        BlockShape shape = _layout.Graph.Shape;
        Span<ushort> rows = _rows;
        rows[..^_graph.Rows].CopyTo(rows[_graph.Rows..]);
        rows[(block == 0 ? _graph.Rows : rows.Length)..].Clear();
        SwapBytes(MemoryMarshal.Cast<byte, ushort>(information), rows);
        for (int index = 0; index < _trellises.Length; index++)
        {
            Trellis trellis = shape.Trellises[index];
            ReadOnlySpan<(int Row, int Rotation)> reads = _graph.Inputs[index];
            Span<ushort> inputs = _inputs.AsSpan(0, reads.Length);
            for (int i = 0; i < inputs.Length; i++)
            {
                // A row beside its own copy is rotated by one shift.
                inputs[i] = (ushort)((rows[reads[i].Row] * 0x1_0001u) >> (Lanes - reads[i].Rotation));
            }

            Span<byte> tail = _tails.AsSpan(trellis.FirstTail - shape.Trellises[0].FirstTail, 2 * trellis.TailSteps);
            _trellises[index].Encode(inputs, rows.Slice(trellis.FirstParity / Lanes, inputs.Length), tail);
        }

        output.Write(information, _layout.InformationLength(block));
        WriteParities(output);
    }

    private static void SwapBytes(ReadOnlySpan<ushort> source, Span<ushort> target)
    {
        source.CopyTo(target);
        BinaryPrimitives.ReverseEndianness(BitConverter.IsLittleEndian ? target[..source.Length] : [], target);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void WriteParities(BitWriter output)
    {
        void WriteRows(int count)
        {
            SwapBytes(_sent.AsSpan(0, count), _sent);
            output.Write(MemoryMarshal.AsBytes(_sent.AsSpan(0, count)), Lanes * count);
        }

        int waiting = 0;
        foreach (int parity in CollectionsMarshal.AsSpan(_graph.SentParities))
        {
            if (parity < RowGraph.TailBit)
            {
                _sent[waiting++] = _rows[parity];
                continue;
            }

            WriteRows(waiting);
            output.Write([(byte)(_tails[parity - RowGraph.TailBit] << 7)], bits: 1);
            waiting = 0;
        }

        WriteRows(waiting);
    }

    /// <summary>One trellis, as 16 segments.</summary>
    private sealed class Segments
    {
        private readonly RscEncoder _encoder;

        // For each cell of the register: what a 1 in it alone puts out over a segment, and the state that it leaves.
        private readonly (ushort[] Parities, int End)[] _responses;

        public Segments(Trellis trellis)
        {
            _encoder = RscEncoder.For(trellis.Code);
            _responses = new (ushort[], int)[trellis.Code.Memory];
            ushort[] zeros = new ushort[trellis.Length / Lanes];
            for (int cell = 0; cell < _responses.Length; cell++)
            {
                ulong[] register = new ulong[RscCode.MaxMemory];
                (register[cell], _responses[cell].Parities) = (ushort.MaxValue, new ushort[zeros.Length]);
                _encoder.Shift<ushort>(register, zeros, _responses[cell].Parities, tail: []);
                _responses[cell].End = State(register, bit: 0);
            }
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        public void Encode(ReadOnlySpan<ushort> inputs, Span<ushort> parities, Span<byte> tail)
        {
            Span<ulong> ends = stackalloc ulong[RscCode.MaxMemory], starts = stackalloc ulong[RscCode.MaxMemory];
            _encoder.Shift(ends, inputs, parities, tail: []);
            int state = 0;
            for (int bit = Lanes - 1; bit >= 0; bit--)
            {
                int next = State(ends, bit);
                for (int cell = 0; cell < _responses.Length; cell++)
                {
                    starts[cell] |= (ulong)((state >> cell) & 1) << bit;
                    next ^= ((state >> cell) & 1) * _responses[cell].End;
                }

                state = next;
            }

            for (int cell = 0; cell < _responses.Length; cell++)
            {
                Add(_responses[cell].Parities, (ushort)starts[cell], parities);
                starts[cell] = (ulong)(state >> cell) & 1;
            }

            _encoder.Shift<byte>(starts, [], [], tail);
        }

        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        private static void Add(ReadOnlySpan<ushort> response, ushort lanes, Span<ushort> parities)
        {
            ReadOnlySpan<ulong> fours = MemoryMarshal.Cast<ushort, ulong>(response);
            Span<ulong> sums = MemoryMarshal.Cast<ushort, ulong>(parities);
            for (int i = 0; i < fours.Length; i++)
            {
                sums[i] ^= fours[i] & (lanes * 0x0001_0001_0001_0001UL);
            }

            for (int i = 4 * fours.Length; i < response.Length; i++)
            {
                parities[i] ^= (ushort)(response[i] & lanes);
            }
        }

        private int State(ReadOnlySpan<ulong> register, int bit)
        {
            int state = 0;
            for (int cell = 0; cell < _responses.Length; cell++)
            {
                state |= (int)((register[cell] >> bit) & 1) << cell;
            }

            return state;
        }
    }
}
