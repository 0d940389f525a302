namespace TurboCoupling;

/// <summary>
/// Shares work among the information bits of some blocks, each the first bit of the words searched from it. All get a
/// little and a few get much, so that rare light words and common heavy ones are both found.
/// </summary>
/// <remarks>
/// A word that takes more work than all roots get would have been found from a known share of them, and
/// <see cref="Word.Represents"/> the inverse of that share (the estimator of Horvitz and Thompson).
/// </remarks>
internal sealed class Roots
{
    private const int Parts = 64, Deepest = 16, LeastAllowance = 100;

    // The root of rank r gets Deep · count / r times the least work, if that is more.
    private const double Deep = 0.25;

    private readonly Wiring _wiring;
    private readonly int _firstBlock;
    private readonly long _count, _searched, _stride, _offset;
    private readonly double _leastWork;
    private readonly float[] _shares;

    public Roots(Wiring wiring, int firstBlock, int blocks, long work, long seed)
    {
        (_wiring, _firstBlock, _count) = (wiring, firstBlock, (long)blocks * wiring.Information);
        _searched = Math.Clamp(work / (4 * LeastAllowance), 1, _count);
        _leastWork = work / (_searched * (1 + (Deep * Math.Log(Math.Max(1, Deep * _searched / Deepest)))));

        // Steps of the golden ratio spread any first ranks evenly, also over the period of a mask or an interleaver.
        (_stride, _offset) = ((long)(0.618 * _count), (long)((ulong)Rng.Derive(seed, 0) % (ulong)_count));
        while (MathNet.Numerics.Euclid.GreatestCommonDivisor(_stride, _count) != 1)
        {
            _stride++;
        }

        // Early bits are first in more words, and a bit that more trellises read is in far fewer.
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
                long allowance = (long)(least * Math.Max(1, Deep * _searched / Math.Max(Deepest, rank + 1)));
                foreach ((Word word, long work) in _wiring.IsInformation(root) ? search.Run(root, root, allowance) : [])
                {
                    double ranks = work <= least ? _searched : Math.Max(rank + 1, Deep * _searched * least / work);
                    word.Represents = _count / ranks;
                    words.Add(word);
                }
            }

            return words;
        }

        return AllCores.Map([.. Enumerable.Range(0, Parts)], SearchPart, report, cancellation).SelectMany(part => part);
    }
}
