using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>The order in which a code block's bits are sent: 3GPP TS 36.212, section 5.1.4.1. Immutable.</summary>
/// <remarks>
/// The standard interleaves each of the three streams in a matrix, and puts the results into a circular buffer. The
/// redundancy version says where a transmission starts in it. Its buffer also holds NULLs, for unused cells of the
/// matrices and for filler bits, which are skipped when it is read. Here they are left out from the start, so a
/// transmission is a plain run through the buffer that wraps around at its end.
/// </remarks>
internal sealed class CircularBuffer
{
    // The columns of the sub-block interleaver, as in table 5.1.4-1.
    private const int Columns = 32;
    private const int TailBits = LteTurboCode.TailBitsPerStream, Null = -1;

    // For each entry of the buffer, its position in the codeword; and for each redundancy version, its first entry.
    private readonly int[] _positions, _starts = new int[4];

    /// <param name="blockLength">K.</param>
    /// <param name="fillerBits">F.</param>
    /// <param name="limit">The most that N_cb may be.</param>
    public CircularBuffer(int blockLength, int fillerBits, int limit)
    {
        Code = LteTurboCode.Of(blockLength);
        FillerBits = Require.InRange(fillerBits, 0, blockLength - 1, "The number of filler bits");
        int rows = (blockLength + TailBits + Columns - 1) / Columns;
        ReadOnlySpan<int> withNulls = Collect(rows);
        withNulls = withNulls[..Math.Min(limit, withNulls.Length)];
        _positions = new int[withNulls.Length - withNulls.Count(Null)];
        if (_positions.Length == 0)
        {
            throw Require.OutOfRange("softBufferBits", $"A soft buffer of {limit} bits for a block holds no code bit.");
        }

        int count = 0;
        foreach (int position in withNulls)
        {
            if (position != Null)
            {
                _positions[count++] = position;
            }
        }

        // The standard starts at k0 = R · (2 · ⌈N_cb / 8R⌉ · rv + 2) for R rows, counting the NULLs.
        int columnsPerVersion = 2 * ((withNulls.Length + (8 * rows) - 1) / (8 * rows));
        for (int version = 0; version < _starts.Length; version++)
        {
            int k0 = rows * ((columnsPerVersion * version) + 2) % withNulls.Length;
            _starts[version] = (k0 - withNulls[..k0].Count(Null)) % Length;
        }
    }

    public CoupledCode Code { get; }

    public int FillerBits { get; }

    /// <summary>The code bits in the buffer.</summary>
    public int Length => _positions.Length;

    /// <summary>The position in the codeword of each of the bits that a transmission sends.</summary>
    public int[] Positions(int version, int count) =>
        [.. Enumerable.Range(_starts[version], count).Select(i => _positions[i % Length])];

    /// <summary>Fills <paramref name="sent"/> from the codeword.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Select(ReadOnlySpan<byte> codeword, int version, Span<byte> sent)
    {
        for (int start = _starts[version]; !sent.IsEmpty; start = 0)
        {
            int run = Math.Min(sent.Length, Length - start);
            Permute.Gather(codeword, _positions.AsSpan(start, run), sent);
            sent = sent[run..];
        }
    }

    /// <summary>
    /// Adds a transmission times a gain to <see cref="Length"/> sums, which are in the buffer's order.
    /// </summary>
    public void Accumulate(ReadOnlySpan<float> llrs, float gain, int version, Span<float> sums)
    {
        for (int start = _starts[version]; !llrs.IsEmpty; start = 0)
        {
            int run = Math.Min(llrs.Length, Length - start);
            SoftValues.Add(llrs[..run], gain, sums.Slice(start, run));
            llrs = llrs[run..];
        }
    }

    /// <summary>Takes the sums from a codeword's LLRs.</summary>
    public void FromCodeword(ReadOnlySpan<float> codeword, Span<float> sums) =>
        Permute.Gather(codeword, _positions, sums);

    /// <summary>Puts the sums into a codeword's LLRs, and marks what the filler bits make known.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void ToCodeword(ReadOnlySpan<float> sums, Span<float> codeword)
    {
        Permute.Scatter(sums, _positions, codeword);

        // Filler bits are zeros. The upper encoder stays in state 0 while it reads them, so their parity is zero too.
        codeword[..FillerBits].Fill(float.PositiveInfinity);
        codeword.Slice(Code.BlockLength + TailBits, FillerBits).Fill(float.PositiveInfinity);
    }

    // The columns are read in bit-reversed order, table 5.1.4-1.
    private static int Reverse(int column) =>
        ((column & 1) << 4) | ((column & 2) << 2) | (column & 4) | ((column & 8) >> 2) | (column >> 4);

    /// <summary>
    /// The standard's buffer w, as positions in the codeword: the interleaved d0, then the interleaved d1 and d2 in
    /// turn.
    /// </summary>
    private int[] Collect(int rows)
    {
        // A stream is written into its matrix row by row, after enough dummy bits to fill the matrix, and is read
        // column by column. Below, i is the index in the stream, which is negative for a dummy bit.
        int stream = Code.BlockLength + TailBits, padded = rows * Columns, dummies = padded - stream;
        int[] w = new int[3 * padded];
        for (int column = 0, k = 0; column < Columns; column++)
        {
            for (int i = Reverse(column) - dummies; i < stream; i += Columns, k++)
            {
                // d2 is read one cell further on, and the last cell wraps around to the first.
                int next = i + 1 < stream ? i + 1 : -dummies;
                w[k] = i < FillerBits ? Null : i;
                w[padded + (2 * k)] = i < FillerBits ? Null : stream + i;
                w[padded + (2 * k) + 1] = next < 0 ? Null : (2 * stream) + next;
            }
        }

        return w;
    }
}
