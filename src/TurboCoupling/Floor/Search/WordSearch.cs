namespace TurboCoupling;

/// <summary>
/// Gathers a code's light words from all the searches of this folder. The result depends on the code and the work, not
/// on the threads.
/// </summary>
/// <remarks>
/// Each search finds a kind of word that the others miss. Their shares of the work are
/// choices. They add up to a little more than 1, since not every search runs or uses up its share.
/// </remarks>
internal sealed class WordSearch(
    Wiring wiring, long work, long seed, Action<double>? report, CancellationToken cancellation)
{
    // If the other searches find fewer words than this, the code's lightest words may be beyond their reach, and the
    // PairSearch is run too.
    private const int FewWords = 200;

    // The CycleSampler's count at a weight is too noisy to be used if it rests on fewer hits than this.
    private const int FewestHits = 4;

    private readonly HashSet<Word> _words = [];
    private double _done;

    /// <summary>
    /// The work of a public search, chosen to take a second or two on two cores. Short codes need less.
    /// </summary>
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
        foreach ((Word word, _) in hits)
        {
            // Infinity marks a word that only the walks have found, until Recount has dealt with it.
            if (_words.Add(word))
            {
                word.Represents = double.PositiveInfinity;
            }
        }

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
        return new RootSampler(wiring, firstBlock, blocks, (long)(share * work), seed)
            .Search(prices, part => report?.Invoke(Math.Min(_done, before + (share * part))), cancellation);
    }

    /// <summary>
    /// Merges two estimates of the cycles that are not found for certain: that from the roots, and that from the walks.
    /// Adding both would count those cycles twice. So at each weight with enough hits the walks' estimate replaces the
    /// other, and elsewhere a cycle that only a walk has found counts just for itself.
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
            if (weights.Contains(word.Weight) && CycleSampler.Covers(wiring, word))
            {
                word.Represents = 0;
            }
            else if (!double.IsFinite(word.Represents))
            {
                word.Represents = 1;
            }
        }

        foreach ((Word word, double count) in uncertain.Where(hit => weights.Contains(hit.Word.Weight)))
        {
            word.Represents += count;
        }
    }

    // A word that is found twice stands for the smaller of its two numbers. All searches favour the same roots, so its
    // chance to be found at all is that in the search which finds it most easily.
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
