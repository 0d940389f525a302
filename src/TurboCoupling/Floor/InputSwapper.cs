namespace TurboCoupling;

/// <summary>
/// Lowers a code's floor by swapping inputs within a trellis, which changes its interleaver and positions but not its
/// ensemble. Not thread-safe.
/// </summary>
/// <remarks>
/// A swap that moves a bit of a word breaks that word. It may also make new words, but each of those holds one of the
/// two bits that were moved, so a search from those two alone is enough to judge the swap. A lifted code must stay
/// lifted, so there two whole rows are swapped. All lanes of a row have nearly the same words, and only one is
/// searched.
/// </remarks>
internal sealed class InputSwapper
{
    // A word gets this many random swaps before it is given up, and a round stops once it has dealt with the words that
    // cause this share of the floor. Both are choices that keep the work for the words where it pays.
    private const int Tries = 8;
    private const double MendedShare = 0.98;

    private readonly WordChannel _channel;
    private readonly Func<Wiring, Word, double>? _inWindow;
    private readonly int _lanes;
    private readonly EventSearch _search;
    private readonly Prices _prices;
    private readonly HashSet<int> _moved = [];
    private Rng _rng;
    private long _work;

    public InputSwapper(CoupledCode code, int? window, WordChannel channel, CancellationToken cancellation)
    {
        var windowWords = WindowWords.Of(code, window);
        Wiring = windowWords?.Cuts[0] ?? new Wiring(code.Layout);
        _inWindow = windowWords?.On(channel, countsFluctuations: true).Factor;
        (_channel, _rng, _lanes) = (channel, new Rng(~code.Seed), code.Interleaver.IsLifted ? Lifting.Lanes : 1);
        _prices = Prices.Broad(Wiring);
        _search = new EventSearch(Wiring, _prices, cancellation);
        Inputs = [.. Enumerable.Range(0, Wiring.Trellises.Length).Select(i => code.Graph.Inputs(i).ToArray())];
    }

    /// <summary>
    /// The code with the swaps so far. For a window, it is the first of the <see cref="WindowWords.Cuts"/>.
    /// </summary>
    public Wiring Wiring { get; }

    /// <summary>The inputs of all trellises, with the swaps so far.</summary>
    public int[][] Inputs { get; }

    /// <summary>Breaks the worst words of a search of the <see cref="Wiring"/>, as far as the work allows.</summary>
    public void Break(Word[] words, long work)
    {
        _moved.Clear();
        _work = 0;
        double left = MendedShare * words.Sum(Harm);
        foreach (Word word in words.OrderByDescending(Harm).TakeWhile(_ => left > 0 && _work < work))
        {
            left -= Harm(word);
            int[] numbers = [.. word.InformationBits(Wiring, 0).Select(ChainBit.Number)];
            Position[] positions = [.. numbers.SelectMany(number => Wiring.Positions(number).ToArray())];
            for (int i = 0; i < Tries && positions.Length > 0 && !numbers.Any(_moved.Contains); i++)
            {
                TrySwap(word, positions[_rng.NextBelow(positions.Length)], work / 256);
            }
        }
    }

    /// <summary>The information bits that a frame loses on average to a word and its translates.</summary>
    private double Harm(Word word) =>
        _channel.Chance(word.Weight) * word.Translates * word.InformationWeight
        * (_inWindow?.Invoke(Wiring, word) ?? 1);

    /// <summary>
    /// Swaps a position with a random one, and keeps the swap if the words through both bits then do less than half the
    /// harm of the word that is to be broken.
    /// </summary>
    private void TrySwap(Word word, Position position, long allowance)
    {
        TrellisWiring trellis = Wiring.Trellises[position.Trellis];
        (int first, int second) = (position.Step, _rng.NextBelow(trellis.Length));
        int rows = trellis.Length / _lanes, maxPrice = (Prices.Bit * word.Weight) + (2 * _prices.OpenPosition);
        if (first % rows == second % rows)
        {
            return;
        }

        (int First, int Second)[] pairs = [.. Enumerable.Range(0, _lanes).Select(
            lane => ((first + (lane * rows)) % trellis.Length, (second + (lane * rows)) % trellis.Length))];
        IEnumerable<int> Bits((int First, int Second) steps) =>
            new[] { trellis.Steps[steps.First].Input, trellis.Steps[steps.Second].Input }.Where(number => number >= 0);
        void Swap() => Array.ForEach(pairs, pair => Wiring.Swap(position.Trellis, pair.First, pair.Second));

        Swap();
        if (Bits(pairs[0]).Sum(number => HarmThrough(number, allowance, maxPrice)) < Harm(word) / 2)
        {
            int[] inputs = Inputs[position.Trellis];
            Array.ForEach(
                pairs, pair => (inputs[pair.First], inputs[pair.Second]) = (inputs[pair.Second], inputs[pair.First]));
            _moved.UnionWith(pairs.SelectMany(Bits));
        }
        else
        {
            Swap();
        }
    }

    /// <summary>The harm of the words that a short search finds through one information bit.</summary>
    private double HarmThrough(int number, long allowance, int maxPrice)
    {
        double From(int block, Func<Word, bool> counts)
        {
            var found = _search.Run(ChainBit.Of(block, number), least: 0, allowance, maxPrice);
            _work += _search.Work;
            return found.Where(item => counts(item.Word)).Sum(item => Harm(item.Word));
        }

        // A window loses only words that touch its oldest block.
        if (_inWindow is not null)
        {
            return From(0, _ => true);
        }

        int last = Wiring.LastBlock(number);
        if (last < 0)
        {
            return 0;
        }

        // A bit in the middle of the chain has room for words on both sides. Those at the end are searched apart.
        double inChain = From(last / 2, word => !word.IsAtEnd);
        return inChain + (Wiring.HasOpenEnd ? From(last, word => word.IsAtEnd) : 0);
    }
}
