namespace TurboCoupling;

/// <summary>Lists the positions in a codeword in the order of the trellis steps.</summary>
internal sealed class StepOrder
{
    /// <summary>Stands for a zero that is no code bit.</summary>
    public const int Padding = -1;

    private readonly CoupledCode _code;
    private readonly BlockShape _shape;

    // By a bit's number in the BlockShape: its index among the parity bits that are sent, or −1 if it is none of them.
    private readonly int[] _places;

    // The numbers of the tail bits in the order of the file, with Padding for any zeros among them.
    private readonly int[] _tail;

    public StepOrder(CoupledCode code, BitOrder order)
    {
        (_code, _shape) = (code, code.Graph.Shape);
        _places = new int[_shape.OwnBits];
        Array.Fill(_places, -1);
        ReadOnlySpan<int> sent = code.Graph.SentParities;
        Permute.Scatter<int>([.. Enumerable.Range(0, sent.Length)], sent, _places);
        int first = _shape.Trellises[0].FirstTail;
        int[] tail = [.. Enumerable.Range(first, _shape.OwnBits - first).Where(bit => _places[bit] >= 0)];
        _tail = order == BitOrder.Sionna ? SionnaTail(tail) : tail;
        Length = code.CodewordLength + ((long)code.BlockCount * (_tail.Length - tail.Length));
    }

    public long Length { get; }

    public int[] Positions()
    {
        int[] positions = new int[Length];
        int count = 0;
        for (int block = 0; block < _code.BlockCount; block++)
        {
            int start = (int)_code.Layout.CodewordStart(block), information = _code.BlockInformationLength(block);
            for (int step = 0; step < _code.BlockLength; step++)
            {
                if (step < information)
                {
                    positions[count++] = start + step;
                }

                foreach (Trellis trellis in _shape.Trellises)
                {
                    // An inner encoder takes two steps for each of the outer one's, and so does one with side inputs.
                    int steps = trellis.Length / _code.BlockLength;
                    foreach (int place in _places.AsSpan(trellis.FirstParity + (step * steps), steps))
                    {
                        if (place >= 0)
                        {
                            positions[count++] = start + information + place;
                        }
                    }
                }
            }

            foreach (int bit in _tail)
            {
                positions[count++] = bit == Padding ? Padding : start + information + _places[bit];
            }
        }

        return positions;
    }

    /// <summary>
    /// Sionna treats the tail bits as further steps of three bits: it fills the last with zeros, and punctures the
    /// second and third bit of each step as if they were the upper and the lower parity.
    /// </summary>
    private int[] SionnaTail(int[] tail)
    {
        PuncturingMask? mask = _code.Ensemble.Puncturing;
        string[] periods = ["1", mask?.Upper ?? "1", mask?.Lower ?? "1"];
        bool IsSent(int i) => periods[i % 3][(_code.BlockLength + (i / 3)) % periods[i % 3].Length] == '1';
        IEnumerable<int> sent = Enumerable.Range(0, (tail.Length + 2) / 3 * 3).Where(IsSent);
        return [.. sent.Select(i => i < tail.Length ? tail[i] : Padding)];
    }
}
