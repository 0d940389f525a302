namespace TurboCoupling;

/// <summary>
/// Lowers a code's floor by swapping inputs within a trellis, which changes its interleaver and positions but not its
/// ensemble. Not thread-safe.
/// </summary>
/// <remarks>
/// A swap that moves a bit of a word breaks that word, and any word that it makes holds one of the two bits moved. So
/// a search from those two alone judges a swap. A lifted code stays lifted: its rows are swapped whole, and one lane
/// speaks for all.
/// </remarks>
internal sealed class InputSwapper
{
    private const int Tries = 8;

    // A round mends the words that cause this share of the floor.
    private const double Mended = 0.98;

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
        _inWindow = windowWords?.On(channel, countsLuck: true).Factor;
        (_channel, _rng, _lanes) = (channel, new Rng(~code.Seed), code.Interleaver.IsLifted ? Lifting.Lanes : 1);
        _prices = Prices.Broad(Wiring);
        _search = new EventSearch(Wiring, _prices, cancellation);
        Inputs = [.. Enumerable.Range(0, Wiring.Trellises.Length).Select(i => code.Graph.Inputs(i).ToArray())];
    }

    /// <summary>The code as it is now, or the part of it that its window has decoded.</summary>
    public Wiring Wiring { get; }

    /// <summary>The inputs of all trellises as they are now.</summary>
    public int[][] Inputs { get; }

    /// <summary>Breaks the worst words of a search of the <see cref="Wiring"/>, as far as the work allows.</summary>
    public void Break(Word[] words, long work)
    {
        _moved.Clear();
        _work = 0;
        double left = Mended * words.Sum(Harm);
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

    /// <summary>The information bits that a word's translates cost a frame.</summary>
    private double Harm(Word word) =>
        _channel.Chance(word.Weight) * word.Translates * word.InformationWeight
        * (_inWindow?.Invoke(Wiring, word) ?? 1);

    /// <summary>Keeps a random swap if the words of both bits then do less harm than the one to break.</summary>
    private void TrySwap(Word word, Position position, long allowance)
    {
        TrellisWiring trellis = Wiring.Trellises[position.Trellis];
        (int first, int second) = (position.Step, _rng.NextBelow(trellis.Length));
        int rows = trellis.Length / _lanes, maxPrice = (Prices.Bit * word.Weight) + (2 * _prices.Lonely);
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

    private double HarmThrough(int number, long allowance, int maxPrice)
    {
        double From(int block, Func<Word, bool> counts)
        {
            var found = _search.Run(ChainBit.Of(block, number), least: 0, allowance, maxPrice);
            _work += _search.Work;
            return found.Where(item => counts(item.Word)).Sum(item => Harm(item.Word));
        }

        int last = Wiring.LastBlock(number);
        return _inWindow is not null ? From(0, _ => true)
            : last < 0 ? 0
            : From(last / 2, word => !word.IsAtEnd) + (Wiring.HasOpenEnd ? From(last, word => word.IsAtEnd) : 0);
    }
}
