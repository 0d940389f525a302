namespace TurboCoupling;

/// <summary>
/// Lowers a code's floor by swapping inputs within a trellis, which changes its interleaver and positions but not its
/// ensemble.
/// </summary>
/// <remarks>
/// A swap that moves a bit of a word breaks that word, and any word that it makes holds one of the two bits moved. So
/// a search from those two alone judges a swap. A lifted code stays lifted: its rows are swapped whole, and one lane
/// speaks for all.
/// </remarks>
internal sealed class Mender
{
    private const int Rounds = 3, Tries = 8;

    // A round searches with this share of its work, and swaps with the rest.
    private const double Searching = 0.6;

    // A round mends the words that cause this share of the floor.
    private const double Mended = 0.98;

    private readonly Wiring _wiring;
    private readonly WordChannel _channel;
    private readonly Func<Wiring, Word, double>? _inWindow;
    private readonly int _lanes;
    private readonly EventSearch _search;
    private readonly int[][] _inputs;
    private readonly Prices _prices;
    private readonly HashSet<int> _moved = [];
    private Rng _rng;
    private long _work;

    private Mender(CoupledCode code, int? window, WordChannel channel, CancellationToken cancellation)
    {
        var windowWords = WindowWords.Of(code, window);
        _wiring = windowWords?.Cuts[0] ?? new Wiring(code.Layout);
        _inWindow = windowWords?.On(channel, countsLuck: true).Factor;
        (_channel, _rng, _lanes) = (channel, new Rng(~code.Seed), code.Interleaver.IsLifted ? Lifting.Lanes : 1);
        _prices = Prices.Broad(_wiring);
        _search = new EventSearch(_wiring, _prices, cancellation);
        _inputs = [.. Enumerable.Range(0, _wiring.Trellises.Length).Select(i => code.Graph.Inputs(i).ToArray())];
    }

    /// <summary>The floor of the mended <see cref="ErrorFloor.Code"/>, or of the given one if that is lower.</summary>
    /// <param name="floor">That of the code to mend.</param>
    /// <param name="window">The window whose floor is to be low, if any.</param>
    /// <param name="channel">The BEC or AWGN.</param>
    /// <param name="parameter">Where the BER is to be low.</param>
    /// <param name="effort">
    /// All the work, as a multiple of one public search's. From 3 on, the floor is the one that such a search gives.
    /// </param>
    /// <param name="report">Receives the share that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static ErrorFloor Mend(
        ErrorFloor floor,
        int? window,
        ChannelKind channel,
        double parameter,
        double effort = 3,
        Action<double>? report = null,
        CancellationToken cancellation = default)
    {
        CoupledCode code = floor.Code;
        var mender = new Mender(code, window, WordChannel.Of(channel, parameter, code.Rate), cancellation);
        Wiring wiring = mender._wiring;
        double judging = Math.Min(1, effort / 3), work = (effort - judging) / Rounds * WordSearch.DefaultWork(wiring);
        Action<double> Report(int round) => share => report?.Invoke((round + share) / (Rounds + 1));
        for (int round = 0; round < Rounds; round++)
        {
            // Each search draws its own sample. One whose words were mended would hide those that they stand for.
            Word[] words = WordSearch.Run(wiring, (long)(Searching * work), 1 + round, Report(round), cancellation);
            mender.Break(words, (long)((1 - Searching) * work));
        }

        var mended = new CoupledCode(code.Ensemble, code.Graph.WithInputs(mender._inputs), code.ChainLength, code.Seed);
        var after = ErrorFloor.Search(mended, window, judging, Report(Rounds), cancellation);
        return after.At(channel, parameter).Ber < floor.At(channel, parameter).Ber ? after : floor;
    }

    /// <summary>The information bits that a word's translates cost a frame.</summary>
    private double Harm(Word word) =>
        _channel.Chance(word.Weight) * word.Translates * word.InformationWeight
        * (_inWindow?.Invoke(_wiring, word) ?? 1);

    private void Break(Word[] words, long work)
    {
        _moved.Clear();
        _work = 0;
        double left = Mended * words.Sum(Harm);
        foreach (Word word in words.OrderByDescending(Harm).TakeWhile(_ => left > 0 && _work < work))
        {
            left -= Harm(word);
            int[] numbers = [.. word.InformationBits(_wiring, 0).Select(ChainBit.Number)];
            Position[] positions = [.. numbers.SelectMany(number => _wiring.Positions(number).ToArray())];
            for (int i = 0; i < Tries && positions.Length > 0 && !numbers.Any(_moved.Contains); i++)
            {
                TrySwap(word, positions[_rng.NextBelow(positions.Length)], work / 256);
            }
        }
    }

    /// <summary>Keeps a random swap if the words of both bits then do less harm than the one to break.</summary>
    private void TrySwap(Word word, Position position, long allowance)
    {
        TrellisWiring trellis = _wiring.Trellises[position.Trellis];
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
        void Swap() => Array.ForEach(pairs, pair => _wiring.Swap(position.Trellis, pair.First, pair.Second));

        Swap();
        if (Bits(pairs[0]).Sum(number => HarmThrough(number, allowance, maxPrice)) < Harm(word) / 2)
        {
            int[] inputs = _inputs[position.Trellis];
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

        int last = _wiring.LastBlock(number);
        return _inWindow is not null ? From(0, _ => true)
            : last < 0 ? 0
            : From(last / 2, word => !word.IsAtEnd) + (_wiring.HasOpenEnd ? From(last, word => word.IsAtEnd) : 0);
    }
}
