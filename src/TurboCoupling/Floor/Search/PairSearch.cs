namespace TurboCoupling;

/// <summary>
/// Finds codewords of one or two information bits, however heavy. Where every bit lies in four trellises or more, these
/// are usually the lightest, and far too heavy for an <see cref="EventSearch"/>. It always finds some.
/// </summary>
/// <remarks>
/// Two ones end an error event if they are a multiple of the feedback's period apart, so only such pairs of the first
/// trellis are tried. Encoding them all would take too long. They are ranked by the parities that their events span,
/// which is quick to find and about proportional to the weight, and only the best are encoded.
/// </remarks>
internal static class PairSearch
{
    // The pairs that are kept for encoding. More would make up for more errors of the ranking, and take longer.
    private const int Candidates = 256;

    // Judging a pair takes about as long as so many trellis steps.
    private const int PairWork = 8;

    public static List<Word> Run(Wiring wiring, long work, CancellationToken cancellation)
    {
        // Shared parity makes a word grow from block to block, unless the chain ends first.
        int start = wiring.HasOpenEnd ? wiring.LastBlock(0) : 0;

        // The priorities are negated spans, so the pair that leaves a full queue is the one with the longest.
        var shortest = new PriorityQueue<(long, long), long>();
        long longest = long.MaxValue;
        void Judge(long first, long second)
        {
            long span = Span(wiring, first, second, longest);
            if (span < longest && first != second)
            {
                span += Span(wiring, second, first, longest);
            }

            if (span < longest)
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
    /// Twice the sent parities that the events from a bit's positions span. An event runs to the trellis's end unless
    /// the partner ends it. In that case it counts half, since the partner's own sum has the other half. The sum stops
    /// once it has reached the limit.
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
