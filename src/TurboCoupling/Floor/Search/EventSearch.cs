using System.Numerics;
using System.Runtime.CompilerServices;

namespace TurboCoupling;

/// <summary>
/// Finds the stopping sets that contain a bit, by joining error events through the bits that they share. Not
/// thread-safe.
/// </summary>
/// <remarks>
/// A set of bits is a stopping set if error events within it cover all its positions (Rosnes and Ytrehus, "Turbo
/// Decoding on the Binary Erasure Channel: Finite-Length Analysis and Turbo Stopping Sets"), and a codeword if they
/// need not overlap. So the search takes an open position and tries each event through it, whose new bits open more.
/// It gives up once the price of the bits and an estimate for the open positions exceed a limit, and starts again
/// with a higher limit until its work is spent.
/// </remarks>
internal sealed class EventSearch(Wiring wiring, Prices prices, CancellationToken cancellation)
{
    /// <summary>Keeping a word takes about as long as so many trellis steps. This also bounds the memory.</summary>
    public const int WordWork = 400;

    private readonly int _lonely = prices.Lonely;
    private readonly PartialWord _word = new(wiring);
    private readonly HashSet<long> _seen = [];
    private List<(Word Word, long Work)> _found = [];
    private long _least, _allowance, _work;

    /// <summary>The work of the last <see cref="Run"/>, in about the time of one trellis step.</summary>
    public long Work => _work;

    /// <summary>The words, each with the work after which it was found. More work only adds to the list.</summary>
    /// <param name="root">The <see cref="ChainBit"/> that they contain.</param>
    /// <param name="least">No word has an earlier bit.</param>
    /// <param name="allowance">The work to spend.</param>
    /// <param name="maxPrice">The last limit.</param>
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
        int positions = _word.PositionCount, limit = (2 * Math.Max(1, positions - 1) * _lonely) + (2 * Prices.Bit);
        double rise = prices.Rise;
        for (long last = 0; _work <= allowance; limit += (int)Math.Ceiling(rise))
        {
            cancellation.ThrowIfCancellationRequested();
            long before = _work;
            Extend(new Node { Open = open, Credit = Math.Min(limit, maxPrice) - Prices.Bit });
            _word.Truncate(1, positions);
            if (limit >= maxPrice)
            {
                break;
            }

            // Rounds that grow about fourfold waste least on repetition and on the last one's being cut short.
            long round = _work - before;
            rise *= last == 0 ? 1 : round < 3 * last ? 1.3 : round > 5 * last ? 0.7 : 1;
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
        node.Owed = 0;
        for (ulong rest = node.Open; rest != 0; rest &= rest - 1)
        {
            int index = BitOperations.TrailingZeroCount(rest);
            node.Owed += estimates[index] = Estimate(index, node.Open);
            easiest = estimates[index] < estimates[easiest] ? index : easiest;
        }

        if (node.Owed > node.Credit)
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
                Aim(next, current, anchor.Step + 1, forward: true, ref target, ref refund);
                current.OwedAfter = current.StateAfter == 0 ? 0 : Remainder(current, anchor.Step + 1, target, refund);
                next.Owed += current.OwedAfter;
                Walk(next, current, anchor.Step - 1, i / 2, forward: false);
            }

