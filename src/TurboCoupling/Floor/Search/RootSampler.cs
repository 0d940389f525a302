namespace TurboCoupling;

/// <summary>
/// Runs an <see cref="EventSearch"/> from each information bit of some blocks. That bit is the search's <em>root</em>,
/// and the first bit of every word that it finds, so no word is found from two roots.
/// </summary>
/// <remarks>
/// <para>
/// Light words are rare but quick to find, so every root must be searched a little. Heavy words are slow to find but
/// common, so it is enough to search a few roots deeply. The roots are therefore ranked in a scrambled order, and the
/// first ranks get more work.
/// </para>
/// <para>
/// A word that took some work to find would have been found only if its root had got that much, which a known share of
/// the roots do. So it <see cref="Word.Represents"/> as many words as the inverse of that share. This is the estimator
/// of Horvitz and Thompson. It makes up for any way of sharing out the work, so the constants here are choices that
/// change the estimate's variance and its reach, and are not fitted to error rates.
/// </para>
/// </remarks>
internal sealed class RootSampler
{
    // The roots are dealt into a fixed number of parts, so that the order of the words does not depend on the threads.
    private const int Parts = 64;

    // A search with less work than about this finds nothing. If there is too little for all roots, some get none.
    private const int LeastAllowance = 100;

    // This share of the n roots gets more than the least work: the one of rank r gets FavouredShare · n / r times as
    // much. A larger share samples the heavy words better, and leaves less to find every light one.
    private const double FavouredShare = 0.25;

    // The first ranks all get the work of this one, so that the heaviest words do not rest on a single root.
    private const int TopRanks = 16;

    private readonly Wiring _wiring;
    private readonly int _firstBlock;
    private readonly long _count, _searched, _stride, _offset;
    private readonly double _leastWork;
    private readonly float[] _shares;

    public RootSampler(Wiring wiring, int firstBlock, int blocks, long work, long seed)
    {
        (_wiring, _firstBlock, _count) = (wiring, firstBlock, (long)blocks * wiring.Information);
        _searched = Math.Clamp(work / (4 * LeastAllowance), 1, _count);

        // With f for FavouredShare, the multiples of the least work add up to f·n for the top ranks, to
        // f·n·ln(f·n/TopRanks) for the other favoured ones, and to (1 − f)·n for the rest. The sum is rarely above 4n,
        // hence the 4 above.
        double meanMultiple = 1 + (FavouredShare * Math.Log(Math.Max(1, FavouredShare * _searched / TopRanks)));
        _leastWork = work / (_searched * meanMultiple);

        // Rank r is the root (offset + r · stride) mod count. A stride near the golden section of the count spreads any
        // number of first ranks evenly, also over the period of a mask or an interleaver. It reaches every root only if
        // it has no factor in common with the count.
        (_stride, _offset) = ((long)(0.618 * _count), (long)((ulong)Rng.Derive(seed, 0) % (ulong)_count));
        while (MathNet.Numerics.Euclid.GreatestCommonDivisor(_stride, _count) != 1)
        {
            _stride++;
        }

        // Each root's work is also scaled by a rough guess of how many words start there. A bit early in its block is
        // the first of more words than a late one, and a bit that more trellises read is in far fewer light words.
        int[] numbers = [.. Enumerable.Range(0, wiring.Information)];
        int fewest = numbers.Min(number => wiring.Positions(number).Length);
        float[] shares = Array.ConvertAll(numbers, number =>
        {
            float later = 1 - ((float)number / numbers.Length);
            return (0.2f + (later * later)) / (wiring.Positions(number).Length > fewest ? 4 : 1);
        });
        float mean = shares.Average();
        _shares = Array.ConvertAll(shares, share => share / mean);
    }

    /// <summary>The words from all roots, in an order that does not depend on the threads.</summary>
    public IEnumerable<Word> Search(Prices prices, Action<double>? report, CancellationToken cancellation)
    {
        List<Word> SearchPart(int part)
        {
            var search = new EventSearch(_wiring, prices, cancellation);
            var words = new List<Word>();
            for (long rank = part; rank < _searched; rank += Parts)
            {
                long index = (long)((((Int128)rank * _stride) + _offset) % _count);
                (long block, long number) = Math.DivRem(index, _wiring.Information);
                long root = ChainBit.Of(_firstBlock + (int)block, (int)number);
                double least = _leastWork * _shares[number];
                double multiple = Math.Max(1, FavouredShare * _searched / Math.Max(TopRanks, rank + 1));
                long allowance = (long)(least * multiple);
                foreach ((Word word, long work) in _wiring.IsInformation(root) ? search.Run(root, root, allowance) : [])
                {
                    // The number of ranks at which this root would have had enough work to find the word.
                    double ranks = work <= least
                        ? _searched
                        : Math.Max(rank + 1, FavouredShare * _searched * least / work);
                    word.Represents = _count / ranks;
                    words.Add(word);
                }
            }

            return words;
        }

        return AllCores.Map([.. Enumerable.Range(0, Parts)], SearchPart, report, cancellation).SelectMany(part => part);
    }
}
