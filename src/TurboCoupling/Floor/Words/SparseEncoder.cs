using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace TurboCoupling;

/// <summary>Encodes information that has only a few ones. Not thread-safe.</summary>
/// <remarks>
/// An encoder in state 0 stays there while it reads zeros, and sends only zeros. So it is enough to follow each
/// <em>error event</em>: from a one that leaves state 0 until the encoder is back there. The ones wait in a queue in
/// the order of encoding. A parity one that another trellis reads joins that queue.
/// </remarks>
internal sealed class SparseEncoder(Wiring wiring)
{
    // About what queueing a position costs, in trellis steps.
    private const int QueueWork = 8;

    private readonly PriorityQueue<Position, long> _inputs = new();
    private readonly List<long> _bits = [];
    private int _weight;

    /// <summary>The trellis steps taken so far.</summary>
    public long Work { get; private set; }

    /// <summary>The codeword of some distinct information bits, or null if it is too heavy.</summary>
    public Word? Encode(ReadOnlySpan<long> information, int maxWeight)
    {
        _inputs.Clear();
        _bits.Clear();
        _weight = 0;
        foreach (long bit in information)
        {
            Set(ChainBit.Block(bit), ChainBit.Number(bit));
        }

        while (_weight <= maxWeight && _inputs.TryPeek(out Position start, out _))
        {
            FollowEvent(start, maxWeight);
        }

        return _weight <= maxWeight ? new Word(wiring, CollectionsMarshal.AsSpan(_bits)) : null;
    }

    public bool IsCodeword(Word word) =>
        word.Equals(Encode(word.InformationBits(wiring, word.FirstBlock), word.Weight));

    // A key in the order of encoding: by block, then by trellis, then by step. A step fits in 24 bits.
    private static long Order(Position at) => ChainBit.Of(at.Block, 0) + ((long)at.Trellis << 24) + at.Step;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void FollowEvent(Position start, int maxWeight)
    {
        TrellisWiring trellis = wiring.Trellises[start.Trellis];
        TrellisWiring.Branch[] branches = trellis.Branches(forward: true);
        long order = Order(start);
        int state = 0, step = start.Step;
        do
        {
            int input = _inputs.TryPeek(out _, out long next) && next == order ? 1 : 0;
            if (input == 1)
            {
                _inputs.Dequeue();
            }

            bool isTail = step >= trellis.Length;
            TrellisWiring.Branch branch = isTail ? trellis.TailBranch(state) : branches[(2 * state) + input];
            if (isTail && branch.Input)
            {
                Set(start.Block, trellis.Steps[step].Input);
            }

            if (branch.Parity && trellis.Steps[step].Parity != TrellisWiring.None)
            {
                Set(start.Block, trellis.Steps[step].Parity);
            }

            state = branch.State;
            order = Order(start with { Step = ++step });
        }
        while (state != 0 && step < trellis.Steps.Length && _weight <= maxWeight);

        Work += step - start.Step;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Set(int block, int number)
    {
        _bits.Add(ChainBit.Of(block, number));
        _weight += wiring.IsSent(number) ? 1 : 0;
        foreach (Position position in wiring.Positions(number))
        {
            if (!position.IsParity && block + position.Block < wiring.BlockCount)
            {
                _inputs.Enqueue(position.Later(block), Order(position.Later(block)));
                Work += QueueWork;
            }
        }
    }
}