            _word.Truncate(bits, positions);
        }
    }

    /// <summary>Follows an event from the anchor back to its start, and then from the anchor on to its end.</summary>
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
                Aim(node, current, step, forward, ref target, ref refund);
            }

            int remainder = Remainder(current, step, target, refund);
            if (++_work > _allowance || node.Owed + remainder > node.Credit)
            {
                return;
            }

            // Passing a member without covering it makes events overlap, which is priced like one more open position.
            bool isTail = step >= trellis.Length;
            TrellisWiring.Branch other = branches[(2 * state) + 1];
            int newBit = Prices.Bit + _lonely + (other.State == 0 ? 0 : remainder);
            if (!isTail && (step == target || !other.Input || node.Owed + newBit <= node.Credit))
            {
                (Node next, int bits, int positions) = (node, _word.BitCount, _word.PositionCount);
                next.Credit -= step == target && (refund < 0 || !other.Input) ? _lonely : 0;
                if (Take(ref next, current, step, other))
                {
                    Walk(next, current, step + direction, other.State, forward);
                }

                _word.Truncate(bits, positions);
            }

            TrellisWiring.Branch branch = isTail ? trellis.TailBranch(state) : branches[2 * state];
            node.Credit -= step == target && (refund < 0 || !branch.Input) ? _lonely : 0;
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
            node.Owed -= current.OwedAfter;
            Walk(node, current, current.Anchor.Step + 1, current.StateAfter, forward: true);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Take(ref Node node, in Event current, int step, TrellisWiring.Branch branch)
    {
        (int input, int delay, int parity) = current.Trellis.Steps[step];
        int block = current.Anchor.Block;
        return (!branch.Input || (input != TrellisWiring.None && Join(ref node, current, block - delay, input, step)))
            && (!branch.Parity || parity == TrellisWiring.None || Join(ref node, current, block, parity, ~step));
    }

    /// <summary>
    /// Makes a bit a member and covers its position here: the input of a step, or the parity of ~step.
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

            node.Credit -= wiring.IsSent(number) ? Prices.Bit : 0;
            for (int index = first; index < _word.PositionCount; index++)
            {
                node.Open |= 1UL << index;
                node.Owed += current.Estimates[index] = _lonely;
            }
        }

        Position here = current.Anchor with { Step = step < 0 ? ~step : step, IsParity = step < 0 };
        for (int index = first; index < _word.PositionCount; index++)
        {
            _work++;
            if (IsOpen(node.Open, index) && _word.Positions[index] == here)
            {
                node.Open ^= 1UL << index;
                node.Owed -= current.Estimates[index];
                break;
            }
        }

        return true;
    }

    /// <summary>The price of an event to the trellis's end, or half that of one to another open position.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Estimate(int index, ulong open)
    {
        ReadOnlySpan<Position> positions = _word.Positions;
        Position position = positions[index];
        int[] sent = wiring.Trellises[position.Trellis].SentBefore;
        int price = Math.Min(_lonely, Prices.Span * (sent[^1] - sent[position.Step]));
        for (ulong rest = open ^ (1UL << index); rest != 0; rest &= rest - 1)
        {
            ref readonly Position other = ref positions[BitOperations.TrailingZeroCount(rest)];
            if (position.SharesTrellis(other))
            {
                price = Math.Min(price, Prices.Span / 2 * Math.Abs(sent[other.Step] - sent[position.Step]));
            }
        }

        _work += 1 + (BitOperations.PopCount(open) / 2);
        return price;
    }

    /// <summary>Finds the next step that holds a member, else one past the trellis, and what is owed for it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Aim(in Node node, in Event current, int step, bool forward, ref int target, ref int refund)
    {
        ReadOnlySpan<Position> positions = _word.Positions;
        (target, refund) = (forward ? current.Trellis.Steps.Length : -1, 0);
        for (int index = 0; index < positions.Length; index++)
        {
            int at = positions[index].Step;
            if (current.Anchor.SharesTrellis(positions[index])
                && (forward ? at >= step && at < target : at <= step && at > target))
            {
                (target, refund) = (at, IsOpen(node.Open, index) ? current.Estimates[index] : -_lonely);
            }
        }

        _work += positions.Length / 2;
    }

    /// <summary>What an unfinished event adds to the price of the open positions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Remainder(in Event current, int step, int target, int refund)
    {
        int[] sent = current.Trellis.SentBefore;
        return target < 0 ? _lonely : Math.Min(_lonely, (Prices.Span * Math.Abs(sent[target] - sent[step])) - refund);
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

    private struct Node
    {
        /// <summary>The positions of the word that no event covers.</summary>
        public ulong Open;

        /// <summary>The limit less the price of the bits, and the estimate for the open positions.</summary>
        public int Credit, Owed;
    }

    /// <summary>The event being built, which passes through an open position, its anchor.</summary>
    private ref struct Event(Position anchor, TrellisWiring trellis, Span<int> estimates)
    {
        public readonly Position Anchor = anchor;
        public readonly TrellisWiring Trellis = trellis;

        /// <summary>The estimate for each open position.</summary>
        public readonly Span<int> Estimates = estimates;

        /// <summary>The state after the anchor, and the estimate for the part of the event that starts there.</summary>
        public int StateAfter, OwedAfter;
    }
}
