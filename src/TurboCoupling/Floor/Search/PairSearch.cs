namespace TurboCoupling;

/// <summary>
/// Finds codewords of one or two information bits, however heavy. Where every bit lies in four trellises or more, these
/// are usually the lightest, and far beyond an <see cref="EventSearch"/>. It always finds some.
/// </summary>
internal static class PairSearch
{
    private const int Candidates = 256;

    // Judging a pair takes about as long as so many trellis steps.
    private const int PairWork = 8;

    public static List<Word> Run(Wiring wiring, long work, CancellationToken cancellation)
    {
        // Shared parity makes a word grow from block to block, unless the chain ends first.
        int start = wiring.HasOpenEnd ? wiring.LastBlock(0) : 0;
        var shortest = new PriorityQueue<(long, long), long>();
        long longest = long.MaxValue;
        void Judge(long first, long second)
        {
            long span = Span(wiring, first, second, longest);
            if (span < longest && (span += first == second ? 0 : Span(wiring, second, first, longest)) < longest)
            {
                shortest.Enqueue((first, second), -span);
                if (shortest.Count > Candidates && shortest.TryDequeue(out _, out long dropped))
                {
                    longest = -dropped;
                }
            }
        }

        for (long bit = ChainBit.Of(start, 0); wiring.IsInformation(bit); bit++)
        {
            Judge(bit, bit);
        }

        TrellisWiring trellis = wiring.Trellises[0];
        long reach = work / PairWork / trellis.Length * trellis.Code.FeedbackPeriod;
        for (int step = 0; step < trellis.Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            long first = wiring.InputAt(new Position(wiring.Memory, 0, step, false));
            int last = first < 0 ? step : (int)Math.Min(trellis.Length - 1, step + reach);
            for (int other = step + trellis.Code.FeedbackPeriod; other <= last; other += trellis.Code.FeedbackPeriod)
            {
                long second = wiring.InputAt(new Position(wiring.Memory, 0, other, false));
                long shift = ChainBit.Of(start - ChainBit.Block(Math.Min(first, second)), 0);
                if (second >= 0 && wiring.IsInformation(first + shift) && wiring.IsInformation(second + shift))
                {
                    Judge(first + shift, second + shift);
                }
            }
        }

        return Encode(wiring, shortest.UnorderedItems.OrderBy(item => (-item.Priority, item.Element)), work);
    }

    private static List<Word> Encode(Wiring wiring, IEnumerable<((long, long), long)> pairs, long work)
    {
        var encoder = new SparseEncoder(wiring);
        var words = new List<Word>();
        int maxWeight = int.MaxValue;
        foreach (((long first, long second), _) in pairs.TakeWhile(_ => words.Count == 0 || encoder.Work < work))
        {
            if (encoder.Encode(first == second ? [first] : [first, second], maxWeight) is { } word)
            {
                words.Add(word);
                maxWeight = (int)Math.Min(maxWeight, 2L * word.Weight);
            }
        }

        return words;
    }

    /// <summary>
    /// Twice the sent parities that a bit's events span, where one that the partner ends counts half. It stops at a
    /// limit.
    /// </summary>
    private static long Span(Wiring wiring, long bit, long partner, long limit)
    {
        long sum = 0;
        int blocksApart = ChainBit.Block(partner) - ChainBit.Block(bit);
        foreach (Position position in wiring.Positions(ChainBit.Number(bit)))
        {
            TrellisWiring trellis = wiring.Trellises[position.Trellis];
            int before = trellis.SentBefore[position.Step], span = 2 * (trellis.SentBefore[^1] - before);
            foreach (Position other in wiring.Positions(ChainBit.Number(partner)))
            {
                if (position.SharesTrellis(other.Later(blocksApart)) && other.Step != position.Step
                    && (other.Step - position.Step) % trellis.Code.FeedbackPeriod == 0)
                {
                    span = Math.Min(span, Math.Abs(trellis.SentBefore[other.Step] - before));
                }
            }

            if ((sum += span) >= limit)
            {
                break;
            }
        }

        return sum;
    }
}
