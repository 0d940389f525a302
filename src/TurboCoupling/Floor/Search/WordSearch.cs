namespace TurboCoupling;

/// <summary>Gathers a code's light words. The result depends on the code and the work, not on the threads.</summary>
internal sealed class WordSearch(Wiring wiring, long work, Action<double>? report, CancellationToken cancellation)
{
    // With fewer words than this, pairs that are much heavier may be among the lightest.
    private const int FewWords = 200;

    private readonly HashSet<Word> _words = [];
    private double _done;

    /// <summary>A second or two on two cores. Short codes need less.</summary>
    public static long DefaultWork(Wiring wiring) => Math.Min(500_000L * wiring.Information, 250_000_000);

    /// <summary>At least one word, the lightest first.</summary>
    /// <param name="wiring">The code.</param>
    /// <param name="work">About the trellis steps to take.</param>
    /// <param name="report">Receives the share that is done.</param>
    /// <param name="cancellation">Stops the search.</param>
    public static Word[] Run(Wiring wiring, long work, Action<double>? report, CancellationToken cancellation) =>
        new WordSearch(wiring, work, report, cancellation).Run();

    private Word[] Run()
    {
        // Every word that does not need the chain's end has a translate that starts in block 0.
        int last = wiring.LastBlock(0), endBlocks = wiring.HasOpenEnd ? Math.Min(last, wiring.Memory + 1) : 0;
        foreach (Prices prices in (Prices[])[Prices.Broad(wiring), Prices.Narrow(wiring)])
        {
            Add(FromRoots(prices, 0, 1, endBlocks > 0 ? 0.28 : 0.42));
            if (endBlocks > 0)
            {
                Add(FromRoots(prices, last + 1 - endBlocks, endBlocks, 0.14).Where(word => word.IsAtEnd));
            }
        }

        Add(TailSearch.Run(wiring, work / 10, cancellation));
        if (_words.Count < FewWords)
        {
            Add(PairSearch.Run(wiring, work / 4, cancellation));
        }

        Add(ShiftSearch.Run(wiring, _words.Order(), work / 20, cancellation));
        Word[] sorted = [.. _words.Order()];
        report?.Invoke(1);
        return sorted;
    }

    private IEnumerable<Word> FromRoots(Prices prices, int firstBlock, int blocks, double share)
    {
        double before = _done;
        _done += share;
        return new Roots(wiring, firstBlock, blocks, (long)(share * work))
            .Search(prices, part => report?.Invoke(Math.Min(_done, before + (share * part))), cancellation);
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
