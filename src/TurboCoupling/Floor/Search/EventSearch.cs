using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Finds the stopping sets that contain a bit, by joining error events through the bits that they share. Not
/// thread-safe.
/// </summary>
/// <remarks>
/// <para>
/// An error event is a path that leaves state 0 and comes back, or runs into the trellis's end. A set of bits is a
/// stopping set if events made of its own bits cover all its positions (Rosnes and Ytrehus, "Turbo Decoding on the
/// Binary Erasure Channel: Finite-Length Analysis and Turbo Stopping Sets"). It is a codeword if those events need not
/// overlap.
/// </para>
/// <para>
/// So the search starts from one bit, takes a position that is still <em>open</em>, and tries each event through it.
/// The event's other ones join the word, and their positions in other trellises are open in turn. A word is complete
/// when none is.
/// </para>
/// <para>
/// This is a depth-first search with iterative deepening. A branch is dropped once the <see cref="Prices"/> of its bits
/// and an estimate for its open positions exceed a limit. When all are done, the search starts again with a higher
/// limit, until its work is spent.
/// </para>
/// </remarks>
internal sealed class EventSearch(Wiring wiring, Prices prices, CancellationToken cancellation)
{
    /// <summary>Keeping a word takes about as long as so many trellis steps. This also bounds the memory.</summary>
    public const int WordWork = 400;

    private readonly int _openPrice = prices.OpenPosition;
    private readonly PartialWord _word = new(wiring);
    private readonly HashSet<long> _seen = [];
    private List<(Word Word, long Work)> _found = [];
    private long _least, _allowance, _work;

    /// <summary>The work of the last <see cref="Run"/>, in about the time of one trellis step.</summary>
    public long Work => _work;

    /// <summary>The words, each with the work after which it was found. More work only adds to the list.</summary>
    /// <param name="root">The <see cref="ChainBit"/> that they contain.</param>
    /// <param name="least">The earliest bit that a word may hold.</param>
    /// <param name="allowance">The work to spend.</param>
    /// <param name="maxPrice">The limit is not raised beyond this.</param>
    public List<(Word Word, long Work)> Run(long root, long least, long allowance, int maxPrice = int.MaxValue)
    {
        (_least, _allowance, _work, _found) = (least, allowance, 0, []);
        _seen.Clear();
        _word.Truncate(0, 0);
        if (!_word.TryAdd(ChainBit.Block(root), ChainBit.Number(root)))
        {
            return _found;
        }

        maxPrice = Math.Min(maxPrice, PartialWord.MaxWeight * Prices.Bit);
        ulong open = _word.PositionCount == 0 ? 0 : ulong.MaxValue >> (64 - _word.PositionCount);
        int positions = _word.PositionCount, limit = (2 * Math.Max(1, positions - 1) * _openPrice) + (2 * Prices.Bit);
        double rise = prices.LimitStep;
        for (long last = 0; _work <= allowance; limit += (int)Math.Ceiling(rise))
        {
            cancellation.ThrowIfCancellationRequested();
            long before = _work;
            Extend(new Node { Open = open, Budget = Math.Min(limit, maxPrice) - Prices.Bit });
            _word.Truncate(1, positions);
            if (limit >= maxPrice)
            {
                break;
            }

            // Each round repeats the one before, and the last is cut short. Little is wasted on either if a round takes
            // about four times the work of the one before, so the limit's step is steered towards that.
            long round = _work - before;
            if (last > 0 && round < 3 * last)
            {
                rise *= 1.3;
            }
            else if (last > 0 && round > 5 * last)
            {
                rise *= 0.7;
            }

            last = round;
        }

        return _found;
    }

