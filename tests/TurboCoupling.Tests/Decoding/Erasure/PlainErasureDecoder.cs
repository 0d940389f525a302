namespace TurboCoupling.Tests;

/// <summary>
/// Textbook erasure decoding, one step and one state at a time, on one variable for each distinct bit.
/// </summary>
internal sealed class PlainErasureDecoder
{
    private readonly Layout _layout;
    private readonly List<byte> _values = [];
    private readonly int[][] _variables;

    public PlainErasureDecoder(CoupledCode code, byte[] received)
    {
        _layout = code.Layout;
        _variables = new int[code.ChainLength][];
        for (int block = 0, next = 0; block < code.ChainLength; block++)
        {
            int[] variables = _variables[block] = [.. Enumerable.Range(_values.Count, _layout.Component.WordLength)];
            _values.AddRange(variables.Select(_ => Bit.Erased));
            foreach (int position in (int[])[.. _layout.LeadingZeros(block), .. _layout.TrailingZeros(block)])
            {
                _values[variables[position]] = 0;
            }

            foreach (int position in (int[])[.. _layout.Information(block), .. _layout.SentChecks])
            {
                _values[variables[position]] = received[next++];
            }

            for (int distance = 1; distance <= Math.Min(block, _layout.Memory); distance++)
            {
                for (int i = 0; i < _layout.LinksPerNeighbour; i++)
                {
                    variables[_layout.LinkTargets(distance)[i]] =
                        _variables[block - distance][_layout.LinkSources(distance)[i]];
                }
            }
        }
    }

    /// <summary>Exact BCJR: fills in every input and parity on which all paths agree.</summary>
    public static void Bcjr(RscCode code, byte[] inputs, byte[] parities, bool terminated)
    {
        int steps = inputs.Length, states = code.StateCount;
        bool[,] alpha = new bool[steps + 1, states], beta = new bool[steps + 1, states];
        bool Fits(int step, int branch) =>
            inputs[step] != 1 - (code.Label(branch) >> 1) && parities[step] != 1 - (code.Label(branch) & 1);
        for (int state = 0; state < states; state++)
        {
            (alpha[0, state], beta[steps, state]) = (state == 0, state == 0 || !terminated);
        }

        for (int step = 0; step < steps; step++)
        {
            for (int branch = 0, back = steps - 1 - step; branch < 2 * states; branch++)
            {
                alpha[step + 1, branch % states] |= alpha[step, branch / 2] && Fits(step, branch);
                beta[back, branch / 2] |= beta[back + 1, branch % states] && Fits(back, branch);
            }
        }

        for (int step = 0; step < steps; step++)
        {
            int inputsSeen = 0, paritiesSeen = 0;
            for (int branch = 0; branch < 2 * states; branch++)
            {
                if (alpha[step, branch / 2] && Fits(step, branch) && beta[step + 1, branch % states])
                {
                    inputsSeen |= 1 << (code.Label(branch) >> 1);
                    paritiesSeen |= 1 << (code.Label(branch) & 1);
                }
            }

            (inputs[step], parities[step]) = ((byte)(inputsSeen - 1), (byte)(paritiesSeen - 1));
        }
    }

    public byte[] Decode(DecoderOptions options)
    {
        int blocks = _layout.ChainLength, window = Math.Min(options.Window ?? blocks, blocks);
        var information = new List<byte>();
        bool[] visited = new bool[blocks];
        for (int first = 0; first < blocks; first++)
        {
            int[] forth = [.. Enumerable.Range(first, first + window <= blocks ? window : 0)];
            bool changed = true;
            for (int round = 0; changed && round < (options.Rounds ?? int.MaxValue); round++)
            {
                changed = false;
                var forthAndBack = forth.Concat(forth.Reverse().Skip(1));
                foreach (int block in forthAndBack.Where(b => _layout.LinkCount > 0 || !visited[b]))
                {
                    changed |= Visit(block, options.Iterations ?? int.MaxValue);
                    visited[block] = true;
                }
            }

            information.AddRange(_layout.Information(first).ToArray()
                .Select(position => _values[_variables[first][position]]));
        }

        return [.. information];
    }

    private bool Visit(int block, int iterations)
    {
        TurboCode code = _layout.Component;
        int[] natural = [.. Enumerable.Range(0, code.InputLength)];
        int iteration = 0;
        while (iteration < iterations
            && (Pass(block, code.Upper, natural, code.UpperParityStart, code.UpperTailStart)
                | Pass(block, code.Lower, code.Permutation.ToArray(), code.LowerParityStart, code.LowerTailStart)))
        {
            iteration++;
        }

        return iteration > 0;
    }

    private bool Pass(int block, RscCode code, int[] order, int parityStart, int tailStart)
    {
        var tail = Enumerable.Range(0, _layout.Component.HasTails ? code.Memory : 0)
            .Select(step => tailStart + (2 * step));
        int[] inputs = [.. order.Concat(tail).Select(position => _variables[block][position])];
        var positions = Enumerable.Range(parityStart, order.Length).Concat(tail.Select(p => p + 1));
        int[] parities = [.. positions.Select(p => _variables[block][p])];
        byte[] u = [.. inputs.Select(v => _values[v])], p = [.. parities.Select(v => _values[v])];
        Bcjr(code, u, p, _layout.Component.HasTails);
        bool changed = false;
        foreach (var (variable, value) in inputs.Zip(u).Concat(parities.Zip(p)))
        {
            changed |= _values[variable] != value;
            _values[variable] = value;
        }

        return changed;
    }
}
