namespace TurboCoupling;

/// <summary>
/// A <see cref="Layout"/> indexed both ways, from steps to bits and from bits to steps. Threads may share it while
/// nobody calls <see cref="Swap"/>.
/// </summary>
internal sealed class Wiring
{
    private readonly bool[] _isSent;
    private readonly int[] _lastBlock, _firstPosition;
    private readonly Position[] _positions;

    public Wiring(Layout layout)
    {
        CodeGraph graph = layout.Graph;
        BlockShape shape = graph.Shape;
        (BlockCount, Memory) = (layout.BlockCount, graph.Memory);
        (Information, OwnBits) = (shape.Information, shape.OwnBits);
        Rate = (double)Information / (Information + graph.SentParities.Length);
        _isSent = new bool[OwnBits];
        _isSent.AsSpan(0, Information).Fill(true);
        foreach (int parity in graph.SentParities)
        {
            _isSent[parity] = true;
        }

        // Padding takes a block's highest numbers, and only grows towards the end of a chain. So one pass up the
        // numbers and down the blocks finds the last block of each bit.
        _lastBlock = new int[OwnBits];
        _lastBlock.AsSpan(Information).Fill(BlockCount - 1);
        for (int block = BlockCount - 1, number = 0; number < Information; number++)
        {
            while (block >= 0 && number >= layout.InformationLength(block))
            {
                block--;
            }

            _lastBlock[number] = block;
        }

        (int Number, int Delay)[] sources = graph.Origins();
        sources[shape.Zero] = (TrellisWiring.None, 0);
        bool[] isShared = new bool[OwnBits];
        foreach ((int number, _) in sources.AsSpan(shape.FirstInherited))
        {
            isShared[number] = true;
        }

        Trellises = [.. Enumerable.Range(0, shape.Trellises.Length).Select(i => Wire(graph, i, sources, isShared))];

        // The positions of all bits lie in one array. A first visit counts those of each bit, and a second files them.
        _firstPosition = new int[OwnBits + 1];
        VisitPositions(isShared, (number, _) => _firstPosition[number + 1]++);
        for (int number = 0; number < OwnBits; number++)
        {
            _firstPosition[number + 1] += _firstPosition[number];
        }

        _positions = new Position[_firstPosition[^1]];
        int[] next = [.. _firstPosition];
        VisitPositions(isShared, (number, position) => _positions[next[number]++] = position);
        HasOpenEnd = Enumerable.Range(0, OwnBits).Any(ReachesPastEnd);
    }

    public int BlockCount { get; }

    public int Memory { get; }

    /// <summary>The information bits of a block without padding.</summary>
    public int Information { get; }

    /// <summary>The bits that a block makes itself: its information, and then its parities and tails.</summary>
    public int OwnBits { get; }

    /// <summary>The rate of a block without padding.</summary>
    public double Rate { get; }

    public TrellisWiring[] Trellises { get; }

    /// <summary>Whether the last blocks pass on bits that no block reads, and so have words of their own.</summary>
    public bool HasOpenEnd { get; }

    public bool IsSent(int number) => _isSent[number];

    /// <summary>The last block in which a bit is not padding.</summary>
    public int LastBlock(int number) => _lastBlock[number];

    /// <summary>Whether the chain has this information bit.</summary>
    public bool IsInformation(long bit) =>
        bit >= 0 && ChainBit.Number(bit) < Information && ChainBit.Block(bit) <= LastBlock(ChainBit.Number(bit));

    /// <summary>Where a bit stands. Empty for a parity that is not shared, which ties no trellis to another.</summary>
    public ReadOnlySpan<Position> Positions(int number) =>
        _positions.AsSpan(_firstPosition[number], _firstPosition[number + 1] - _firstPosition[number]);

    /// <summary>The <see cref="ChainBit"/> that a trellis reads; negative if it is zero.</summary>
    public long InputAt(in Position position)
    {
        TrellisWiring.Step step = Trellises[position.Trellis].Steps[position.Step];
        return step.Input == TrellisWiring.None ? -1 : ChainBit.Of(position.Block - step.Delay, step.Input);
    }

    /// <summary>Exchanges the inputs of two steps before a trellis's tail.</summary>
    public void Swap(int trellis, int first, int second)
    {
        TrellisWiring.Step[] steps = Trellises[trellis].Steps;
        (TrellisWiring.Step a, TrellisWiring.Step b) = (steps[first], steps[second]);
        int IndexOf(TrellisWiring.Step step, int at) => step.Input == TrellisWiring.None
            ? -1
            : _firstPosition[step.Input] + Positions(step.Input).IndexOf(new Position(step.Delay, trellis, at, false));
        ReadOnlySpan<(int, int)> moves = [(IndexOf(a, first), second), (IndexOf(b, second), first)];
        foreach ((int index, int step) in moves)
        {
            if (index >= 0)
            {
                _positions[index] = _positions[index] with { Step = step };
            }
        }

        (steps[first], steps[second]) = (b with { Parity = a.Parity }, a with { Parity = b.Parity });
    }

    private TrellisWiring Wire(CodeGraph graph, int index, (int Number, int Delay)[] sources, bool[] isShared)
    {
        Trellis trellis = graph.Shape.Trellises[index];
        var steps = new TrellisWiring.Step[trellis.Steps];
        int[] sentBefore = new int[steps.Length + 1];
        for (int step = 0; step < steps.Length; step++)
        {
            bool isTail = step >= trellis.Length;
            int tail = trellis.FirstTail + (2 * (step - trellis.Length));
            (int input, int delay) = sources[isTail ? tail : graph.Inputs(index)[step]];
            int parity = isTail ? tail + 1 : trellis.FirstParity + step;
            steps[step] = new(input, delay, _isSent[parity] || isShared[parity] ? parity : TrellisWiring.None);
            sentBefore[step + 1] = sentBefore[step] + (_isSent[parity] ? 1 : 0) + (isTail && _isSent[input] ? 1 : 0);
        }

        return new TrellisWiring(trellis, steps, sentBefore);
    }

    private void VisitPositions(bool[] isShared, Action<int, Position> visit)
    {
        for (int trellis = 0; trellis < Trellises.Length; trellis++)
        {
            for (int step = 0; step < Trellises[trellis].Length; step++)
            {
                (int input, int delay, int parity) = Trellises[trellis].Steps[step];
                if (input != TrellisWiring.None)
                {
                    visit(input, new Position(delay, trellis, step, IsParity: false));
                }

                if (parity != TrellisWiring.None && isShared[parity])
                {
                    visit(parity, new Position(0, trellis, step, IsParity: true));
                }
            }
        }
    }

    private bool ReachesPastEnd(int number)
    {
        foreach (Position position in Positions(number))
        {
            if (LastBlock(number) + position.Block >= BlockCount)
            {
                return true;
            }
        }

        return false;
    }
}