    /// <summary>Tries every event through the open position that looks the easiest to cover.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Extend(Node node)
    {
        if (node.Open == 0)
        {
            Keep();
            return;
        }

        Span<int> estimates = stackalloc int[PartialWord.MaxPositions];
        int easiest = BitOperations.TrailingZeroCount(node.Open);
        node.Estimate = 0;
        for (ulong rest = node.Open; rest != 0; rest &= rest - 1)
        {
            int index = BitOperations.TrailingZeroCount(rest);
            node.Estimate += estimates[index] = EstimateFor(index, node.Open);
            easiest = estimates[index] < estimates[easiest] ? index : easiest;
        }

        if (node.Estimate > node.Budget)
        {
            return;
        }

        Position anchor = _word.Positions[easiest];
        var current = new Event(anchor, wiring.Trellises[anchor.Trellis], estimates);
        TrellisWiring.Branch[] branches = current.Trellis.Branches(forward: true);
        (int bits, int positions) = (_word.BitCount, _word.PositionCount);
        for (int i = 0; i < branches.Length; i++)
        {
            Node next = node;
            if ((anchor.IsParity ? branches[i].Parity : branches[i].Input)
                && Take(ref next, current, anchor.Step, branches[i]))
            {
                int target = 0, refund = 0;
                current.StateAfter = branches[i].State;
                FindTarget(next, current, anchor.Step + 1, forward: true, ref target, ref refund);
                current.EstimateAfter =
                    current.StateAfter == 0 ? 0 : Remainder(current, anchor.Step + 1, target, refund);
                next.Estimate += current.EstimateAfter;
                Walk(next, current, anchor.Step - 1, i / 2, forward: false);
            }

            _word.Truncate(bits, positions);
        }
    }

    /// <summary>
    /// Follows an event from the anchor back to its start, and then from the anchor on to its end. At each step, the
    /// second branch is tried by recursion, and the loop goes on along the first, which reads a zero.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Walk(Node node, in Event current, int step, int state, bool forward)
    {
        TrellisWiring trellis = current.Trellis;
        TrellisWiring.Branch[] branches = trellis.Branches(forward);
        int direction = forward ? 1 : -1, target = step - direction, refund = 0;
        for (; state != 0 && (uint)step < (uint)trellis.Steps.Length; step += direction)
        {
            if (target == step - direction)
            {
                FindTarget(node, current, step, forward, ref target, ref refund);
            }

            int remainder = Remainder(current, step, target, refund);
            if (++_work > _allowance || node.Estimate + remainder > node.Budget)
            {
                return;
            }

            // The target is the next step that holds a bit of the word. Events overlap if this one passes there with a
            // zero, or if another has covered that position already. That is priced like one more open position.
            bool isTail = step >= trellis.Length;
            TrellisWiring.Branch other = branches[(2 * state) + 1];
            int newBit = Prices.Bit + _openPrice + (other.State == 0 ? 0 : remainder);
            if (!isTail && (step == target || !other.Input || node.Estimate + newBit <= node.Budget))
            {
                (Node next, int bits, int positions) = (node, _word.BitCount, _word.PositionCount);
                next.Budget -= step == target && (refund < 0 || !other.Input) ? _openPrice : 0;
                if (Take(ref next, current, step, other))
                {
                    Walk(next, current, step + direction, other.State, forward);
                }

                _word.Truncate(bits, positions);
            }

            TrellisWiring.Branch branch = isTail ? trellis.TailBranch(state) : branches[2 * state];
            node.Budget -= step == target && (refund < 0 || !branch.Input) ? _openPrice : 0;
            if (!Take(ref node, current, step, branch))
            {
                return;
            }

            state = branch.State;
        }

        if (forward)
        {
            Extend(node);
        }
        else if (state == 0)
        {
            node.Estimate -= current.EstimateAfter;
            Walk(node, current, current.Anchor.Step + 1, current.StateAfter, forward: true);
        }
    }

    /// <summary>Adds the ones of a branch to the word; false if one of them cannot be a one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(ref Node node, in Event current, int step, TrellisWiring.Branch branch)
    {
        (int input, int delay, int parity) = current.Trellis.Steps[step];
        int block = current.Anchor.Block;
        return (!branch.Input || (input != TrellisWiring.None && Join(ref node, current, block - delay, input, step)))
            && (!branch.Parity || parity == TrellisWiring.None || Join(ref node, current, block, parity, ~step));
    }

