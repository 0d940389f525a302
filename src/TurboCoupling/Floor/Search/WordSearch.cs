namespace TurboCoupling;

/// <summary>Gathers a code's light words. The result depends on the code and the work, not on the threads.</summary>
internal sealed class WordSearch(
    Wiring wiring, long work, long seed, Action<double>? report, CancellationToken cancellation)
{
    // With fewer words than this, pairs that are much heavier may be among the lightest.
    private const int FewWords = 200;

    private const int FewestHits = 4;

    private readonly HashSet<Word> _words = [];
    private double _done;

    /// <summary>A second or two on two cores. Short codes need less.</summary>
    public static long DefaultWork(Wiring wiring) => Math.Min(500_000L * wiring.Information, 200_000_000);

    /// <summary>At least one word, the lightest first.</summary>
    /// <param name="wiring">The code.</param>
    /// <param name="work">About the trellis steps to take.</param>
    /// <param name="seed">Picks the sample of the words that are too heavy to be found for certain.</param>
    /// <param name="report">Receives the share that is done.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static Word[] Run(
        Wiring wiring, long work, long seed, Action<double>? report, CancellationToken cancellation) =>
        new WordSearch(wiring, work, seed, report, cancellation).Run();

    private Word[] Run()
    {
        // Every word that does not need the chain's end has a translate that starts in block 0.
        int last = wiring.LastBlock(0), endBlocks = wiring.HasOpenEnd ? Math.Min(last, wiring.Memory + 1) : 0;
        foreach (Prices prices in (Prices[])[Prices.Broad(wiring), Prices.Narrow(wiring)])
        {
            Add(FromRoots(prices, 0, 1, endBlocks > 0 ? 0.24 : 0.36));
            if (endBlocks > 0)
            {
                Add(FromRoots(prices, last + 1 - endBlocks, endBlocks, 0.12).Where(word => word.IsAtEnd));
            }
        }

        Add(TailSearch.Run(wiring, work / 10, cancellation));
        if (_words.Count < FewWords)
        {
            Add(PairSearch.Run(wiring, work / 4, cancellation));
        }

        (Word Word, double Count)[] hits = CycleSampler.Run(wiring, work / 5, seed, cancellation);
        Word[] sampledOnly = [.. hits.Select(hit => hit.Word).Where(_words.Add)];
        Array.ForEach(sampledOnly, word => word.Represents = double.PositiveInfinity);
        Add(ShiftSearch.Run(wiring, _words.Order(), work / 20, cancellation));
        Recount(hits);
        Word[] sorted = [.. _words.Order()];
        report?.Invoke(1);
        return sorted;
    }

    private IEnumerable<Word> FromRoots(Prices prices, int firstBlock, int blocks, double share)
    {
        double before = _done;
        _done += share;
        return new Roots(wiring, firstBlock, blocks, (long)(share * work), seed)
            .Search(prices, part => report?.Invoke(Math.Min(_done, before + (share * part))), cancellation);
    }

    /// <summary>
    /// At each weight with enough hits, the walks take over the count of the cycles that are not found for certain.
    /// </summary>
    private void Recount((Word Word, double Count)[] hits)
    {
        (Word Word, double Count)[] uncertain =
        [
            .. hits.Select(hit => (Word: _words.TryGetValue(hit.Word, out Word? known) ? known : hit.Word, hit.Count))
                .Where(hit => hit.Word.Represents > 1),
        ];
        HashSet<int> weights =
            [.. uncertain.CountBy(hit => hit.Word.Weight).Where(hit => hit.Value >= FewestHits).Select(hit => hit.Key)];
        foreach (Word word in _words.Where(word => word.Represents > 1))
        {
            word.Represents = weights.Contains(word.Weight) && CycleSampler.Covers(wiring, word) ? 0
                : double.IsFinite(word.Represents) ? word.Represents
                : 1;
        }

        foreach ((Word word, double count) in uncertain.Where(hit => weights.Contains(hit.Word.Weight)))
        {
            word.Represents += count;
        }
    }

    // All searches favour the same roots, so a word is as likely to be found as by the one that finds it most easily.
    private void Add(IEnumerable<Word> words)
    {
        foreach (Word word in words)
        {
            if (!_words.Add(word) && _words.TryGetValue(word, out Word? known))
            {
                known.Represents = Math.Min(known.Represents, word.Represents);
            }
        }
    }
}