    /// <summary>
    /// Adds a bit to the word unless it is there, and marks its position in the current event as covered. That position
    /// is the input of <paramref name="step"/> or, if this is negative, the parity of its complement.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private bool Join(ref Node node, in Event current, int block, int number, int step)
    {
        int first = 0;
        if (!_word.Contains(block, number))
        {
            first = _word.PositionCount;
            if (ChainBit.Of(block, number) < _least || block > wiring.LastBlock(number) || !_word.TryAdd(block, number))
            {
                return false;
            }

            node.Budget -= wiring.IsSent(number) ? Prices.Bit : 0;
            for (int index = first; index < _word.PositionCount; index++)
            {
                node.Open |= 1UL << index;
                node.Estimate += current.Estimates[index] = _openPrice;
            }
        }

        Position here = current.Anchor with { Step = step < 0 ? ~step : step, IsParity = step < 0 };
        for (int index = first; index < _word.PositionCount; index++)
        {
            _work++;
            if (IsOpen(node.Open, index) && _word.Positions[index] == here)
            {
                node.Open ^= 1UL << index;
                node.Estimate -= current.Estimates[index];
                break;
            }
        }

        return true;
    }

    /// <summary>
    /// Estimates what covering an open position will cost. It is the least of three prices: that of an event to the
    /// trellis's end, half that of an event to another open position, which pays the other half, and
    /// <see cref="Prices.OpenPosition"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EstimateFor(int index, ulong open)
    {
        ReadOnlySpan<Position> positions = _word.Positions;
        Position position = positions[index];
        int[] sent = wiring.Trellises[position.Trellis].SentBefore;
        int price = Math.Min(_openPrice, Prices.SpannedParity * (sent[^1] - sent[position.Step]));
        for (ulong rest = open ^ (1UL << index); rest != 0; rest &= rest - 1)
        {
            ref readonly Position other = ref positions[BitOperations.TrailingZeroCount(rest)];
            if (position.SharesTrellis(other))
            {
                price = Math.Min(price, Prices.SpannedParity / 2 * Math.Abs(sent[other.Step] - sent[position.Step]));
            }
        }

        _work += 1 + (BitOperations.PopCount(open) / 2);
        return price;
    }

    /// <summary>
    /// Finds the <paramref name="target"/>: the next step of the trellis that holds a bit of the word, or else the step
    /// beyond its end. The <paramref name="refund"/> is the estimate that reaching it would save, and is negative if
    /// its position is covered already.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void FindTarget(in Node node, in Event current, int step, bool forward, ref int target, ref int refund)
    {
        ReadOnlySpan<Position> positions = _word.Positions;
        (target, refund) = (forward ? current.Trellis.Steps.Length : -1, 0);
        for (int index = 0; index < positions.Length; index++)
        {
            int at = positions[index].Step;
            if (current.Anchor.SharesTrellis(positions[index])
                && (forward ? at >= step && at < target : at <= step && at > target))
            {
                (target, refund) = (at, IsOpen(node.Open, index) ? current.Estimates[index] : -_openPrice);
            }
        }

        _work += positions.Length / 2;
    }

    /// <summary>
    /// Estimates what finishing the event will cost: either it runs on to the target, or a new bit ends it and brings
    /// an open position.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Remainder(in Event current, int step, int target, int refund)
    {
        int[] sent = current.Trellis.SentBefore;
        return target < 0
            ? _openPrice
            : Math.Min(_openPrice, (Prices.SpannedParity * Math.Abs(sent[target] - sent[step])) - refund);
    }

    private static bool IsOpen(ulong open, int index) => ((open >> index) & 1) != 0;

    private void Keep()
    {
        _work += _word.BitCount;
        if (_seen.Add(_word.Fingerprint()))
        {
            _found.Add((new Word(wiring, _word.Bits), _work));
            _work += WordWork;
        }
    }

    /// <summary>The state of one branch of the search, apart from the bits of its word.</summary>
    private struct Node
    {
        /// <summary>The positions of the word that no event covers, with a bit for each.</summary>
        public ulong Open;

        /// <summary>The limit, less the price of the bits so far.</summary>
        public int Budget;

        /// <summary>The sum of the estimates for the open positions. It must stay within the budget.</summary>
        public int Estimate;
    }

    /// <summary>The event being built, which passes through an open position, its anchor.</summary>
    private ref struct Event(Position anchor, TrellisWiring trellis, Span<int> estimates)
    {
        public readonly Position Anchor = anchor;
        public readonly TrellisWiring Trellis = trellis;

        /// <summary>The estimate for each open position.</summary>
        public readonly Span<int> Estimates = estimates;

        /// <summary>The state after the anchor, and the estimate for the part of the event that starts there.</summary>
        public int StateAfter, EstimateAfter;
    }
}
